import { INT } from "../core/data-types.js";
import { lambda, named } from "./build-expression.js";
import type {
  AggregateCall,
  Attribute,
  Expression,
  FrameEdge,
  Lambda,
  Named,
  SortKey,
  WindowCall,
} from "./expression.js";
import { ExpressionIds } from "./expression-ids.js";
import { hasWindow, isConstant, referencesOf } from "./expression-properties.js";
import { bottomUp, replacing } from "./expression-tree.js";
import type { LogicalPlan, Window } from "./logical-plan.js";

/** The rows that a window call sees from each row. */
export interface Windowing {
  readonly partitionKeys: readonly Expression[];
  readonly order: readonly SortKey[];
  readonly start: FrameEdge;
  readonly end: FrameEdge;
  /** For each edge that is a `limit`, the furthest value of the one sort key that is in the frame. */
  readonly limits: readonly Expression[];
  readonly finish?: Lambda;
}

/** `call` names an accumulator, or a window operation such as `row_number`. */
export function windowCall(
  call: AggregateCall,
  { partitionKeys, order, start, end, limits, finish }: Windowing,
): WindowCall {
  return {
    ...call,
    kind: "WindowCall",
    type: (finish ?? call).type,
    nullable: (finish ?? call).nullable,
    finish,
    args: [...call.args, ...partitionKeys, ...order.map(({ expression }) => expression), ...limits],
    partitionKeyCount: partitionKeys.length,
    directions: order.map(({ descending, nullsFirst }) => ({ descending, nullsFirst })),
    start,
    end,
  };
}

/** An aggregate function's expression, with each of its accumulators over a window. */
export function overWindow(aggregate: Expression, windowing: Windowing): Expression {
  const calls = new Map<AggregateCall, Attribute>();
  const body = replacing((e) =>
    e.kind === "AggregateCall" ? calls.set(e, named(e.name, e).attribute).get(e) : undefined,
  )(aggregate);
  const [[call, result] = []] = calls;
  // A state that is only a step towards the result, such as a sketch, must not be copied to every row.
  if (calls.size === 1 && call && result && body !== result && referencesOf(body).size === 1) {
    return windowCall(call, { ...windowing, finish: lambda([result], body) as Lambda });
  }
  return replacing((e) => (e.kind === "AggregateCall" ? windowCall(e, windowing) : undefined))(aggregate);
}

/** The reverse of `windowCall`. */
export function partsOfWindowCall(windowed: WindowCall): Windowing & { readonly call: AggregateCall } {
  const { partitionKeyCount, directions, start, end, finish, ...call } = windowed;
  const args = [...call.args];
  const takeLast = (count: number): Expression[] => args.splice(args.length - count);
  const limits = takeLast(Number(start === "limit") + Number(end === "limit"));
  const order = takeLast(directions.length).map((expression, i) => ({ ...directions[i], expression }));
  const partitionKeys = takeLast(partitionKeyCount);
  const { type, nullable } = finish?.parameters[0] ?? call;
  return {
    call: { ...call, kind: "AggregateCall", type, nullable, args },
    partitionKeys,
    order,
    start,
    end,
    limits,
    finish,
  };
}

/** The calls must have the same partition keys and order. */
export function window(child: LogicalPlan, calls: readonly Named<WindowCall>[]): LogicalPlan {
  if (calls.length === 0) return child;
  return { kind: "Window", output: [...child.output, ...calls.map(({ attribute }) => attribute)], child, calls };
}

/** Text that is the same for calls that have the same partition keys and order. */
export function sortingOf(call: WindowCall, ids: ExpressionIds): string {
  const { partitionKeys, order } = partsOfWindowCall(call);
  const keys = order.map((key) => [ids.of(key.expression), key.descending, key.nullsFirst]);
  return `${partitionKeys.map((key) => ids.of(key))};${keys}`;
}

export function partitionKeysOf({ calls }: Window): readonly Expression[] {
  return partsOfWindowCall(calls[0].expression).partitionKeys;
}

/** The calls of `plan` over `child`, with partitions that are also split by `keys`. */
export function partitionedBy(plan: Window, child: LogicalPlan, keys: readonly Expression[]): LogicalPlan {
  const calls = plan.calls.map(({ attribute, expression }) => {
    const parts = partsOfWindowCall(expression);
    return {
      attribute,
      expression: windowCall(parts.call, { ...parts, partitionKeys: [...keys, ...parts.partitionKeys] }),
    };
  });
  return window(child, calls);
}

/** Moves a function of a collected list, as in `size(collect_set(x) OVER w)`, into the call, so no row holds the list. */
const finishedInFrames = bottomUp((e) => {
  const [list, ...others] = e.args;
  const isList = list?.kind === "WindowCall" && list.name === "collect" && list.finish === undefined;
  if (!isList || e.kind !== "Call" || e.failure !== "none" || !e.deterministic || !others.every(isConstant)) return e;
  const parts = partsOfWindowCall(list);
  return overWindow({ ...e, args: [parts.call, ...others] }, parts);
});

/** Computes the window calls in `expressions` over `child`, and gives the expressions in terms of that plan's output. */
export function windowResults(
  child: LogicalPlan,
  expressions: readonly Expression[],
): { plan: LogicalPlan; results: readonly Expression[] } {
  if (!expressions.some(hasWindow)) return { plan: child, results: expressions };
  const ids = new ExpressionIds();
  const calls = new Map<number, Named<WindowCall>>();
  const innermost = replacing((expression) => {
    if (expression.kind !== "WindowCall" || expression.args.some(hasWindow)) return undefined;
    const id = ids.of(expression);
    if (!calls.has(id)) calls.set(id, named(expression.name, expression));
    return calls.get(id)?.attribute;
  });
  const results = expressions.map(finishedInFrames).map(innermost);
  const sorts = new Map<string, Named<WindowCall>[]>();
  for (const call of calls.values()) {
    const sort = sortingOf(call.expression, ids);
    sorts.set(sort, [...(sorts.get(sort) ?? []), call]);
  }
  return windowResults([...sorts.values()].reduce(window, child), results);
}

/** `child` with a last column that numbers from 1, in `order`, the rows that have the same `partitionKeys`. */
export function numbered(
  child: LogicalPlan,
  partitionKeys: readonly Expression[],
  order: readonly SortKey[],
): LogicalPlan {
  const call: AggregateCall = {
    kind: "AggregateCall",
    name: "row_number",
    type: INT,
    nullable: false,
    args: [],
    distinct: false,
    filtered: false,
  };
  return window(child, [
    named(call.name, windowCall(call, { partitionKeys, order, start: "partition", end: 0, limits: [] })),
  ]);
}
