import { BIGINT } from "../../core/data-types.js";
import type { Fold, FoldStep } from "../../functions/javascript/fold.js";
import { newAttribute } from "../../plan/build-expression.js";
import type { AggregateCall, Attribute, FrameEdge, WindowCall } from "../../plan/expression.js";
import type { Aggregate, Window } from "../../plan/logical-plan.js";
import { partsOfWindowCall } from "../../plan/windows.js";
import { lower } from "../javascript/lower.js";
import { Obstacle } from "../javascript/obstacle.js";
import { shared } from "../javascript/sharing.js";
import { sql } from "../javascript/template.js";
import type { Message, Relation, Term } from "../protocol/messages.js";
import { as, projected, reference } from "./attributes.js";
import { call, callOn, cast, integer, lambda, sortOrder } from "./terms.js";

/** A call of an accumulator as Spark's aggregates. `over` puts each in its window, if there is one. */
function accumulated(node: AggregateCall, over = (aggregate: Term): Term => aggregate): Term {
  const { name, data, distinct } = node;
  const args = node.args.map((arg) => lower(arg));
  const [value, other] = args;
  if (node.filtered) throw new Obstacle(node, "it has a FILTER");
  switch (name) {
    case "count":
      return over(callOn(name, args.length === 0 ? [integer(1)] : args, distinct));
    case "sum":
    case "min":
    case "max":
    case "row_number":
    case "rank":
    case "dense_rank":
      return over(callOn(data === "try" ? `try_${name}` : name, args, distinct));
    case "first":
    case "last":
      return over(call(name, value, sql`TRUE`));
    case "collect":
      return distinct ? sql`array_distinct(${over(call("collect_set", value))})` : over(call("collect_list", value));
    case "extreme_by":
      return over(
        call(data === "<=" ? "min_by" : "max_by", sql`named_struct('value', ${value}, 'key', ${other})`, other),
      );
    case "lead":
      return over(call((data as number) < 0 ? "lag" : "lead", value, integer(Math.abs(data as number)), other));
    // Only a sample's variance is ever asked of them.
    case "moments":
      return over(call("var_samp", value));
    case "fold":
      return folded(over(call("collect_list", value)), node, data as Fold);
    default:
      throw new Obstacle(node, `it aggregates with ${name}`);
  }
}

/** NULL for no items. */
function folded(list: Term, { type }: AggregateCall, { start, add }: Pick<Fold, "start" | "add">): Term {
  const step = ({ state, item, next }: FoldStep): Term =>
    lambda((total, each) => {
      const variables = new Map([
        [state.id, total],
        [item.id, each],
      ]);
      return cast(lower(next, { variables }), type);
    });
  return shared(list, (items) => {
    const [rest, first] = start ? [items, lower(start)] : [sql`slice(${items}, 2, size(${items}))`, sql`${items}[0]`];
    return sql`CASE WHEN size(${items}) > 0 THEN aggregate(${rest}, ${cast(first, type)}, ${step(add)}) END`;
  });
}

function grouped(input: Relation, keys: readonly Attribute[], aggregates: readonly Term[]): Relation {
  const aggregate_expressions = keys.length + aggregates.length > 0 ? aggregates : [sql`count(1)`];
  return {
    aggregate: { input, group_type: "groupby", grouping_expressions: keys.map(reference), aggregate_expressions },
  };
}

export function aggregateRelation({ child, keys, aggregates }: Aggregate, source: Relation): Relation {
  const names = keys.map(({ attribute }) => attribute);
  const added = keys.filter(({ attribute }) => !child.output.some(({ id }) => id === attribute.id));
  const columns = [...child.output.map(reference), ...added.map((key) => as(lower(key.expression), key.attribute))];
  if (aggregates.length === 0 || aggregates.some(({ expression }) => expression.name !== "fold")) {
    const input = added.length === 0 ? source : projected(source, columns);
    return grouped(
      input,
      names,
      aggregates.map(({ attribute, expression }) => as(accumulated(expression), attribute)),
    );
  }
  // Spark has no aggregate that takes a function. So blocks of rows are collected and folded, and then merged in order.
  const block = newAttribute({ name: "block", type: BIGINT, nullable: false });
  const partials = grouped(
    projected(source, [...columns, as(sql`monotonically_increasing_id() DIV 65536`, block)]),
    [...names, block],
    aggregates.map(({ attribute, expression }) => as(accumulated(expression), attribute)),
  );
  const merged = aggregates.map(({ attribute, expression }) => {
    const states = sql`transform(array_sort(collect_list(named_struct('block', ${reference(block)}, 'state', ${reference(attribute)})),
      (a, b) -> CAST(signum(a.block - b.block) AS INT)), each -> each.state)`;
    return as(folded(sql`array_compact(${states})`, expression, { add: (expression.data as Fold).merge }), attribute);
  });
  return grouped(partials, names, merged);
}

const NO_FRAME = new Set(["row_number", "rank", "dense_rank", "lead"]);

function boundary(edge: FrameEdge): Message<"Boundary"> {
  if (edge === "partition") return { unbounded: true };
  return typeof edge === "number" && edge !== 0 ? { value: integer(edge) } : { current_row: true };
}

function windowed(node: WindowCall): Term {
  const { call: aggregate, partitionKeys, order, start, end } = partsOfWindowCall(node);
  if (start === "limit" || end === "limit") throw new Obstacle(node, "it has a RANGE frame");
  const frame_type = start === "peers" || end === "peers" ? "range" : "row";
  const order_spec = order.map((key) => sortOrder(lower(key.expression), key));
  const needsOrder = NO_FRAME.has(node.name) || start !== "partition" || end !== "partition";
  const window: Message<"Window"> = {
    partition_spec: partitionKeys.map((key) => lower(key)),
    order_spec:
      order.length === 0 && needsOrder ? [sortOrder(sql`TRUE`, { descending: false, nullsFirst: true })] : order_spec,
    frame_spec: NO_FRAME.has(node.name) ? undefined : { frame_type, lower: boundary(start), upper: boundary(end) },
  };
  // Spark has no DISTINCT in a window.
  if (aggregate.distinct && node.name === "count") {
    const values = accumulated({ ...aggregate, name: "collect" }, (window_function) => ({
      window: { ...window, window_function },
    }));
    return sql`CAST(size(${values}) AS BIGINT)`;
  }
  return accumulated(aggregate, (window_function) => ({ window: { ...window, window_function } }));
}

export function windowRelation({ child, calls }: Window, input: Relation): Relation {
  const passed = child.output.map(reference);
  const raw = projected(input, [
    ...passed,
    ...calls.map(({ attribute, expression }) => as(windowed(expression), attribute)),
  ]);
  if (calls.every(({ expression }) => expression.finish === undefined)) return raw;
  const finished = calls.map(({ attribute, expression: { finish } }) => {
    if (finish === undefined) return reference(attribute);
    return as(
      lower(finish.args[0], { variables: new Map([[finish.parameters[0].id, reference(attribute)]]) }),
      attribute,
    );
  });
  return projected(raw, [...passed, ...finished]);
}
