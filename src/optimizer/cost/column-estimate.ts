import { type DataType, isFloating, isNumeric } from "../../core/data-types.js";
import type { Expression } from "../../plan/expression.js";
import { referencesOf } from "../../plan/expression-properties.js";
import type { ColumnStatistics } from "../../plan/statistics.js";

/** The rows that a column started out in. */
export interface Origin {
  readonly rows: number;
}

export interface ColumnEstimate {
  /** The number of different values here. */
  readonly distinct: number;
  /** The number in its origin. Unless `isCounted`, that is only the most that there could be. */
  readonly domain: number;
  readonly isCounted: boolean;
  /** The share of the domain that tests of this very column have left. */
  readonly share: number;
  readonly nullShare: number;
  readonly min?: number;
  readonly max?: number;
  readonly origin: Origin;
  /** Present if a semi join has left only the values that some rows of that table have. */
  readonly within?: Origin;
  /** Whether it is the least or greatest value of a group, which is compared with that group's own values. */
  readonly isExtreme?: boolean;
}

export interface Estimate {
  readonly rows: number;
  column(id: number): ColumnEstimate;
}

/** An estimate that works out a column when it is first asked for. */
export function lazyEstimate(rows: number, compute: (id: number) => ColumnEstimate): Estimate {
  let known: Map<number, ColumnEstimate> | undefined;
  return {
    rows,
    column(id) {
      known ??= new Map();
      let column = known.get(id);
      if (column === undefined) {
        column = compute(id);
        if (column.distinct > rows) column = { ...column, distinct: Math.max(1, rows) };
        known.set(id, column);
      }
      return column;
    },
  };
}

export function columnEstimate(origin: Origin, statistics: ColumnStatistics = {}, type?: DataType): ColumnEstimate {
  const { min, max, nullShare = 0 } = statistics;
  const isDiscrete = type !== undefined && !isFloating(type) && min !== undefined && max !== undefined;
  const possible = type?.kind === "boolean" ? 2 : isDiscrete ? max - min + 1 : Number.POSITIVE_INFINITY;
  const domain = Math.max(1, Math.min(origin.rows, possible, statistics.distinct ?? possible));
  const isCounted = statistics.distinct !== undefined;
  return { distinct: domain, domain, isCounted, share: 1, nullShare, min, max, origin };
}

const scaleOf = (type: DataType): number => (type.kind === "decimal" ? 10 ** type.scale : 1);

/** How many values some common functions have at most. */
const FEW_VALUES: Readonly<Record<string, number>> = {
  year: 20,
  quarter: 4,
  month: 12,
  day: 31,
  dayofweek: 7,
  hour: 24,
};

/** The estimate for an expression's values. A function has no more of them than its arguments have together. */
export function valuesOf(expression: Expression, input: Estimate): ColumnEstimate {
  const { type, args } = expression;
  if (expression.kind === "Attribute") return input.column(expression.id);
  if (expression.kind === "Check") return valuesOf(args[0], input);
  if (expression.kind === "Cast" && isNumeric(type) && isNumeric(args[0].type)) {
    const column = valuesOf(args[0], input);
    const scaled = (value: number | undefined): number | undefined =>
      value && (value * scaleOf(type)) / scaleOf(args[0].type);
    return { ...column, min: scaled(column.min), max: scaled(column.max) };
  }
  const columns = [...referencesOf(expression)].map((id) => input.column(id));
  const isRandom = expression.kind === "Call" && !expression.deterministic;
  const most = isRandom ? input.rows : columns.reduce((product, { distinct }) => product * distinct, 1);
  const statistics = { distinct: fewValuesOf(expression), nullShare: expression.nullable ? columns[0]?.nullShare : 0 };
  return columnEstimate({ rows: Math.min(most, input.rows) }, statistics, type);
}

function fewValuesOf(e: Expression): number | undefined {
  if (e.kind !== "Call") return undefined;
  const divisor = /^(%|pmod|js\.remainder)$/.test(e.name) && e.args[1].kind === "Literal" && e.args[1].value;
  if (typeof divisor === "number" && Number.isInteger(divisor)) return Math.abs(divisor);
  return Object.hasOwn(FEW_VALUES, e.name) ? FEW_VALUES[e.name] : undefined;
}

/** The column in a random share of the rows, of which there were `rows`. */
export function thinned(column: ColumnEstimate, rows: number, kept: number): ColumnEstimate {
  if (kept >= 1) return column;
  const left = 1 - (1 - kept) ** Math.max(1, rows / column.distinct);
  return { ...column, distinct: Math.max(1, column.distinct * left) };
}
