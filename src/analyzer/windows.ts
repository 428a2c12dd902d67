import { isOrderable, typeSql } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import { isGroupingFunction } from "../functions/aggregates/grouping.js";
import { isAggregateFunction } from "../functions/registry.js";
import { isWindowFunction } from "../functions/windows/index.js";
import type { AggregateCall, Expression } from "../plan/expression.js";
import type { ParsedCall, ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedFrame, ParsedOver, ParsedWindow } from "../plan/parsed-window.js";
import { printDirection } from "../plan/print-expression.js";
import { overWindow } from "../plan/windows.js";
import type { Environment } from "./environment.js";
import type { ExpressionResolver } from "./expressions.js";
import type { Resolved } from "./resolved.js";
import { type Frame, resolveFrame } from "./window-frames.js";

const WHOLE_PARTITION: ParsedFrame = { unit: "ROWS", start: "UNBOUNDED PRECEDING", end: "UNBOUNDED FOLLOWING" };
const UP_TO_LAST_PEER: ParsedFrame = { unit: "RANGE", start: "UNBOUNDED PRECEDING", end: "CURRENT ROW" };
const UP_TO_THIS_ROW: ParsedFrame = { ...UP_TO_LAST_PEER, unit: "ROWS" };

/** These sort their values themselves, as does any other function but `mode` that is given WITHIN GROUP. */
const ORDERED_AGGREGATES = ["median", "percentile_cont", "percentile_disc"];

export function resolveOver(node: ParsedOver, resolver: ExpressionResolver, environment: Environment): Resolved {
  const window = definitionOf(node.window, environment);
  const child = windowable(node.child, resolver);
  const name = child.name.toLowerCase();
  const call = resolver.calls.plainCall(child);
  const partitionKeys = window.partitionKeys.flatMap((key) => resolver.expand(key));
  const order = window.order.map((key) => ({ ...key, ...resolver.resolve(key.expression) }));
  for (const key of order) requireOrder(key, "DATATYPE_MISMATCH.INVALID_ORDERING_TYPE");
  for (const key of partitionKeys) requireOrder(key, "EXPRESSION_TYPE_IS_NOT_ORDERABLE");
  const frameOf = (parsed: ParsedFrame): Frame =>
    resolveFrame(parsed, order, (offset) => resolver.resolve(offset), environment.context.settings);
  const required = requiredFrame(child, call.expression);
  const frame = frameOf(window.frame ?? required ?? (order.length > 0 ? UP_TO_LAST_PEER : WHOLE_PARTITION));
  if (isWindowFunction(name) && order.length === 0) {
    throw new FiresteelError("WINDOW_FUNCTION_FRAME_NOT_ORDERED", `${call.text()} needs an ORDER BY in its window.`);
  }
  if (required !== undefined && frame.text !== frameOf(required).text) {
    throw new FiresteelError(
      "WINDOW_FUNCTION_AND_FRAME_MISMATCH",
      `${call.text()} has a frame of its own. Remove ${frame.text}.`,
    );
  }
  const sortsValues = ORDERED_AGGREGATES.includes(name) || (child.order !== undefined && name !== "mode");
  if (sortsValues && (order.length > 0 || frame.start !== "partition" || frame.end !== "partition")) {
    const detail = `${call.text()} works on whole partitions. Remove the ORDER BY and the frame from its window.`;
    throw new FiresteelError("INVALID_WINDOW_SPEC_FOR_AGGREGATION_FUNC", detail);
  }
  const windowing = { ...frame, order, partitionKeys: partitionKeys.map((key) => key.expression) };
  const clause = (words: string, texts: readonly string[]): string =>
    texts.length === 0 ? "" : `${words} ${texts.join(", ")} `;
  return {
    expression: overWindow(call.expression, windowing),
    text: () => {
      const partitions = clause(
        "PARTITION BY",
        partitionKeys.map((key) => key.text()),
      );
      const sorting = clause(
        "ORDER BY",
        order.map((key) => `${key.text()} ${printDirection(key)}`),
      );
      return `${call.text()} OVER (${partitions}${sorting}${frame.text})`;
    },
    aggregates: [call, ...partitionKeys, ...order].some((part) => part.aggregates),
  };
}

function definitionOf(window: ParsedWindow | string, { windows }: Environment): ParsedWindow {
  const definition = typeof window === "string" ? windows?.get(window) : window;
  if (definition !== undefined) return definition;
  const detail = `There is no window named ${window}. Define it with WINDOW ${window} AS (...).`;
  throw new FiresteelError("MISSING_WINDOW_SPECIFICATION", detail);
}

function windowable(child: ParsedExpression, resolver: ExpressionResolver): ParsedCall {
  const name = child.kind === "Call" ? child.name.toLowerCase() : "";
  if (child.kind !== "Call" || isGroupingFunction(name) || !(isAggregateFunction(name) || isWindowFunction(name))) {
    resolver.resolve(child);
    const detail = "OVER must come straight after a call of an aggregate or a window function.";
    throw new FiresteelError("UNSUPPORTED_EXPR_FOR_WINDOW", detail);
  }
  if (isAggregateFunction(name) && child.distinct) {
    resolver.calls.plainCall(child);
    const detail = "An aggregate over a window takes no DISTINCT. To count values, use size(collect_set(x) OVER ...).";
    throw new FiresteelError("DISTINCT_WINDOW_FUNCTION_UNSUPPORTED", detail);
  }
  if (isAggregateFunction(name) && child.filter !== undefined) {
    const detail = "An aggregate over a window takes no FILTER. Aggregate if(condition, x, NULL).";
    throw new FiresteelError("UNSUPPORTED_FEATURE.WINDOW_FUNCTION_WITH_FILTER", detail);
  }
  return child;
}

function requireOrder({ expression: { type }, text }: Resolved, code: string): void {
  if (!isOrderable(type))
    throw new FiresteelError(code, `${text()} cannot be a window's key: ${typeSql(type)} has no order.`);
}

/** The only frame that the function may have, if it is not free to have any. */
function requiredFrame({ name: spelling, args }: ParsedCall, call: Expression): ParsedFrame | undefined {
  const name = spelling.toLowerCase();
  if (!isWindowFunction(name) || name === "nth_value") return undefined;
  if (name !== "lead" && name !== "lag") return name === "cume_dist" ? UP_TO_LAST_PEER : UP_TO_THIS_ROW;
  const rows = { kind: "Literal", type: { kind: "int" }, value: (call as AggregateCall).data as number } as const;
  const bound = {
    offset: name === "lead" && args.length > 1 && args[1].kind === "Call" ? args[1] : rows,
    precedes: false,
  };
  return { unit: "ROWS", start: bound, end: bound };
}

export function misplacedWindow(): FiresteelError {
  const detail =
    "A window function can only be in a select list. Select it under a name, and use that in an outer query.";
  return new FiresteelError("UNSUPPORTED_EXPR_FOR_OPERATOR", detail);
}
