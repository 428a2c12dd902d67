import type { DataType } from "../../core/data-types.js";
import type { ParsedExpression } from "../../plan/parsed-expression.js";
import type { ParsedPlan } from "../../plan/parsed-plan.js";
import type { Buckets } from "../../plan/scan.js";

/** The parts of a dotted name, as written. */
export type Name = readonly string[];
export type Properties = Readonly<Record<string, string>>;

/** `PARTITION (year = 2001, month)`. A value is text, as in a folder's name; a column without one is dynamic. */
export type PartitionSpec = readonly { readonly column: string; readonly value?: string | null }[];

export type Statement = { readonly kind: "Query"; readonly query: ParsedPlan } | Command;

/** A statement that is run for its effect, or that reports on the session. */
export type Command =
  | DatabaseCommand
  | CreateTable
  | CreateView
  | AlterCommand
  | WriteCommand
  | Report
  | CacheCommand
  | SettingCommand
  | VariableCommand
  | { readonly kind: "CreateFileView"; readonly view: ViewHeader; readonly table: TableDefinition }
  | { readonly kind: "Drop"; readonly what: "table" | "view"; readonly name: Name; readonly ifExists: boolean }
  | { readonly kind: "DropFunction"; readonly name: Name; readonly ifExists: boolean }
  | { readonly kind: "Explain"; readonly mode: string; readonly statement: Statement };

/** The member of `Command` that has this kind. */
export type CommandOf<Kind extends Command["kind"]> = Command & { readonly kind: Kind };

export interface DatabaseDefinition {
  readonly comment?: string;
  readonly location?: string;
  readonly properties?: Properties;
}

export type DatabaseCommand =
  | ({ readonly kind: "CreateDatabase"; readonly name: Name; readonly ifNotExists: boolean } & DatabaseDefinition)
  | ({ readonly kind: "AlterDatabase"; readonly name: Name; readonly unset?: readonly string[] } & DatabaseDefinition)
  | { readonly kind: "DropDatabase"; readonly name: Name; readonly ifExists: boolean; readonly cascades: boolean }
  | { readonly kind: "Use"; readonly name: Name }
  | { readonly kind: "SetCatalog"; readonly name: string };

/** An expression with the text that it was read from, which is what the catalog stores. */
export interface WrittenExpression {
  readonly text: string;
  readonly expression: ParsedExpression;
}

export interface ColumnDefinition {
  readonly name: string;
  readonly type: DataType;
  /** The length of a CHAR, which `pads`, or of a VARCHAR. */
  readonly limit?: { readonly length: number; readonly pads: boolean };
  readonly comment?: string;
  readonly default?: WrittenExpression;
}

export interface TableDefinition extends DatabaseDefinition {
  readonly columns?: readonly ColumnDefinition[];
  readonly format?: string;
  readonly options?: Properties;
  readonly partitionColumns?: readonly string[];
  readonly buckets?: Buckets;
}

export interface CreateTable extends TableDefinition {
  readonly kind: "CreateTable";
  readonly name: Name;
  readonly ifNotExists: boolean;
  readonly query?: ParsedPlan;
  readonly like?: Name;
}

export interface ViewHeader {
  readonly name: Name;
  readonly scope: "session" | "global" | "stored";
  readonly replaces: boolean;
}

/** What a view does when the columns of its query are no longer those that it was made with. */
export type SchemaMode = "BINDING" | "COMPENSATION" | "TYPE EVOLUTION" | "EVOLUTION";

export interface CreateView extends ViewHeader {
  readonly kind: "CreateView";
  readonly ifNotExists?: boolean;
  readonly columns?: readonly { readonly name: string; readonly comment?: string }[];
  readonly comment?: string;
  readonly properties?: Properties;
  readonly schemaMode?: SchemaMode;
  readonly query: ParsedPlan;
  readonly text: string;
}

export interface AlterCommand {
  readonly kind: "Alter";
  readonly what: "table" | "view";
  readonly name: Name;
  readonly change: Alteration | PartitionChange;
}

export type Alteration =
  | { readonly kind: "Rename"; readonly to: Name }
  | { readonly kind: "SetProperties" | "SetOptions"; readonly properties: Properties }
  | { readonly kind: "UnsetProperties"; readonly keys: readonly string[] }
  | { readonly kind: "SetLocation"; readonly location: string }
  | { readonly kind: "SetSchemaMode"; readonly mode: SchemaMode }
  | { readonly kind: "SetQuery"; readonly query: ParsedPlan; readonly text: string }
  | { readonly kind: "AddColumns"; readonly columns: readonly ColumnDefinition[] }
  | ({
      readonly kind: "ChangeColumn";
      readonly column: string;
      readonly dropsDefault?: boolean;
    } & Partial<ColumnDefinition>)
  /** What only table formats that track their columns by id can do. */
  | { readonly kind: "Refused"; readonly operation: string };

export type PartitionChange =
  | {
      readonly kind: "AddPartitions" | "DropPartitions";
      readonly specs: readonly PartitionSpec[];
      readonly isLenient: boolean;
    }
  | { readonly kind: "RenamePartition"; readonly from: PartitionSpec; readonly to: PartitionSpec }
  | { readonly kind: "RecoverPartitions" };

export interface Insert {
  readonly kind: "Insert";
  readonly name: Name;
  readonly overwrites: boolean;
  readonly partition?: PartitionSpec;
  readonly ifNotExists?: boolean;
  readonly columns?: readonly string[];
  readonly byName?: boolean;
  readonly query: ParsedPlan;
}

export type WriteCommand =
  | Insert
  | { readonly kind: "InsertDirectory"; readonly target: TableDefinition; readonly query: ParsedPlan }
  | { readonly kind: "MultipleInserts"; readonly inserts: readonly WriteCommand[] }
  | { readonly kind: "Truncate"; readonly name: Name; readonly partition?: PartitionSpec };

export type Report =
  | { readonly kind: "ShowDatabases" | "ShowCatalogs"; readonly pattern?: string }
  | { readonly kind: "ShowFunctions"; readonly origin?: "USER" | "SYSTEM" | "ALL"; readonly pattern?: string }
  | { readonly kind: "ShowCurrentDatabase" }
  | { readonly kind: "ShowTables" | "ShowViews"; readonly database?: Name; readonly pattern?: string }
  | {
      readonly kind: "ShowTableDetails";
      readonly database?: Name;
      readonly pattern: string;
      readonly partition?: PartitionSpec;
    }
  | { readonly kind: "ShowColumns"; readonly name: Name; readonly database?: Name }
  | { readonly kind: "ShowPartitions"; readonly name: Name; readonly partition?: PartitionSpec }
  | { readonly kind: "ShowProperties"; readonly name: Name; readonly key?: string }
  | { readonly kind: "ShowCreate"; readonly name: Name }
  | { readonly kind: "DescribeDatabase" | "DescribeFunction"; readonly name: Name; readonly isExtended: boolean }
  | { readonly kind: "DescribeQuery"; readonly query: ParsedPlan }
  | {
      readonly kind: "DescribeTable";
      readonly name: Name;
      readonly isExtended: boolean;
      readonly partition?: PartitionSpec;
      readonly column?: Name;
    };

export type CacheCommand =
  | { readonly kind: "Cache"; readonly name: Name; readonly isLazy: boolean; readonly view?: CreateView }
  | { readonly kind: "Uncache"; readonly name: Name; readonly ifExists: boolean }
  | { readonly kind: "ClearCache" }
  | { readonly kind: "RefreshTable"; readonly name: Name }
  /** `columns` lists those to describe. With none it counts the rows, and with `size` not even those. */
  | {
      readonly kind: "Analyze";
      readonly name: Name;
      readonly partition?: PartitionSpec;
      readonly columns: readonly string[] | "all" | "rows" | "size";
    }
  | { readonly kind: "AnalyzeTables"; readonly database?: Name; readonly onlySize: boolean }
  | { readonly kind: "RefreshPath"; readonly path: string };

export type SettingCommand =
  /** With no value it shows the setting, and with no key all that have been set. */
  | { readonly kind: "Set"; readonly key?: string; readonly value?: string }
  | { readonly kind: "DescribeSettings" }
  | { readonly kind: "Reset"; readonly key?: string };

export type VariableCommand =
  | {
      readonly kind: "Declare";
      readonly name: Name;
      readonly replaces: boolean;
      readonly type?: DataType;
      readonly initial?: ParsedExpression;
    }
  /** `query` gives one row, or none, with a column for each name. */
  | { readonly kind: "SetVariables"; readonly names: readonly Name[]; readonly query: ParsedPlan }
  | { readonly kind: "DropVariable"; readonly name: Name; readonly ifExists: boolean }
  | {
      readonly kind: "Execute";
      readonly text: ParsedExpression;
      readonly into?: readonly Name[];
      readonly using: readonly ParsedExpression[];
    };
