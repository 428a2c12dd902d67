import { INT } from "../../core/data-types.js";
import { resolveCall } from "../../functions/registry.js";
import { capturedOf } from "../../lambda/captured.js";
import { type AggregateSite, aggregateMethods, type Method, selected } from "../../lambda/groups/symbolic-group.js";
import { type Ranked, type WindowView, windowViews } from "../../lambda/groups/window-view.js";
import type { Linker } from "../../lambda/linker.js";
import { recordedShape } from "../../lambda/lower.js";
import { resultOf, symbolicOf } from "../../lambda/results.js";
import { known } from "../../lambda/translate/library/handler.js";
import type { Machine } from "../../lambda/translate/machine.js";
import { arrayOf, INTEGER } from "../../lambda/translate/shapes.js";
import { column, constant, fields, native, UNDEFINED } from "../../lambda/translate/symbolic.js";
import { fall } from "../../lambda/untranslatable.js";
import { literal } from "../../plan/build-expression.js";
import type { Expression, FrameEdge } from "../../plan/expression.js";
import { hasWindow, readsOnly } from "../../plan/expression-properties.js";
import { outputIds } from "../../plan/plan-tree.js";
import type { TypedWindow } from "../../plan/typed-plan.js";
import { overWindow, type Windowing, windowResults } from "../../plan/windows.js";
import type { Analyzed } from "../context.js";
import { GroupPlan } from "./group-plan.js";
import { comparedParts, keyOf, sortKeysOf } from "./keys.js";
import { rowOf, rowsFrom, rowsFromItems, tupleOf } from "./rows.js";

const edgeOf = (offset: number): FrameEdge => (Number.isFinite(offset) ? offset : "partition");

function windowMethods(
  m: Machine,
  site: AggregateSite,
  over: (call: Expression, end: FrameEdge) => Expression,
): Record<keyof WindowView<unknown>, Method> {
  const position =
    (name: string): Method =>
    () =>
      column(INTEGER, over(resolveCall(name, [], m.settings), 0));
  const neighbour =
    (name: "lag" | "lead"): Method =>
    ([select = UNDEFINED, given = UNDEFINED]) => {
      const offset = known(m, given) ?? 1;
      if (typeof offset !== "number" || (offset | 0) !== offset)
        fall(`${m.quote} has an offset that is not an integer`);
      const { shape, expression } = selected(m, site, () => m.call(select, [site.row]));
      const call = resolveCall(name, [expression, literal(offset, INT)], m.settings);
      return symbolicOf({ shape: { ...shape, missing: "null" }, expression: over(call, 0) });
    };
  const ranks = { rowNumber: position("row_number"), rank: position("rank"), denseRank: position("dense_rank") };
  return { ...aggregateMethods(m, site), ...ranks, lag: neighbour("lag"), lead: neighbour("lead") };
}

export function resolveWindowMap(
  { key: user, order, frame, mapper, shape: declared }: TypedWindow,
  child: Analyzed,
  linker: Linker,
): Analyzed {
  const row = rowOf(child);
  const key = user && keyOf(linker, user, child.plan, row);
  const { plan, keys } = sortKeysOf(linker, order, key?.plan ?? child.plan, row);
  const partitionKeys = key ? comparedParts(key.value, "equality") : [];
  const [start, end]: FrameEdge[] = frame?.map(edgeOf) ?? ["partition", keys.length > 0 ? "peers" : "partition"];
  const windowing: Windowing = { partitionKeys, order: keys, start, end, limits: [] };
  const upToRow = (call: Expression, last: FrameEdge): Expression =>
    overWindow(call, { ...windowing, start: "partition", end: last });
  return linker.lower(
    mapper,
    (m) => {
      const site: AggregateSite = {
        row: symbolicOf(row),
        mayBeEmpty: frame !== undefined && (frame[0] > 0 || frame[1] < 0),
        overRow: (argument) => (readsOnly(argument, outputIds(plan)) && !hasWindow(argument) ? argument : undefined),
        place: (call) => overWindow(call, windowing),
      };
      const view = fields(
        Object.entries(windowMethods(m, site, upToRow)).map(([name, method]) => [name, native(method)]),
      );
      const value = resultOf(m, m.call(constant(mapper.fn), [site.row, view]), {
        declared,
        hint: capturedOf(mapper.fn)?.result().shape,
      });
      const windowed = windowResults(plan, [value.expression]);
      return rowsFrom({ plan: windowed.plan, value: { ...value, expression: windowed.results[0] } });
    },
    (call) => {
      const ranks = windowResults(plan, [upToRow(resolveCall("dense_rank", [], linker.settings), 0)]);
      const groups = new GroupPlan({ plan: ranks.plan, key: key?.value, row }, linker);
      const partition = groups.collected(tupleOf([row, { shape: INTEGER, expression: ranks.results[0] }]));
      const through = (rows: Ranked[]): unknown[] =>
        windowViews(rows, frame).map((view, i) => Reflect.apply(mapper.fn, undefined, [rows[i][0], view]));
      const shape = declared ?? recordedShape(mapper.fn);
      const expression = call([partition], { gives: "items", shape, through });
      return rowsFromItems({ plan: groups.plan, value: { shape: arrayOf(shape), expression } });
    },
  );
}
