import { isFloating } from "../../core/data-types.js";
import { conjuncts, mirrored } from "../../plan/build-expression.js";
import type { Compare, Comparison, Expression } from "../../plan/expression.js";
import { referencesOf, unchecked } from "../../plan/expression-properties.js";
import { positionOf } from "../../plan/statistics.js";
import { type ColumnEstimate, type Estimate, lazyEstimate, thinned, valuesOf } from "./column-estimate.js";

/** The shares of rows that pass a test about which nothing is known. */
export const GUESSES = { equality: 0.1, range: 1 / 3, pattern: 0.1, extreme: 0.25, other: 0.25 } as const;

/** No test is trusted to drop every row. */
const MIN_SHARE = 1e-9;

/** A table of no more rows than this is taken to list things, each once. */
const LOOK_UP_ROWS = 100;

const PATTERNS = /like|contains|startswith|endswith|includes|js\.test/i;

/** The rows for which a condition is true. Its conjuncts are taken to be independent, unless they test one column. */
export function filtered(input: Estimate, condition: Expression, knownShare?: number): Estimate {
  const { share, narrowed } = applied(input, condition);
  const kept = knownShare ?? share;
  return lazyEstimate(input.rows * kept, (id) => {
    const own = narrowed.get(id);
    const column = input.column(id);
    if (own === undefined) return thinned(column, input.rows, kept);
    const ownShare = own.share / column.share;
    return thinned(own, input.rows * ownShare, kept / ownShare);
  });
}

/** The share of rows for which a condition is true. */
export function selectivity(input: Estimate, condition: Expression): number {
  return applied(input, condition).share;
}

/** The same for a join's test that is no key. What an OR implies of each side has been counted there already. */
export function residualShare(input: Estimate, test: Expression): number {
  return Math.max(selectivity(input, test), test.kind === "Or" ? GUESSES.equality : 0);
}

function applied(input: Estimate, condition: Expression): { share: number; narrowed: Map<number, ColumnEstimate> } {
  const narrowed = new Map<number, ColumnEstimate>();
  const soFar: Estimate = { rows: input.rows, column: (id) => narrowed.get(id) ?? input.column(id) };
  let share = 1;
  for (const test of conjuncts(condition)) {
    const own = Math.min(1, Math.max(MIN_SHARE, shareOf(test, soFar)));
    share *= own;
    const ids = referencesOf(test);
    if (ids.size === 1) for (const id of ids) narrowed.set(id, narrow(soFar.column(id), test, own));
  }
  return { share: Math.max(MIN_SHARE, share), narrowed };
}

function narrow(column: ColumnEstimate, test: Expression, kept: number): ColumnEstimate {
  if (test.kind === "IsNull") return { ...column, distinct: 1, nullShare: 1 };
  const share = Math.min(1, kept / Math.max(MIN_SHARE, 1 - column.nullShare));
  const result = {
    ...column,
    distinct: Math.max(1, column.distinct * share),
    share: column.share * share,
    nullShare: 0,
  };
  const { min, max } = column;
  const bound = test.kind === "Compare" && asBound(test);
  if (!bound || min === undefined || max === undefined || !isRescaling(bound.value)) return result;
  if (bound.operator.startsWith("<")) return { ...result, max: min + (max - min) * share };
  return bound.operator.startsWith(">") ? { ...result, min: max - (max - min) * share } : result;
}

function isRescaling(value: Expression): boolean {
  const { kind, args } = unchecked(value);
  return kind === "Attribute" || (kind === "Cast" && isRescaling(args[0]));
}

/** A comparison with a constant, with the constant on the right. */
function asBound({ operator, args: [a, b] }: Compare): Bound | undefined {
  if (b.kind === "Literal") return { operator, value: a, limit: positionOf(b.value) };
  return a.kind === "Literal" ? { operator: mirrored(operator), value: b, limit: positionOf(a.value) } : undefined;
}

interface Bound {
  readonly operator: Comparison;
  readonly value: Expression;
  readonly limit: number | undefined;
}

function shareOf(test: Expression, input: Estimate): number {
  const { args } = test;
  switch (test.kind) {
    case "Literal":
      return Number(test.value === true);
    case "And":
      return selectivity(input, test);
    case "Or":
      return 1 - args.reduce((none, arg) => none * (1 - selectivity(input, arg)), 1);
    case "Not":
      return 1 - selectivity(input, args[0]);
    case "Coalesce":
      return selectivity(input, args[0]);
    case "IsNull":
      return valuesOf(args[0], input).nullShare;
    case "In":
      return Math.min(1, test.values.length * equalShare(args[0], input));
    case "Compare":
      return comparedShare(test, input);
    case "Attribute":
      return 0.5;
    case "Call":
      return /isNotANumber|isnan/.test(test.name) ? 0 : PATTERNS.test(test.name) ? GUESSES.pattern : GUESSES.other;
    default:
      return GUESSES.other;
  }
}

/** The share of rows that have one given value. */
function equalShare(value: Expression, input: Estimate): number {
  const { distinct, isCounted, nullShare, min } = valuesOf(value, input);
  // With only a number of rows to go by, a value that somebody asks for is more likely common than unique.
  const isKnown =
    isCounted || min !== undefined || distinct <= (isRescaling(value) ? LOOK_UP_ROWS : 1 / GUESSES.equality);
  return (1 - nullShare) * (isKnown ? 1 / distinct : GUESSES.equality);
}

function sameShare([a, b]: readonly ColumnEstimate[]): number {
  return a.isExtreme || b.isExtreme ? GUESSES.extreme : 1 / Math.max(a.distinct, b.distinct);
}

function comparedShare(test: Compare, input: Estimate): number {
  const bound = asBound(test);
  const { operator } = bound ?? test;
  if (operator === "=" || operator === "<=>" || operator === "!=") {
    const equal = bound ? equalShare(bound.value, input) : sameShare(test.args.map((arg) => valuesOf(arg, input)));
    return operator === "!=" ? 1 - equal : equal;
  }
  if (bound === undefined) return 0.5;
  const { min, max, nullShare, distinct } = valuesOf(bound.value, input);
  if (bound.limit === undefined || min === undefined || max === undefined) return GUESSES.range;
  const step = isFloating(bound.value.type) ? (max - min) / distinct || 1 : 1;
  const inside =
    (operator.startsWith("<") ? bound.limit - min : max - bound.limit) + (operator.endsWith("=") ? step : 0);
  const share = inside / (max - min + step);
  return Number.isNaN(share) ? GUESSES.range : (1 - nullShare) * Math.min(1, Math.max(share, 0.1 / distinct));
}
