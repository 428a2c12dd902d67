import { type Field, isNumeric, structType } from "../../core/data-types.js";
import { internalError, notImplemented } from "../../core/errors.js";
import type { JoinType } from "../../plan/logical-plan.js";
import type { ParsedExpression, ParsedLiteral } from "../../plan/parsed-expression.js";
import type { ParsedAggregate, ParsedPlan } from "../../plan/parsed-plan.js";
import type { ParsedPivot } from "../../plan/parsed-reshaping.js";
import type { Message, Relation, Term } from "../protocol/messages.js";
import { typeMessage } from "../protocol/types.js";
import { orderOf, type TermScope, termOf } from "./parsed-terms.js";
import { call, column, identifier } from "./terms.js";

export const JOIN_TYPES: Readonly<Record<JoinType, Message<"Join">["join_type"]>> = {
  inner: "inner",
  left: "left_outer",
  right: "right_outer",
  full: "full_outer",
  semi: "semi",
  anti: "anti",
};

const MAX_INT = 2 ** 31 - 1;

export function limited(source: Relation, rows: number, offset: number): Relation {
  if (offset > MAX_INT) throw notImplemented(`an offset beyond ${MAX_INT} on Spark`);
  if (Number.isFinite(rows) && rows > MAX_INT) throw notImplemented(`a limit beyond ${MAX_INT} on Spark`);
  const input = offset > 0 ? { offset: { input: source, offset } } : source;
  return Number.isFinite(rows) ? { limit: { input, limit: rows } } : input;
}

/** Whether `untypedRelation` needs the columns of the node's input. */
export function needsFields(node: ParsedPlan): boolean {
  return (node.kind === "Aggregate" ? node.items : node.kind === "Pivot" ? node.aggregates : []).some(
    (item) => item.kind === "Star" && item.ofEachNumber !== undefined,
  );
}

/** A step of the DataFrame API as the relation that Spark's own clients send for it. */
export function untypedRelation(
  node: ParsedPlan,
  [input, right]: readonly Relation[],
  scope: TermScope,
  fields: readonly Field[] = [],
): Relation {
  const of = (expression: ParsedExpression): Term => termOf(expression, scope);
  const constant = (expression: ParsedExpression): Message<"Literal"> => of(expression).literal ?? refuseComputed();
  const number = (expression?: ParsedExpression): number | undefined =>
    expression && Number((expression as ParsedLiteral).value);
  switch (node.kind) {
    case "Range":
      return { range: { start: node.start, end: node.start + node.step * node.count, step: node.step } };
    case "Table":
      return { read: { named_table: { unparsed_identifier: identifier(node.name) } } };
    case "Select":
      return { project: { input, expressions: node.items.map(of) } };
    case "WithColumns":
      return {
        with_columns: { input, aliases: node.columns.map(([name, value]) => ({ expr: of(value), name: [name] })) },
      };
    case "Drop": {
      const column_names = node.columns.filter((each) => typeof each === "string");
      return {
        drop: { input, column_names, columns: node.columns.filter((each) => typeof each !== "string").map(of) },
      };
    }
    case "Rename":
      return {
        with_columns_renamed: {
          input,
          renames: node.names.map(([col_name, new_col_name]) => ({ col_name, new_col_name })),
        },
      };
    case "ToDataFrame":
      return node.names === undefined
        ? { project: { input, expressions: [{ unresolved_star: {} }] } }
        : { to_df: { input, column_names: node.names } };
    case "To":
      return { to_schema: { input, schema: typeMessage(structType(node.schema)) } };
    case "TableAlias":
      return { subquery_alias: { input, alias: node.name } };
    case "Filter":
      return { filter: { input, condition: of(node.condition) } };
    case "Sort":
      return { sort: { input, order: orderOf(node.keys, scope), is_global: true } };
    case "Limit":
      return limited(input, number(node.rows) ?? Number.POSITIVE_INFINITY, number(node.offset) ?? 0);
    case "Distinct":
      return { deduplicate: { input, column_names: node.columns, all_columns_as_keys: node.columns === undefined } };
    case "Aggregate":
    case "Pivot":
      return { aggregate: { input, ...grouping(node, of, constant, fields) } };
    case "Unpivot": {
      const values = node.groups && { values: node.groups.map((group) => of(group.values[0])) };
      const names = { variable_column_name: node.labelName, value_column_name: node.valueNames[0] };
      return { unpivot: { input, ids: node.ids?.map(of), values, ...names } };
    }
    case "Join": {
      const join = {
        left: input,
        right,
        join_type: JOIN_TYPES[node.joinType],
        join_condition: node.condition && of(node.condition),
      };
      return node.lateral
        ? { lateral_join: join }
        : { join: { ...join, using_columns: node.using as string[] | undefined } };
    }
    case "SetOperation": {
      const byName = node.byName && { by_name: true, allow_missing_columns: node.byName.allowsMissing };
      return {
        set_op: { left_input: input, right_input: right, set_op_type: node.operation, is_all: node.all, ...byName },
      };
    }
    case "DropMissing":
      if (node.columns?.length === 0)
        return {
          filter: { input, condition: { literal: { boolean: node.minPresent === "all" || node.minPresent <= 0 } } },
        };
      return {
        drop_na: {
          input,
          cols: namesOf(node.columns),
          min_non_nulls: node.minPresent === "all" ? undefined : node.minPresent,
        },
      };
    case "FillMissing": {
      const fills = node.fills.filter(({ columns }) => columns?.length !== 0);
      if (fills.length === 0) return input;
      // Spark takes one value with one column as a fill by type, so a fill by name is said twice.
      const said = node.anyType && fills.length === 1 ? [fills[0], fills[0]] : fills;
      const values = said.map(({ filler }) => widened(constant(filler)));
      return { fill_na: { input, cols: said.flatMap(({ columns }) => namesOf(columns)), values } };
    }
    case "Replace": {
      const side = (value: ParsedExpression): Message<"Literal"> => widened(constant(value), "double");
      const replacements = node.pairs.map(([from, to]) => ({ old_value: side(from), new_value: side(to) }));
      return { replace: { input, cols: namesOf(node.columns), replacements } };
    }
    case "Summary":
      return { summary: { input, statistics: node.statistics } };
    case "Sample": {
      const { lower, upper, seed, withReplacement } = node;
      // Only randomSplit leaves `withReplacement` out. Its parts must see the rows in one order.
      const manner = { with_replacement: withReplacement, deterministic_order: withReplacement === undefined };
      return { sample: { input, lower_bound: lower, upper_bound: upper, seed, ...manner } };
    }
    case "Hint":
      return { hint: { input, name: node.strategy } };
    case "Repartition":
      if (node.keys.length === 0 && node.count !== undefined)
        return { repartition: { input, num_partitions: node.count, shuffle: !node.onlyMerges } };
      return { repartition_by_expression: { input, partition_exprs: node.keys.map(of), num_partitions: node.count } };
    case "Failure":
      throw node.error();
    default:
      throw internalError(`A ${node.kind} step cannot be sent to Spark.`);
  }
}

function refuseComputed(): never {
  throw notImplemented("a computed pivot value on Spark", "Give plain values.");
}

/** Spark's fills and replacements take no INT. */
function widened(value: Message<"Literal">, to: "long" | "double" = "long"): Message<"Literal"> {
  return value.integer === undefined ? value : { [to]: value.integer };
}

function namesOf(columns: readonly ParsedExpression[] = []): string[] {
  return columns.map((each) => (each.kind === "Name" ? identifier(each.parts) : "*"));
}

function grouping(
  node: ParsedAggregate | ParsedPivot,
  of: (expression: ParsedExpression) => Term,
  constant: (expression: ParsedExpression) => Message<"Literal">,
  fields: readonly Field[],
): Message<"Aggregate"> {
  const { keys = [] } = node;
  const aggregates = (node.kind === "Pivot" ? node.aggregates : node.items.slice(keys.length)).flatMap((item) => {
    const name = item.kind === "Star" ? item.ofEachNumber : undefined;
    return name === undefined
      ? of(item)
      : fields.filter(({ type }) => isNumeric(type)).map((field) => call(name, column(field.name)));
  });
  const common = { grouping_expressions: keys.map(of), aggregate_expressions: aggregates };
  if (node.kind === "Pivot")
    return { ...common, group_type: "pivot", pivot: { col: of(node.column), values: node.values?.map(constant) } };
  if (node.sets === undefined) return { ...common, group_type: "groupby" };
  return {
    ...common,
    group_type: "grouping_sets",
    grouping_sets: node.sets.map((set) => ({ grouping_set: set.map(of) })),
  };
}
