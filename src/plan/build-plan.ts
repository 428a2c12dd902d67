import type { Batch } from "../columnar/vector.js";
import { type Field, field, INT, structType } from "../core/data-types.js";
import { internalError } from "../core/errors.js";
import { isLiteral, named, newAttribute } from "./build-expression.js";
import type { AggregateCall, Attribute, Expression, Named, SortKey } from "./expression.js";
import { ExpressionIds } from "./expression-ids.js";
import { replacing } from "./expression-tree.js";
import type { CachedTable, Generate, Generation, JoinHint, LogicalJoinType, LogicalPlan } from "./logical-plan.js";
import type { OpenedTable, Scan } from "./scan.js";

const positions = (items: readonly unknown[]): number[] => items.map((_, i) => i);
const attributesOf = (items: readonly Named[]): Attribute[] => items.map((item) => item.attribute);

export function fileScan(
  format: string,
  paths: readonly string[],
  table: Omit<Scan, "columns" | "filters">,
): LogicalPlan {
  const scan = { ...table, columns: positions(table.schema), filters: [] };
  // Whatever a schema says, a file may hold a NULL.
  const output = table.schema.map((column) => newAttribute({ ...column, nullable: true }));
  return { kind: "FileScan", output, format, paths, scan };
}

export function sourceScan(format: string, table: OpenedTable): LogicalPlan {
  const { schema } = table;
  const scan = { schema, columns: positions(schema), filters: [] };
  return { kind: "SourceScan", output: schema.map((column) => newAttribute(column)), format, table, scan };
}

export function localRelation(schema: readonly Field[], batches: readonly Batch[]): LogicalPlan {
  return { kind: "LocalRelation", output: schema.map(newAttribute), batches, columns: positions(schema) };
}

/** What a SELECT with no FROM reads. */
export function oneRow(): LogicalPlan {
  return localRelation([], [{ length: 1, columns: [] }]);
}

export function noRows(output: readonly Attribute[]): LogicalPlan {
  return { kind: "LocalRelation", output, batches: [], columns: positions(output) };
}

/** A read of a cached table, with new attributes that match `table.plan.output` by position. */
export function cachedRelation(table: CachedTable): LogicalPlan {
  const output = table.plan.output.map(newAttribute);
  return { kind: "CachedRelation", output, table, columns: positions(output) };
}

export function project(child: LogicalPlan, items: readonly Named[]): LogicalPlan {
  return { kind: "Project", output: attributesOf(items), child, items };
}

export function filter(child: LogicalPlan, condition: Expression): LogicalPlan {
  return isLiteral(condition, true) ? child : { kind: "Filter", output: child.output, child, condition };
}

export function generate(child: LogicalPlan, { array, element, position, outer }: Generation): Generate {
  const output = [...child.output, ...(position === undefined ? [] : [position]), element];
  return { kind: "Generate", output, child, array, element, position, outer };
}

/** A row for each element of `array`, with new attributes for the element and, if asked, its position. */
export function explode(
  child: LogicalPlan,
  array: Expression,
  { outer = false, withPosition = false }: { outer?: boolean; withPosition?: boolean } = {},
): Generate {
  const { type, nullable } = elementOf(array);
  const element = newAttribute(field("col", type, nullable || outer));
  const position = withPosition ? newAttribute(field("pos", INT, outer)) : undefined;
  return generate(child, { array, element, position, outer });
}

export function elementOf({ type }: Expression): Omit<Field, "name"> {
  if (type.kind === "array") return { type: type.element, nullable: type.containsNull };
  if (type.kind !== "map") throw internalError(`A value of type ${type.kind} has no elements.`);
  const entry = [field("key", type.key, false), field("value", type.value, type.valueContainsNull)];
  return { type: structType(entry), nullable: false };
}

export function aggregate(
  child: LogicalPlan,
  keys: readonly Named[],
  aggregates: readonly Named<AggregateCall>[],
): LogicalPlan {
  return { kind: "Aggregate", output: attributesOf([...keys, ...aggregates]), child, keys, aggregates };
}

/**
 * Groups `child` and gives `results`, which may mix keys with aggregate calls, in terms of that plan's output.
 * A column that is neither grouped nor aggregated is left as it is, for the caller to report.
 */
export function aggregateResults(
  child: LogicalPlan,
  keyExpressions: readonly Expression[],
  results: readonly Expression[],
): { plan: LogicalPlan; results: Expression[] } {
  const ids = new ExpressionIds();
  const keys = new Map<number, Named>();
  for (const key of keyExpressions) {
    if (!keys.has(ids.of(key))) keys.set(ids.of(key), named(key.kind === "Attribute" ? key.name : "key", key));
  }
  const calls = new Map<number, Named<AggregateCall>>();
  const overOutput = replacing((expression) => {
    const id = ids.of(expression);
    if (expression.kind === "AggregateCall" && !calls.has(id)) calls.set(id, named(expression.name, expression));
    return expression.kind === "Literal" ? undefined : (keys.get(id) ?? calls.get(id))?.attribute;
  });
  const rewritten = results.map(overOutput);
  return { plan: aggregate(child, [...keys.values()], [...calls.values()]), results: rewritten };
}

/** Whether the join keeps rows of that side that match nothing, with NULLs for the other side. */
export function keepsUnmatched(joinType: LogicalJoinType, side: "left" | "right"): boolean {
  return (
    joinType === side || joinType === "full" || (side === "left" && (joinType === "first" || joinType === "single"))
  );
}

/** Whether the join's result would change if that side lost rows that match nothing. */
export function needsUnmatched(joinType: LogicalJoinType, side: "left" | "right"): boolean {
  return keepsUnmatched(joinType, side) || (joinType === "anti" && side === "left");
}

export function join(
  left: LogicalPlan,
  right: LogicalPlan,
  joinType: LogicalJoinType,
  condition: Expression,
  hint?: JoinHint,
): LogicalPlan {
  const side = ({ output }: LogicalPlan, padded: boolean): readonly Attribute[] =>
    padded ? output.map((attribute) => ({ ...attribute, nullable: true })) : output;
  const output =
    joinType === "semi" || joinType === "anti"
      ? left.output
      : [...side(left, keepsUnmatched(joinType, "right")), ...side(right, keepsUnmatched(joinType, "left"))];
  return { kind: "Join", output, left, right, joinType, condition, hint };
}

export function sort(child: LogicalPlan, keys: readonly SortKey[]): LogicalPlan {
  return keys.length === 0 ? child : { kind: "Sort", output: child.output, child, keys };
}

export function limit(child: LogicalPlan, rows: number, offset = 0): LogicalPlan {
  return { kind: "Limit", output: child.output, child, rows, offset };
}

export function union(inputs: readonly LogicalPlan[]): LogicalPlan {
  const output = inputs[0].output.map((attribute, i) =>
    newAttribute({ ...attribute, nullable: inputs.some((input) => input.output[i].nullable) }),
  );
  return { kind: "Union", output, inputs };
}
