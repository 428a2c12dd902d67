import { FiresteelError } from "../core/errors.js";
import { didYouMean } from "../core/near-matches.js";
import type { Settings } from "../core/settings.js";
import { ROW_SHAPE } from "../core/shape.js";
import { resolveCall } from "../functions/registry.js";
import { and, named, passThrough, TRUE } from "../plan/build-expression.js";
import { join, project } from "../plan/build-plan.js";
import type { Expression } from "../plan/expression.js";
import { isVolatile } from "../plan/expression-properties.js";
import type { JoinType, LogicalPlan } from "../plan/logical-plan.js";
import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedJoin } from "../plan/parsed-plan.js";
import { lateralJoin } from "./decorrelate/lateral-join.js";
import { type Environment, placed } from "./environment.js";
import { ExpressionResolver } from "./expressions.js";
import { hinted } from "./hints.js";
import { withinLimits } from "./limits.js";
import { columnsNamed, findColumn, quoted } from "./lookup.js";
import { type Column, newColumn, type Relation, requireEncoded, visibleColumns } from "./relation.js";
import { asCondition } from "./resolved.js";
import { scopeOf } from "./scopes.js";
import { OuterScope } from "./subqueries/outer-scope.js";
import { checkCorrelatedSides, checkLateralDeterminism, UNSUPPORTED_SUBQUERY } from "./subqueries/restrictions.js";

export function resolveJoin(node: ParsedJoin, environment: Environment): Relation {
  const { using, joinType } = node;
  const left = environment.resolve(node.left, environment);
  if (node.lateral) return resolveLateralJoin(node, left, environment);
  const right = environment.resolve(node.right, environment);
  checkCorrelatedSides(joinType, left.plan, right.plan);
  if (using !== undefined) {
    const names = using === "natural" ? sharedNames(left, right) : using;
    return joinUsing(left, right, joinType, names, environment.context.settings);
  }
  const shared = node.left === node.right ? selfJoinKey(node.condition) : undefined;
  if (shared !== undefined) {
    const pair = [keyColumn(left, shared.name, "left").attribute, keyColumn(right, shared.name, "right").attribute];
    return joinOn(left, right, joinType, resolveCall(shared.operator, pair, environment.context.settings));
  }
  const columns = [...left.columns, ...right.columns];
  return joinOn(left, right, joinType, node.condition ? resolveCondition(node.condition, columns, environment) : TRUE);
}

function resolveLateralJoin(node: ParsedJoin, left: Relation, environment: Environment): Relation {
  const { settings } = environment.context;
  const outer = new OuterScope(scopeOf(left.columns, settings), settings, environment.outer?.depth ?? 0);
  const right = environment.resolve(node.right, { ...environment, outer });
  const dependent = outer.close(right.plan);
  checkLateralDeterminism(left.plan, right.plan);
  const columns = [...left.columns, ...right.columns];
  const condition = node.condition ? resolveCondition(node.condition, columns, environment, true) : TRUE;
  return joinedAs(withinLimits(lateralJoin(left.plan, dependent, node.joinType === "left", condition)), columns);
}

/** As in Spark, `df.join(df, df.col("k").equalTo(df.col("k")))` compares one side with the other. */
function selfJoinKey(condition: ParsedExpression | undefined): { operator: string; name: string } | undefined {
  if (condition?.kind !== "Call" || (condition.name !== "=" && condition.name !== "<=>")) return undefined;
  const [a, b] = condition.args.map((arg) =>
    arg.kind === "Name" && arg.origin && arg.parts.length === 1 ? arg.parts[0] : undefined,
  );
  return a !== undefined && a === b ? { operator: condition.name, name: a } : undefined;
}

function resolveCondition(
  node: ParsedExpression,
  columns: readonly Column[],
  environment: Environment,
  isLateral = false,
): Expression {
  try {
    const condition = new ExpressionResolver(scopeOf(columns, environment.context.settings), environment).resolve(node);
    if (condition.aggregates) {
      throw new FiresteelError(
        "UNSUPPORTED_EXPR_FOR_OPERATOR",
        "A join's condition cannot call an aggregate function. Aggregate first.",
      );
    }
    if (isVolatile(condition.expression)) {
      throw new FiresteelError(
        isLateral
          ? `${UNSUPPORTED_SUBQUERY}.LATERAL_JOIN_CONDITION_NON_DETERMINISTIC`
          : "INVALID_NON_DETERMINISTIC_EXPRESSIONS",
        "A join's condition cannot be random. Compute the value as a column first.",
      );
    }
    return asCondition(condition, "JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE");
  } catch (error) {
    throw placed(error, environment.site, node.span);
  }
}

function joinOn(left: Relation, right: Relation, joinType: JoinType, condition: Expression): Relation {
  return joinedAs(hinted(join(left.plan, right.plan, joinType, condition)), [...left.columns, ...right.columns]);
}

function joinedAs(plan: LogicalPlan, inputs: readonly Column[]): Relation {
  const output = new Map(plan.output.map((attribute) => [attribute.id, attribute]));
  const columns = inputs.flatMap((column) => {
    const attribute = output.get(column.attribute.id);
    return attribute === undefined ? [] : [{ ...column, attribute }];
  });
  return { plan, shape: ROW_SHAPE, columns };
}

function sharedNames(left: Relation, right: Relation): string[] {
  const others = visibleColumns(right);
  return visibleColumns(left)
    .map(({ attribute }) => attribute.name)
    .filter((name) => columnsNamed(others, name).length > 0);
}

function keyColumn({ columns }: Relation, name: string, side: "left" | "right"): Column {
  const column = findColumn(columns, { kind: "Name", parts: [name] })?.column;
  if (column === undefined) {
    for (const { attribute } of columns) requireEncoded(attribute);
    const hint = didYouMean(
      name,
      columns.map(({ attribute }) => attribute.name),
    );
    throw new FiresteelError(
      "UNRESOLVED_USING_COLUMN_FOR_JOIN",
      `The ${side} side of the join has no column ${quoted([name])}.${hint}`,
    );
  }
  requireEncoded(column.attribute);
  return column;
}

/** Each key comes once, before the other columns. The copies that it stands for stay, hidden. */
function joinUsing(
  left: Relation,
  right: Relation,
  joinType: JoinType,
  names: readonly string[],
  settings: Settings,
): Relation {
  const pairs = names.map((name) => [
    keyColumn(left, name, "left").attribute,
    keyColumn(right, name, "right").attribute,
  ]);
  const joined = joinOn(left, right, joinType, and(pairs.map((pair) => resolveCall("=", pair, settings))));
  const byId = new Map(joined.columns.map((column) => [column.attribute.id, column]));
  const after = ({ id }: { id: number }): Column => byId.get(id) as Column;
  const merged = (joinType === "full" ? pairs : []).map((pair) =>
    named(
      pair[0].name,
      resolveCall(
        "coalesce",
        pair.map((key) => after(key).attribute),
        settings,
      ),
    ),
  );
  const keys = pairs.map((pair, i) =>
    joinType === "full" ? newColumn(merged[i].attribute) : after(pair[joinType === "right" ? 1 : 0]),
  );
  const paired = new Set(pairs.flat().map(({ id }) => id));
  const others = joined.columns
    .filter((column) => !keys.includes(column))
    .map((column) => (paired.has(column.attribute.id) ? { ...column, hidden: true } : column));
  const plan =
    merged.length === 0 ? joined.plan : project(joined.plan, [...merged, ...joined.plan.output.map(passThrough)]);
  return { plan, shape: ROW_SHAPE, columns: [...new Set(keys), ...others] };
}
