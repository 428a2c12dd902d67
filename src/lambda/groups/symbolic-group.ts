import { BIGINT, containsKind, DOUBLE } from "../../core/data-types.js";
import type { Shape } from "../../core/shape.js";
import { resolveCall } from "../../functions/registry.js";
import { compare, literal, TRUE } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { containing } from "../../plan/expression-tree.js";
import type { Lowered } from "../lowered.js";
import { knownPresent, resultOf, symbolicOf } from "../results.js";
import { flag } from "../translate/choose.js";
import { truthy } from "../translate/coerce.js";
import { known } from "../translate/library/handler.js";
import { negate } from "../translate/logic.js";
import type { Machine } from "../translate/machine.js";
import { asDouble } from "../translate/scalars.js";
import { arrayOf, isNothing, NUMBER, scalar } from "../translate/shapes.js";
import { type Column, isUndefined, NULL, type Symbolic, UNDEFINED } from "../translate/symbolic.js";
import { fall } from "../untranslatable.js";
import { aggregation } from "./folds.js";
import type { Aggregates } from "./group.js";

/** Where the aggregates of a translated lambda go: into a group's calls, or a window's. */
export interface AggregateSite {
  readonly row: Column;
  /** Whether there may be no rows. */
  readonly mayBeEmpty: boolean;
  /** An aggregate's argument in terms of the row alone, if it can be put so. */
  overRow(argument: Expression): Expression | undefined;
  /** The expression with a column in place of each aggregate call. */
  place(expression: Expression): Expression;
}

export type Method = (args: readonly Symbolic[]) => Symbolic;

export const COUNT: Shape = scalar("number", BIGINT);

const mayThrow = containing((expression) => expression.kind === "Call" && expression.failure === "strict");

/** What a function of the row gives, as an aggregate's argument. */
export function selected(m: Machine, site: AggregateSite, select: () => Symbolic, isCompared = false): Lowered {
  const { result, changed } = m.trial(() => resultOf(m, select(), { isCompared }));
  if (changed.length > 0) fall(`the callback of ${m.quote} changes a variable`);
  if (m.isConditional && mayThrow(result.expression)) fall(`${m.quote} may throw, and only some groups ask for it`);
  if (isCompared && containsKind(result.expression.type, "object"))
    fall(`${m.quote} compares values that have no encoding`);
  const expression = site.overRow(result.expression);
  return expression
    ? { ...result, expression }
    : fall(`${m.quote} aggregates something that depends on another aggregate`);
}

/** The methods of a group, for a translated lambda. Each is SQL's aggregate of the same meaning. */
export function aggregateMethods(m: Machine, site: AggregateSite): Record<keyof Aggregates<unknown>, Method> {
  const valuesOf = (select: Symbolic = UNDEFINED, isCompared = false): Lowered =>
    selected(m, site, () => m.call(select, [site.row]), isCompared);
  const testOf = (test: Symbolic = UNDEFINED, isNegated = false): Expression =>
    selected(m, site, () => {
      const passes = truthy(m, m.call(test, [site.row]));
      return flag(isNegated ? negate(passes) : passes);
    }).expression;
  const call = (name: string, args: readonly Expression[], shape: Shape, distinct = false): Column => {
    const expression = knownPresent(resolveCall(name, args, m.settings, { distinct }), shape);
    return symbolicOf({ shape, expression: site.place(expression) });
  };
  /** A result that is null if there are no values. */
  const orNull = (shape: Shape, values: Lowered): Shape => ({
    ...shape,
    missing: site.mayBeEmpty || values.shape.missing !== "never" ? "null" : "never",
  });
  const numeric =
    (use: (values: Lowered, rest: readonly Symbolic[]) => Symbolic): Method =>
    ([select, ...rest]) => {
      const values = valuesOf(select);
      if (isNothing(values.shape)) return NULL;
      return ["number", "bigint", "decimal"].includes(values.shape.kind)
        ? use(values, rest)
        : fall(`${m.quote} is not given numbers`);
    };
  const pick =
    (name: string, isOrdered: boolean): Method =>
    ([select]) => {
      const values = valuesOf(select, isOrdered);
      return call(name, isOrdered ? [values.expression] : [values.expression, TRUE], orNull(values.shape, values));
    };
  const pickRow =
    (name: string): Method =>
    ([select]) => {
      const keys = valuesOf(select, true);
      const shape = site.row.shape.missing === "never" ? orNull(site.row.shape, keys) : site.row.shape;
      return call(name, [site.row.expression, keys.expression], shape);
    };
  const list =
    (distinct: boolean): Method =>
    ([select]) => {
      const { shape, expression } = valuesOf(select, distinct);
      return m.allocate(call("collect_list", [expression], arrayOf({ ...shape, missing: "never" }), distinct));
    };
  const spread = (name: string): Method =>
    numeric(({ expression }) => call(name, [asDouble(expression)], { ...NUMBER, missing: "null" }));
  const percentile = (values: Lowered, fraction: unknown): Symbolic =>
    typeof fraction === "number" && fraction >= 0 && fraction <= 1
      ? call("percentile", [asDouble(values.expression), literal(fraction, DOUBLE)], orNull(NUMBER, values))
      : fall(`${m.quote} has a fraction that is not from 0 to 1`);
  const none = (test: Expression): Expression =>
    compare("=", call("count_if", [test], COUNT).expression, literal(0, BIGINT));
  return {
    count: ([select = UNDEFINED]) => call("count", isUndefined(select) ? [] : [valuesOf(select).expression], COUNT),
    countIf: ([test]) => call("count_if", [testOf(test)], COUNT),
    countDistinct: ([select]) => call("count", [valuesOf(select, true).expression], COUNT, true),
    sum: numeric((values) => call("sum", [values.expression], orNull(values.shape, values))),
    avg: numeric((values) => {
      const isExact = values.shape.kind === "decimal";
      const isRounded = !isExact && values.expression.type.kind === "decimal";
      return call(
        "avg",
        [isRounded ? asDouble(values.expression) : values.expression],
        orNull(isExact ? values.shape : NUMBER, values),
      );
    }),
    min: pick("min", true),
    max: pick("max", true),
    minBy: pickRow("min_by"),
    maxBy: pickRow("max_by"),
    first: pick("first", false),
    last: pick("last", false),
    some: ([test]) => flag(negate(none(testOf(test)))),
    every: ([test]) => flag(none(testOf(test, true))),
    variance: spread("var_samp"),
    stddev: spread("stddev_samp"),
    median: numeric((values) => percentile(values, 0.5)),
    percentile: numeric((values, [fraction = UNDEFINED]) => percentile(values, known(m, fraction))),
    collect: list(false),
    collectSet: list(true),
    aggregate: ([aggregator = UNDEFINED]) => aggregation(m, site.row, aggregator, site.place),
  };
}
