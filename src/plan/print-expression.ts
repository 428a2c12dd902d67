import { type DataType, typeName } from "../core/data-types.js";
import type { Datum } from "../core/datum.js";
import { branchesOf, isPassThrough } from "./build-expression.js";
import type { Expression, Named, SortKey } from "./expression.js";
import { memoized } from "./expression-tree.js";
import type { SourceFilter } from "./scan.js";
import { partsOfWindowCall } from "./windows.js";

/** Prints a datum that is not NULL. */
export type PrintValue = (value: Datum, type: DataType) => string;

const MAX_LENGTH = 2000;
const MAX_ITEMS = 25;

/** The items with commas between them, cut short if there are many. */
export function printList<T>(items: readonly T[], print: (item: T) => string): string {
  const rest = items.length > MAX_ITEMS ? [`... ${items.length - MAX_ITEMS} more`] : [];
  return [...items.slice(0, MAX_ITEMS).map((item) => print(item)), ...rest].join(", ");
}

const FILTER_NAMES = {
  "=": "EqualTo",
  "!=": "EqualTo",
  "<": "LessThan",
  "<=": "LessThanOrEqual",
  ">": "GreaterThan",
  ">=": "GreaterThanOrEqual",
  in: "In",
  startsWith: "StringStartsWith",
} as const;

/** Prints the parts of a plan in the manner of Spark's EXPLAIN. */
export class ExpressionPrinter {
  constructor(readonly value: PrintValue) {}

  readonly expression: (expression: Expression) => string = memoized((expression) => {
    const text = this.node(expression);
    return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}...` : text;
  });

  expressions(expressions: readonly Expression[]): string {
    return `[${printList(expressions, this.expression)}]`;
  }

  named(items: readonly Named[]): string {
    const print = (item: Named): string =>
      (isPassThrough(item) ? "" : `${this.expression(item.expression)} AS `) + this.expression(item.attribute);
    return `[${printList(items, print)}]`;
  }

  sortKeys(keys: readonly SortKey[]): string {
    return `[${printList(keys, (key) => `${this.expression(key.expression)} ${printDirection(key)}`)}]`;
  }

  sourceFilter(filter: SourceFilter): string {
    if ("filters" in filter) return `${filter.kind}(${filter.filters.map((part) => this.sourceFilter(part)).join()})`;
    if (filter.kind !== "Compare") return `${filter.kind}(${filter.column})`;
    const values = printList(filter.values, (value) => this.value(value, filter.type));
    const text = `${FILTER_NAMES[filter.operator]}(${filter.column},${filter.operator === "in" ? `[${values}]` : values})`;
    return filter.operator === "!=" ? `Not(${text})` : text;
  }

  private node(e: Expression): string {
    const args = e.args.map(this.expression);
    switch (e.kind) {
      case "Literal":
        return e.value === null ? "null" : this.value(e.value, e.type);
      case "Attribute":
        return `${e.name}#${e.id}`;
      case "And":
      case "Or":
        return `(${args.join(` ${e.kind.toUpperCase()} `)})`;
      case "Not":
        return e.args[0].kind === "IsNull" ? `isnotnull(${this.expression(e.args[0].args[0])})` : `NOT ${args[0]}`;
      case "IsNull":
      case "Coalesce":
        return `${e.kind.toLowerCase()}(${args.join(", ")})`;
      case "MakeStruct":
        return `struct(${printList(args, String)})`;
      case "Case": {
        const whens = branchesOf(e).branches.map((_, i) => `WHEN ${args[2 * i]} THEN ${args[2 * i + 1]}`);
        return `CASE ${whens.join(" ")} ELSE ${args.at(-1)} END`;
      }
      case "Compare":
        return `(${args[0]} ${e.operator} ${args[1]})`;
      case "In":
        return `${args[0]} IN (${printList(e.values, (value) => this.value(value, e.args[0].type))})`;
      case "Cast":
        return `${e.mode === "try" ? "try_cast" : "cast"}(${args[0]} as ${typeName(e.type)})`;
      case "GetField": {
        const { type } = e.args[0];
        return `${args[0]}.${type.kind === "struct" ? type.fields[e.index].name : e.index}`;
      }
      case "Check":
        return `${e.test === "notNull" ? "assertnotnull" : "assertsafe"}(${args[0]})`;
      case "Call":
        return printCall(e.name, args);
      case "AggregateCall": {
        const filter = e.filtered ? ` FILTER (WHERE ${args.pop()})` : "";
        return `${e.name}(${e.distinct ? "distinct " : ""}${args.join(", ") || "1"})${filter}`;
      }
      case "WindowCall": {
        const { call, partitionKeys, order, start, end, limits } = partsOfWindowCall(e);
        const frame = `${start} to ${end}${limits.length > 0 ? ` ${this.expressions(limits)}` : ""}`;
        return `${this.node(call)} OVER (${this.expressions(partitionKeys)}, ${this.sortKeys(order)}, ${frame})`;
      }
      case "Generated":
        return `${e.part}(${args[0]})`;
      case "Lambda":
        return `(${e.parameters.map(this.expression).join(", ")}) -> ${args[0]}`;
      case "Subquery":
        return `${e.form}-subquery(${args.join(", ")})`;
      case "OuterReference":
        return `outer(${e.name})`;
      case "Invoke":
        return `<${e.label}>(${printList(args, String)})`;
    }
  }
}

export function printCall(name: string, args: readonly string[]): string {
  return args.length === 2 && !/^\w/.test(name) ? `(${args[0]} ${name} ${args[1]})` : `${name}(${args.join(", ")})`;
}

export function printDirection({ descending, nullsFirst }: Omit<SortKey, "expression">): string {
  return `${descending ? "DESC" : "ASC"} NULLS ${nullsFirst ? "FIRST" : "LAST"}`;
}
