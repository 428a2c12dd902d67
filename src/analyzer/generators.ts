import type { StructType } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import { isGenerator } from "../functions/generators/index.js";
import { isSparkFunction } from "../functions/spark-names.js";
import { getField } from "../plan/build-expression.js";
import type { ParsedCall, ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedLateralView } from "../plan/parsed-reshaping.js";
import { withNames } from "./column-operators.js";
import { type Environment, placed } from "./environment.js";
import { ExpressionResolver } from "./expressions.js";
import { projection } from "./projection.js";
import type { Relation } from "./relation.js";
import { ofColumn, type Resolved } from "./resolved.js";
import { scopeOf } from "./scopes.js";

const ALIAS_MISMATCH = "UDTF_ALIAS_NUMBER_MISMATCH";

export function misplacedGenerator(isInSelectList: boolean): FiresteelError {
  return new FiresteelError(
    `UNSUPPORTED_GENERATOR.${isInSelectList ? "NESTED_IN_EXPRESSIONS" : "OUTSIDE_SELECT"}`,
    "A generator such as explode must be a whole item of a select list, or be in FROM. Name its columns there, and use those.",
  );
}

/** The columns of an item of a select list, if it calls a generator. */
export function generatorItems(
  node: ParsedExpression,
  resolver: ExpressionResolver,
  environment: Environment,
): Resolved[] | undefined {
  let call = node;
  while (call.kind === "Alias" || call.kind === "MultiAlias") call = call.child;
  if (call.kind !== "Call" || !isGenerator(call.name.toLowerCase())) return undefined;
  try {
    const columns = generatorColumns(call, resolver);
    if (node.kind === "Alias") return withNames(columns, [node.name], ALIAS_MISMATCH);
    return node.kind === "MultiAlias" ? withNames(columns, node.names, ALIAS_MISMATCH) : columns;
  } catch (error) {
    throw placed(error, environment.site, node.span);
  }
}

function generatorColumns(call: ParsedCall, resolver: ExpressionResolver): Resolved[] {
  const { expression, aggregates } = resolver.calls.plainCall(call);
  return (expression.type as StructType).fields.map(({ name }, i) => ({
    expression: getField(expression, i),
    text: () => name,
    name,
    aggregates,
  }));
}

/** The columns of a generator that is called in FROM. */
export function generatorTable(call: ParsedCall, input: Relation, environment: Environment): Resolved[] {
  const scope = scopeOf(input.columns, environment.context.settings);
  const columns = generatorColumns(call, new ExpressionResolver(scope, environment));
  if (!columns.some(({ aggregates }) => aggregates)) return columns;
  const detail = `In FROM, ${call.name} cannot take an aggregate function. Compute that in a subquery.`;
  throw new FiresteelError("UNSUPPORTED_EXPR_FOR_OPERATOR", detail);
}

export function resolveLateralView(node: ParsedLateralView, input: Relation, environment: Environment): Relation {
  const { name } = node.call;
  if (!isGenerator(name)) {
    const code = isSparkFunction(name) ? "UNSUPPORTED_GENERATOR.NOT_GENERATOR" : "ROUTINE_NOT_FOUND";
    throw new FiresteelError(code, `LATERAL VIEW takes a generator such as explode, not ${name}.`);
  }
  // A generator with no outer form always gives a row.
  const call = node.outer && isGenerator(`${name}_outer`) ? { ...node.call, name: `${name}_outer` } : node.call;
  const added = generatorTable(call, input, environment);
  const { plan, shape, columns } = projection(input.plan, [
    ...input.columns.map((column) => ofColumn(column)),
    ...(node.columns === undefined ? added : withNames(added, node.columns, ALIAS_MISMATCH)),
  ]);
  const ofView = columns.slice(input.columns.length).map((column) => ({ ...column, qualifier: [node.name] }));
  return { plan, shape, columns: [...input.columns, ...ofView] };
}
