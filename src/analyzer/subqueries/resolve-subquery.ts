import { BOOLEAN, isOrderable, typeSql } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { Settings } from "../../core/settings.js";
import { coerceTo, commonType, isAtomic } from "../../functions/coercion.js";
import { resolveCall } from "../../functions/registry.js";
import { named } from "../../plan/build-expression.js";
import { project } from "../../plan/build-plan.js";
import type { Expression, Subquery } from "../../plan/expression.js";
import { hasAggregate } from "../../plan/expression-properties.js";
import type { LogicalPlan } from "../../plan/logical-plan.js";
import type { ParsedExpression, ParsedSubquery } from "../../plan/parsed-expression.js";
import { isVolatilePlan } from "../../plan/plan-properties.js";
import { childrenOf, expressionsOf } from "../../plan/plan-tree.js";
import { isCorrelated, outerReferencesOf } from "../decorrelate/outer-references.js";
import type { Environment } from "../environment.js";
import type { ExpressionResolver } from "../expressions.js";
import { visiblePlan } from "../relation.js";
import type { Resolved } from "../resolved.js";
import type { OuterScope } from "./outer-scope.js";

const SPELLINGS = { scalar: "scalarsubquery", exists: "exists", in: "listquery" } as const;

export function resolveSubquery(
  node: ParsedSubquery,
  resolver: ExpressionResolver,
  outer: OuterScope,
  environment: Environment,
): Resolved {
  const { form, span } = node;
  const items = itemsOf(node.value).flatMap((item) => resolver.expand(item));
  const written = visiblePlan(environment.resolve(node.query, { ...environment, outer }));
  if (form === "scalar" && written.output.length !== 1) {
    throw new FiresteelError(
      "INVALID_SUBQUERY_EXPRESSION.SCALAR_SUBQUERY_RETURN_MORE_THAN_ONE_OUTPUT_COLUMN",
      `A subquery that stands for one value has ${written.output.length} columns. Select one, or put them in a struct.`,
    );
  }
  const compared =
    node.value &&
    comparable(
      items.map((item) => item.expression),
      written,
      environment.context.settings,
    );
  const { plan, values } = outer.close(compared?.plan ?? written);
  const args = [...values.values(), ...(compared?.values ?? [])];
  const source = span?.text.slice(span.start, span.end);
  const expression: Subquery = {
    kind: "Subquery",
    type: form === "scalar" ? plan.output[0].type : BOOLEAN,
    nullable: form !== "exists",
    args,
    form,
    plan,
    references: [...outerReferencesOf(plan).values()],
    deterministic: !isVolatilePlan(plan),
    // Each ? is another parameter.
    identity: identityIn(environment, source === undefined || source.includes("?") ? node : normalized(source)),
    span,
  };
  const call = (): string => `${SPELLINGS[form]}(${usedNames(written).join(", ")})`;
  return {
    expression,
    text: () => (form !== "in" ? call() : `(${textBeforeIn(items)} IN (${call()}))`),
    aggregates: items.some((item) => item.aggregates) || args.some(hasAggregate),
  };
}

const identities = new WeakMap<object, Map<unknown, object>>();

/** The same text means the same only where tables and parameters do: under one WITH definition, or in one statement. */
function identityIn({ commonTables, statement, context }: Environment, written: unknown): object {
  const scope = commonTables ?? statement ?? context;
  const known = identities.get(scope) ?? new Map<unknown, object>();
  const identity = known.get(written) ?? {};
  identities.set(scope, known.set(written, identity));
  return identity;
}

/** Case and layout do not change what a query means, unless it quotes something or has a comment. */
function normalized(source: string): string {
  return /['"`]|--/.test(source) ? source : source.toLowerCase().replace(/\s+/g, " ");
}

/** The items of `(a, b)` or `struct(a, b)`, or else the one value. */
function itemsOf(value: ParsedExpression | undefined): readonly ParsedExpression[] {
  if (value?.kind === "Tuple") return value.items;
  if (value?.kind === "Call" && value.name === "struct") return value.args;
  return value === undefined ? [] : [value];
}

function textBeforeIn(items: readonly Resolved[]): string {
  if (items.length === 1) return items[0].text();
  const label = ({ name, expression, text }: Resolved, i: number): string =>
    name ?? (expression.kind === "Literal" ? text() : `_${i}`);
  return `named_struct(${items.map((item, i) => `'${label(item, i)}', ${item.text()}`).join(", ")})`;
}

/** Casts the values and the subquery's columns to the types in which they are compared. */
function comparable(
  items: readonly Expression[],
  plan: LogicalPlan,
  settings: Settings,
): { values: Expression[]; plan: LogicalPlan } {
  if (items.length !== plan.output.length) {
    throw new FiresteelError(
      "DATATYPE_MISMATCH.IN_SUBQUERY_LENGTH_MISMATCH",
      `IN has ${items.length} values on its left, and its subquery ${plan.output.length} columns. Give the same number.`,
    );
  }
  const pairs = items.map((item, i) => {
    const pair = [item, plan.output[i]];
    const [a, b] = pair.map(({ type }) => type);
    const type = commonType([a, b], settings);
    if (type !== undefined && isOrderable(type)) return pair.map((side) => coerceTo(side, type, settings));
    if (a.kind === b.kind && !isAtomic(a)) return resolveCall("=", pair, settings).args;
    throw new FiresteelError(
      "DATATYPE_MISMATCH.IN_SUBQUERY_DATA_TYPE_MISMATCH",
      `IN cannot compare ${typeSql(a)} with column ${i + 1} of its subquery, which is ${typeSql(b)}. Cast one.`,
    );
  });
  const columns = pairs.map(([, column], i) => named(plan.output[i].name, column));
  return { values: pairs.map(([item]) => item), plan: project(plan, columns) };
}

/** The name in each use of an outer column, from the top of the plan down. */
function usedNames(root: LogicalPlan): string[] {
  const seen = new Set<Expression>();
  const see = (expression: Expression): void => {
    if (!seen.has(expression)) seen.add(expression) && expression.args.forEach(see);
  };
  const visit = (plan: LogicalPlan): void => {
    expressionsOf(plan).forEach(see);
    childrenOf(plan).filter(isCorrelated).forEach(visit);
  };
  visit(root);
  return [...seen].flatMap((expression) => (expression.kind === "OuterReference" ? [expression.name] : []));
}
