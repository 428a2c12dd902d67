import { FiresteelError } from "../core/errors.js";
import type { Confinement } from "../core/settings.js";
import type { ParsedExpression, ParsedLiteral } from "../plan/parsed-expression.js";
import type { ParsedPlan, ViewColumn } from "../plan/parsed-plan.js";
import type { Udf } from "../plan/typed-plan.js";
import { isFormatName } from "../sources/registry.js";
import type { Name, ViewHeader } from "../sql/commands/command.js";
import { checkReached, forbidden } from "../storage/confinement.js";
import type { Entry, StoredColumn, TableEntry, TableName } from "./entries.js";
import { DEFAULT_DATABASE, GLOBAL_DATABASE, keyOf, tableNameOf, tableNotFound } from "./names.js";
import type { CacheKey, SharedCatalog } from "./shared-catalog.js";
import type { Warehouse } from "./warehouse.js";

export type Parameters = ReadonlyMap<string | number, ParsedExpression>;

/** A view that lasts as long as its session. */
export type TemporaryView =
  /** A Dataset, whose names are bound already. */
  | { readonly kind: "dataset"; readonly plan: ParsedPlan }
  /** SQL, whose names bind anew at each use. */
  | {
      readonly kind: "query";
      readonly query: ParsedPlan;
      readonly parameters: Parameters;
      readonly currentDatabase: string;
      /** The keys of the names that meant temporary views when it was made. No other name ever does. */
      readonly temporaryNames: ReadonlySet<string>;
      readonly bindings: readonly ViewColumn[];
      readonly columns: readonly StoredColumn[];
    };

/** What a name can mean. */
export type Definition = TemporaryView | Entry;

export interface Variable {
  readonly value: ParsedLiteral;
  readonly initial: ParsedExpression;
}

/** What a server withholds from a client's session. */
export interface Restrictions {
  readonly isReadOnly: boolean;
  readonly confinement?: Confinement;
}

/** The names that one session can see. Case is ignored. */
export class SessionCatalog {
  readonly views = new Map<string, TemporaryView>();
  currentDatabase = DEFAULT_DATABASE;
  /** Replaced and never changed, since statements keep it. */
  variables: ReadonlyMap<string, Variable> = new Map();
  /** By lower-case name, and also never changed. */
  functions: ReadonlyMap<string, Udf> = new Map();

  constructor(
    readonly shared: SharedCatalog,
    private readonly currentWarehouse: () => Warehouse,
    readonly restrictions?: Restrictions,
  ) {}

  get warehouse(): Warehouse {
    return this.currentWarehouse();
  }

  tableName(name: Name): TableName {
    return tableNameOf(name, this.currentDatabase);
  }

  /** Where a temporary view of this name would be kept, if one could have it. */
  temporaryPlace(name: Name): { views: Map<string, TemporaryView>; key: string } | undefined {
    const key = name[name.length - 1].toLowerCase();
    if (name.length === 1) return { views: this.views, key };
    return name.length === 2 && name[0].toLowerCase() === GLOBAL_DATABASE
      ? { views: this.shared.globalViews, key }
      : undefined;
  }

  findTemporary(name: Name): TemporaryView | undefined {
    const place = this.temporaryPlace(name);
    return place?.views.get(place.key);
  }

  /** A temporary view hides a table of its name. */
  find(name: Name): Definition | undefined {
    return this.findTemporary(name) ?? this.checked(this.warehouse.read().tables.get(keyOf(this.tableName(name))));
  }

  /** The entry, unless it is a table whose rows are beyond the session's confinement. */
  checked(entry: Entry | undefined): Entry | undefined {
    const confinement = this.restrictions?.confinement;
    if (confinement === undefined || entry?.kind !== "table") return entry;
    if (!isFormatName(entry.format))
      throw forbidden(`This server is confined to its folders, and \`${keyOf(entry)}\` is kept in ${entry.format}.`);
    checkReached(this.warehouse.locationOf(entry), confinement);
    return entry;
  }

  get(name: Name): Definition {
    const found = this.find(name);
    if (found === undefined) throw this.notFound(name);
    return found;
  }

  /** `command` is what needs a table, for the message if `name` is a view. */
  getTable(name: Name, command: string): TableEntry {
    const found = this.get(name);
    if (found.kind === "table") return found;
    throw new FiresteelError(
      "EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE",
      `${command} needs a table, and \`${name.join(".")}\` is a view.`,
    );
  }

  notFound(name: Name): FiresteelError {
    const stored = [...this.warehouse.read().tables.values()].map((table) =>
      table.database === this.currentDatabase ? table.name : keyOf(table),
    );
    const global = [...this.shared.globalViews.keys()].map((view) => `${GLOBAL_DATABASE}.${view}`);
    return tableNotFound(name, [...this.views.keys(), ...global, ...stored]);
  }

  createTemporary(header: ViewHeader, view: TemporaryView): void {
    const key = temporaryViewName(header.name);
    const views = header.scope === "global" ? this.shared.globalViews : this.views;
    const old = views.get(key);
    if (old !== undefined && !header.replaces) {
      const detail = `The temporary view \`${header.name[0]}\` exists already. Choose another name, or replace it.`;
      throw new FiresteelError("TEMP_TABLE_OR_VIEW_ALREADY_EXISTS", detail);
    }
    if (old !== undefined) this.shared.uncache(old);
    views.set(key, view);
  }

  /** False if there was no such view. */
  dropTemporary(name: Name): boolean {
    const place = this.temporaryPlace(name);
    const view = place?.views.get(place.key);
    if (view !== undefined) this.shared.uncache(view);
    return place?.views.delete(place.key) ?? false;
  }
}

export function isStored(definition: Definition): definition is Entry {
  return definition.kind === "table" || definition.kind === "view";
}

export function cacheKeyOf(definition: Definition): CacheKey {
  return isStored(definition) ? keyOf(definition) : definition;
}

export function temporaryViewName(name: Name): string {
  if (name.length === 1) return name[0].toLowerCase();
  throw new FiresteelError(
    name.length === 2 ? "TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS" : "IDENTIFIER_TOO_MANY_NAME_PARTS",
    `A temporary view's name has one part, unlike ${name.join(".")}.`,
  );
}
