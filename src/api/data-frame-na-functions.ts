import { invalidArgument } from "../core/errors.js";
import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import { columnOf } from "./column.js";
import type { DataFrame } from "./dataset.js";
import { literalOf } from "./literals.js";

/** What `fill` and `replace` put in a column. */
export type Filler = number | bigint | string | boolean;

/** Drops, fills and replaces values. A missing value is NULL or NaN. */
export class DataFrameNaFunctions {
  /** @internal */
  constructor(
    private readonly child: ParsedPlan,
    private readonly derive: (plan: ParsedPlan) => DataFrame,
  ) {}

  /** Drops the rows with `"any"` or `"all"` of their values missing, or with fewer than a number of values present. */
  drop(how?: "any" | "all" | number, columns?: readonly string[]): DataFrame;
  drop(columns: readonly string[]): DataFrame;
  drop(how: string | number | readonly string[] = "any", names?: readonly string[]): DataFrame {
    if (typeof how === "object") return this.drop("any", how);
    const minPresent = how === "any" ? "all" : how === "all" ? 1 : (how as number);
    if (minPresent !== "all" && !Object.is((minPresent as number) | 0, minPresent)) {
      throw invalidArgument(`na.drop() takes "any", "all" or a whole number, not ${how}. Put columns in an array.`);
    }
    const child: ParsedPlan = { kind: "ToDataFrame", child: this.child };
    return this.derive({ kind: "DropMissing", child, minPresent, columns: names && columnsOf(names) });
  }

  /**
   * Puts a value in place of the missing ones, in the columns of its kind: numeric, string or boolean. With an object,
   * each column that it names gets its own value, cast to the column's type.
   */
  fill(value: Filler, columns?: readonly string[]): DataFrame;
  fill(values: Readonly<Record<string, Filler>>): DataFrame;
  fill(value: Filler | Readonly<Record<string, Filler>>, names?: readonly string[]): DataFrame {
    const anyType = typeof value === "object" && value?.constructor === Object;
    const fills = anyType
      ? Object.entries(value).map(([name, own]) => ({ columns: columnsOf(name), filler: fillerOf(own) }))
      : [{ columns: names && columnsOf(names), filler: fillerOf(value) }];
    return this.derive({ kind: "FillMissing", child: this.child, fills, anyType });
  }

  /** Replaces values in these columns, or in all for `"*"`. Use a `Map` for values other than strings. */
  replace(
    columns: string | readonly string[],
    replacements: ReadonlyMap<Filler, Filler | null> | Readonly<Record<string, string | null>>,
  ): DataFrame {
    const entries = replacements instanceof Map ? [...replacements] : Object.entries(replacements);
    const pairs = entries.map(([from, to]) => [fillerOf(from), to === null ? literalOf(to) : fillerOf(to)] as const);
    return this.derive({ kind: "Replace", child: this.child, columns: columnsOf(columns), pairs });
  }
}

function columnsOf(names: string | readonly string[]): ParsedExpression[] {
  return [names].flat().map(columnOf);
}

function fillerOf(value: unknown): ParsedExpression {
  if (["number", "bigint", "string", "boolean"].includes(typeof value)) return literalOf(value);
  throw invalidArgument("Expected a number, a string or a boolean. For other values, use coalesce() or when().");
}
