import { named, passThrough } from "../../plan/build-expression.js";
import type { Expression, Named, WindowCall } from "../../plan/expression.js";
import { ExpressionIds } from "../../plan/expression-ids.js";
import { mapArgs } from "../../plan/expression-tree.js";
import type { Window } from "../../plan/logical-plan.js";
import { partitionKeysOf, partsOfWindowCall } from "../../plan/windows.js";
import type { JobInput } from "../job.js";
import { type Flow, flowFromJob, intoSink } from "./flow.js";

/** Threads compute the keys and arguments and split the rows by partition. Then each task has whole partitions. */
export function planWindow(plan: Window, child: Flow): Flow {
  const ids = new ExpressionIds();
  const stored = new Map<number, Named>();
  const store = (expression: Expression): Expression => {
    if (expression.kind === "Literal") return expression;
    const id = ids.of(expression);
    const item =
      stored.get(id) ?? (expression.kind === "Attribute" ? passThrough(expression) : named("value", expression));
    stored.set(id, item);
    return item.attribute;
  };
  partitionKeysOf(plan).forEach(store);
  const keyCount = stored.size;
  const passed = plan.child.output.map(store);
  const calls = plan.calls.map(({ expression }) => mapArgs(expression, store));
  const items = [...stored.values()];
  const columns = items.map(({ attribute }) => attribute);
  const { estimatedRows } = child;
  const rows = intoSink(child, {
    kind: "Collect",
    columns: items.map(({ expression }) => expression),
    partitionKeys: keyCount || undefined,
  });
  const { pipelines } = flowFromJob(rows, {
    output: columns,
    ...(keyCount === 0 ? singlePartition(calls) : { delivery: "partitions" }),
    estimatedRows,
  });
  return flowFromJob(
    { pipelines, sink: { kind: "Window", columns, passed, calls } },
    { output: plan.output, delivery: "stream", estimatedRows },
  );
}

/** A call that only counts the rows before its own can be computed for a range at a time. Others need all the rows. */
function singlePartition(calls: readonly WindowCall[]): Pick<JobInput, "delivery" | "order" | "keepsTies"> {
  const order = partsOfWindowCall(calls[0]).order.filter(({ expression }) => expression.kind !== "Literal");
  if (order.length === 0 || !calls.every(({ name }) => name === "row_number" || name === "rank"))
    return { delivery: "whole" };
  return { delivery: "ranges", order, keepsTies: calls.some(({ name }) => name === "rank") };
}
