import { FiresteelError } from "../core/errors.js";
import { resolveCall, resolveInternalCall } from "../functions/registry.js";
import {
  coalesce,
  compare,
  getField,
  ifElse,
  literal,
  makeStruct,
  named,
  passThrough,
  TRUE,
} from "../plan/build-expression.js";
import { explode, filter, project } from "../plan/build-plan.js";
import type { AggregateCall, Expression, FrameEdge } from "../plan/expression.js";
import { ExpressionIds } from "../plan/expression-ids.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import type { ParsedCall, ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import { type ParsedPart, partsOf } from "../plan/parsed-tree.js";
import { windowCall, windowResults } from "../plan/windows.js";
import { itemAt } from "./aggregates.js";
import type { Environment } from "./environment.js";
import { sameName } from "./lookup.js";
import { resolveItems } from "./projection.js";
import { newColumn, type Relation } from "./relation.js";
import { ofColumn } from "./resolved.js";

type Holder = Extract<ParsedPlan, { kind: "Select" | "WithColumns" | "Aggregate" }>;

export function isTimeWindow(part: ParsedPart): part is ParsedCall {
  return part.kind === "Call" && /^(session_)?window$/i.test(part.name);
}

/**
 * Computes over `input`, the child of `node`, the `window` or `session_window` that `node` calls, if any.
 * In the environment that this gives, those calls stand for that column. An aggregate can also name it.
 */
export function withTimeWindow(node: Holder, input: Relation, environment: Environment): [Relation, Environment] {
  const calls = partsOf(node, (part) => part === node.child || part.kind === "Subquery").filter(isTimeWindow);
  if (calls.length === 0) return [input, environment];
  const name = calls[0].name.toLowerCase();
  const resolve = (nodes: readonly ParsedExpression[]): Expression[] =>
    resolveItems(nodes, input, environment).map(({ expression }) => expression);
  const own = onlyOne(
    calls.map((call) => resolveInternalCall(call.name.toLowerCase(), resolve(call.args), environment.context.settings)),
  );
  const { plan, window } =
    name === "session_window" && node.kind === "Aggregate"
      ? mergeSessions(windowed(input.plan, own).plan, own, resolve(otherKeys(node, environment)), environment)
      : windowed(input.plan, own);
  const computed = named(name, window);
  const column = newColumn(computed.attribute);
  const others = input.columns.filter(({ attribute }) => !sameName(attribute.name, name));
  return [
    {
      ...input,
      plan: project(plan, [...input.plan.output.map(passThrough), computed]),
      columns: node.kind === "Aggregate" ? [...others, column] : input.columns,
    },
    { ...environment, timeWindows: new Map(calls.map((call) => [call, ofColumn(column)])) },
  ];
}

function onlyOne(windows: readonly Expression[]): Expression {
  const ids = new ExpressionIds();
  if (windows.every((window) => ids.of(window) === ids.of(windows[0]))) return windows[0];
  const detail = "One step can have only one time window. Compute the other in a step of its own.";
  throw new FiresteelError("FIRESTEEL_MULTIPLE_TIME_WINDOWS", detail);
}

/** A row with no time, or whose session would be empty, is dropped. */
function windowed(child: LogicalPlan, own: Expression): { plan: LogicalPlan; window: Expression } {
  if (own.type.kind !== "array") {
    return { plan: filter(child, compare("<", getField(own, 0), getField(own, 1))), window: own };
  }
  const plan = explode(child, own);
  return { plan, window: plan.element };
}

function otherKeys(
  { keys, items }: Extract<Holder, { kind: "Aggregate" }>,
  environment: Environment,
): ParsedExpression[] {
  return keys
    .map((key) => (key.kind === "Ordinal" ? itemAt(key, items, "GROUP", environment) : key))
    .filter((key) => !isTimeWindow(key.kind === "Alias" ? key.child : key));
}

/** In order of time, a row opens a session if those of all the rows before it have ended. */
function mergeSessions(
  child: LogicalPlan,
  own: Expression,
  keys: readonly Expression[],
  { context: { settings } }: Environment,
): { plan: LogicalPlan; window: Expression } {
  const [time, end] = [getField(own, 0), getField(own, 1)];
  const greatest = (value: Expression, partitionKeys: readonly Expression[], last: FrameEdge): Expression => {
    const order = last === "partition" ? [] : [{ expression: time, descending: false, nullsFirst: true }];
    const call = resolveCall("max", [value], settings) as AggregateCall;
    return windowCall(call, { partitionKeys, order, start: "partition", end: last, limits: [] });
  };
  const opens = coalesce([compare(">", time, greatest(end, keys, -1)), TRUE]);
  const start = greatest(ifElse(opens, time, literal(null, time.type)), keys, "peers");
  const session = makeStruct(["start", "end"], [start, greatest(end, [...keys, start], "partition")]);
  const { plan, results } = windowResults(child, [session]);
  return { plan, window: results[0] };
}
