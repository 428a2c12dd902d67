import { BIGINT } from "../../core/data-types.js";
import type { Shape } from "../../core/shape.js";
import { resolveCall } from "../../functions/registry.js";
import { capturedOf } from "../../lambda/captured.js";
import { aggregated, arrayGroup } from "../../lambda/groups/array-group.js";
import { aggregation, reduction } from "../../lambda/groups/folds.js";
import type { Aggregator } from "../../lambda/groups/group.js";
import { type AggregateSite, aggregateMethods, COUNT } from "../../lambda/groups/symbolic-group.js";
import type { Linker } from "../../lambda/linker.js";
import { lowerItems, lowerValue, recordedShape } from "../../lambda/lower.js";
import type { Lowered } from "../../lambda/lowered.js";
import { resultOf, symbolicOf } from "../../lambda/results.js";
import type { Machine } from "../../lambda/translate/machine.js";
import { column, constant, fields, native, type Symbolic } from "../../lambda/translate/symbolic.js";
import { compare, literal } from "../../plan/build-expression.js";
import { filter } from "../../plan/build-plan.js";
import type { TypedAggregate, TypedCogroup, UserFunction } from "../../plan/typed-plan.js";
import type { Analyzed } from "../context.js";
import { type Grouped, GroupPlan, grouped, sideBySide } from "./group-plan.js";
import { rowsFrom, rowsFromItems, tupleOf, type Valued } from "./rows.js";

/** One kind of work on a group, for a function that is translated and for one that runs as it is. */
interface Work {
  translated(m: Machine, site: AggregateSite, key: Lowered | undefined): Symbolic;
  plain(rows: unknown[], key: unknown): unknown;
  /** The function whose result is the group's. */
  readonly gives: unknown;
}

function workOf(does: "agg" | "aggregator" | "reduce", { fn, owner }: UserFunction): Work {
  const call = fn as (...args: unknown[]) => unknown;
  const aggregator = owner as Aggregator<unknown, unknown, unknown>;
  switch (does) {
    case "agg":
      return {
        translated: (m, site, key) => {
          const methods = Object.entries(aggregateMethods(m, site)).map(
            ([name, method]) => [name, native(method)] as const,
          );
          return m.call(constant(fn), [fields([...methods, ["key", key ? symbolicOf(key) : constant(undefined)]])]);
        },
        plain: (rows, key) => call(arrayGroup(key, rows)),
        gives: fn,
      };
    case "aggregator":
      return {
        translated: (m, site) => aggregation(m, site.row, constant(m.snapshot.take(owner)), site.place),
        plain: (rows) => aggregated(aggregator, rows),
        gives: aggregator.finish,
      };
    case "reduce":
      return {
        translated: (m, site) => {
          const { shape, expression } = reduction(m, site.row, constant(fn));
          return column(shape, site.place({ ...expression, nullable: site.mayBeEmpty }));
        },
        plain: (rows) => rows.reduce((a, b) => call(a, b)),
        gives: fn,
      };
  }
}

function countOf(groups: GroupPlan, linker: Linker): Lowered {
  return { shape: COUNT, expression: groups.place(resolveCall("count", [], linker.settings)) };
}

function summarized(
  linker: Linker,
  input: Grouped,
  does: "agg" | "aggregator" | "reduce",
  user: UserFunction,
  declared?: Shape,
): Valued {
  const work = workOf(does, user);
  const finished = (groups: GroupPlan, value: Lowered): Valued => {
    // A reduction of no rows has no result.
    const count = does === "reduce" && groups.key === undefined ? countOf(groups, linker).expression : undefined;
    const plan = count === undefined ? groups.plan : filter(groups.plan, compare(">", count, literal(0, BIGINT)));
    return { plan, value: does === "agg" || groups.key === undefined ? value : tupleOf([groups.key, value]) };
  };
  return linker.lower(
    user,
    (m) => {
      const groups = new GroupPlan(input, linker);
      const result = work.translated(m, groups.site, groups.key);
      return finished(groups, resultOf(m, result, { declared, hint: capturedOf(work.gives)?.result().shape }));
    },
    (call) => {
      const groups = new GroupPlan(input, linker);
      const shape = declared ?? recordedShape(work.gives);
      const args = [groups.collected(input.row), ...(groups.key === undefined ? [] : [groups.key])];
      return finished(groups, { shape, expression: call(args, { gives: "value", shape, through: work.plain }) });
    },
  );
}

export function resolveGroups({ grouping, work, shape }: TypedAggregate, child: Analyzed, linker: Linker): Analyzed {
  const input = grouped(linker, grouping, child);
  if ("user" in work && work.does !== "map" && work.does !== "flatMap")
    return rowsFrom(summarized(linker, input, work.does, work.user, shape));
  const groups = new GroupPlan(input, linker);
  const key = groups.key as Lowered;
  if (!("user" in work)) {
    const value = work.does === "keys" ? key : tupleOf([key, countOf(groups, linker)]);
    return rowsFrom({ plan: groups.plan, value });
  }
  const args = [key, groups.collected(input.row)];
  return work.does === "map"
    ? rowsFrom({ plan: groups.plan, value: lowerValue(linker, work.user, args, { declared: shape }) })
    : rowsFromItems({ plan: groups.plan, value: lowerItems(linker, work.user, args, shape) });
}

/** The rows of both sides go through one aggregate, each with NULL for the other side. */
export function resolveCogroup(node: TypedCogroup, sides: readonly Analyzed[], linker: Linker): Analyzed {
  const inputs = sides.map((side, i) => grouped(linker, node.groupings[i], side));
  const { input, boxes } = sideBySide(linker, inputs);
  const groups = new GroupPlan(input, linker);
  const args = [groups.key as Lowered, ...boxes.map((box, i) => groups.unboxed(box, inputs[i].row.shape))];
  return rowsFromItems({ plan: groups.plan, value: lowerItems(linker, node.mapper, args, node.shape) });
}
