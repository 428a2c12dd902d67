import { isNumeric, isOrderable, STRING, typeSql } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import type { Settings } from "../core/settings.js";
import { canCast } from "../functions/cast/cast-rules.js";
import { coerceTo, sessionMode } from "../functions/coercion.js";
import { resolveCall } from "../functions/registry.js";
import { and, compare, literal, TRUE } from "../plan/build-expression.js";
import type { Expression } from "../plan/expression.js";
import { hasWindow, referencesOf, referencesOfAll } from "../plan/expression-properties.js";
import { replacing } from "../plan/expression-tree.js";
import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedPivot } from "../plan/parsed-reshaping.js";
import { booleanLiteral } from "../sql/build.js";
import { group } from "./aggregates.js";
import { constantValue, isConstant } from "./constants.js";
import type { Environment } from "./environment.js";
import { ExpressionResolver } from "./expressions.js";
import { type Relation, visibleColumns } from "./relation.js";
import { nameOf, ofColumn, type Resolved } from "./resolved.js";
import { scopeOf } from "./scopes.js";

/** One value of the pivot column, in that column's type. */
interface PivotValue {
  readonly name: string;
  readonly value: Expression;
}

/**
 * As in Spark, a cell that has no rows is NULL if every aggregate gives a number or a BOOLEAN. Otherwise it is the
 * aggregate of no rows, and `first` and `last` skip NULLs.
 */
export function resolvePivot(node: ParsedPivot, input: Relation, environment: Environment): Relation {
  const { settings, pivotValuesOf } = environment.context;
  const resolver = new ExpressionResolver(scopeOf(input.columns, settings), environment);
  const column = resolver.resolve(node.column);
  if (!isOrderable(column.expression.type)) {
    const detail = `Cannot pivot on ${column.text()}: values of ${typeSql(column.expression.type)} cannot be compared.`;
    throw new FiresteelError("INCOMPARABLE_PIVOT_COLUMN", detail);
  }
  const written = node.aggregates.flatMap((item) => resolver.expand(item)).map(checkAggregate);
  const values = (node.values ?? pivotValuesOf(node)).map((value) =>
    pivotValue(resolver.resolve(value), value.kind === "Alias", column, settings),
  );
  const read = referencesOfAll([column, ...written].map(({ expression }) => expression));
  const keys =
    node.keys?.flatMap((key) => resolver.expand(key)) ??
    visibleColumns(input).flatMap((each) => (read.has(each.attribute.id) ? [] : [ofColumn(each)]));
  const spread = (
    source: Relation,
    by: readonly Resolved[],
    cell: (i: number, value: Expression) => Expression,
  ): Relation => {
    const cells = values.flatMap(({ name, value }) =>
      written.map((aggregate, i) => {
        const text = (): string => (written.length === 1 ? name : `${name}_${nameOf(aggregate)}`);
        return { expression: cell(i, value), text };
      }),
    );
    const { plan, shape, columns } = group(source, by, [...by, ...cells]);
    return { plan, shape, columns };
  };
  if (!written.every(({ expression: { type } }) => isNumeric(type) || type.kind === "boolean")) {
    const aggregates = node.aggregates.flatMap((item) => resolver.expand(skippingNulls(item)));
    return spread(input, keys, (i, value) =>
      onlyWhere(compare("<=>", column.expression, value), aggregates[i].expression),
    );
  }
  const cells = group(input, [...keys, column], [...keys, column, ...written]);
  const [label, ...totals] = cells.plan.output.slice(keys.length);
  const byKeys = cells.columns.slice(0, keys.length).map((key) => ofColumn(key));
  return spread(cells, byKeys, (i, value) =>
    resolveCall("first", [totals[i], TRUE], settings, { filter: compare("<=>", label, value) }),
  );
}

const withoutAggregates = replacing((e) => (e.kind === "AggregateCall" ? literal(null, e.type) : undefined));

function checkAggregate(item: Resolved): Resolved {
  if (referencesOf(withoutAggregates(item.expression)).size === 0 && !hasWindow(item.expression)) return item;
  const detail = `A pivot's cells are aggregates, but ${item.text()} reads a column outside an aggregate function.`;
  throw new FiresteelError("MISSING_AGGREGATION", detail);
}

function pivotValue(given: Resolved, hasAlias: boolean, column: Resolved, settings: Settings): PivotValue {
  const { expression } = given;
  const { type } = column.expression;
  if (!isConstant(expression)) {
    throw new FiresteelError("NON_LITERAL_PIVOT_VALUES", `A pivot's values are constants, unlike ${given.text()}.`);
  }
  if (!canCast(expression.type, type, sessionMode(settings))) {
    const detail = `The pivot value ${given.text()} is ${typeSql(expression.type)}, but ${column.text()} is ${typeSql(type)}.`;
    throw new FiresteelError("PIVOT_VALUE_DATA_TYPE_MISMATCH", detail);
  }
  const name = hasAlias ? nameOf(given) : String(constantValue(coerceTo(expression, STRING, settings), settings));
  const converted = coerceTo(expression, type, settings);
  return { name, value: literal(constantValue(converted, settings), converted.type) };
}

function skippingNulls(item: ParsedExpression): ParsedExpression {
  if (item.kind === "Alias") return { ...item, child: skippingNulls(item.child) };
  const takesAnEnd = item.kind === "Call" && /^(first|last)(_value)?$/i.test(item.name);
  return takesAnEnd ? { ...item, args: [item.args[0], booleanLiteral(true)] } : item;
}

function onlyWhere(condition: Expression, aggregate: Expression): Expression {
  return replacing((e) => {
    if (e.kind !== "AggregateCall") return undefined;
    const [args, own] = e.filtered ? [e.args.slice(0, -1), e.args.slice(-1)] : [e.args, []];
    return { ...e, filtered: true, args: [...args, and([condition, ...own])] };
  })(aggregate);
}
