import { FiresteelError } from "../core/errors.js";
import type { LambdaReport, Linker } from "../lambda/linker.js";
import type { Expression } from "../plan/expression.js";
import { containing } from "../plan/expression-tree.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import { childrenOf, expressionsOf } from "../plan/plan-tree.js";
import { labelOf, NOT_EXACT, type Obstacle } from "./javascript/obstacle.js";

/** What a lambda was lowered to: an expression, a value with its shape, or a plan whose last two steps compute it. */
function expressionsIn(lowered: unknown): readonly Expression[] {
  const { plan, value, expression } = Object(lowered) as {
    plan?: LogicalPlan;
    value?: unknown;
    expression?: Expression;
  };
  if (plan === undefined) return lowered === undefined ? [] : [expression ?? (lowered as Expression)];
  return [...expressionsIn(value), ...[plan, ...childrenOf(plan)].flatMap(expressionsOf)];
}

/** The lambda that an obstacle came from. The optimizer may have copied its node, so a likeness must do. */
export function culpritOf({ node }: Obstacle, linker: Linker): LambdaReport | undefined {
  const { reports } = linker;
  if (node !== undefined && "label" in node) {
    const named = reports.find(({ place }) => node.label.endsWith(place));
    if (named !== undefined) return named;
  }
  const sameIn = (keys: readonly string[]) =>
    containing((other) => keys.every((key) => Reflect.get(other, key) === Reflect.get(Object(node), key)));
  for (const isIn of [sameIn(["args", "name"]), sameIn(["kind", "name", "data"])]) {
    const found = reports.find(({ user }) => expressionsIn(linker.lowered.get(user)).some(isIn));
    if (found !== undefined) return found;
  }
  return reports.find(({ tier }) => tier !== "translated");
}

export const reasonOf = (obstacle: Obstacle, report: LambdaReport | undefined): string =>
  report?.reason === undefined ? obstacle.message : `it is not translated: ${report.reason}`;

/** `rule` says why it cannot run here instead. */
export function notOnSpark(obstacle: Obstacle, linker: Linker, rule: string): FiresteelError {
  const report = culpritOf(obstacle, linker);
  const subject = report === undefined ? "This query" : `${report.place}  this ${report.role}`;
  const wayOut = report?.wayOut ?? "Write that part with a Column or SQL, which has Spark's meaning.";
  return new FiresteelError(
    "FIRESTEEL_LAMBDA_NOT_REMOTE",
    `${subject} cannot run on Spark: ${reasonOf(obstacle, report)}.\n  ${rule}\n  ${wayOut}`,
  );
}

export const isInexact = (error: unknown): error is FiresteelError =>
  error instanceof FiresteelError && error.code === NOT_EXACT;

/** `error`, with the lambdas that may have raised it if it is about a value that Spark has no exact answer for. */
export function withCulprits(error: unknown, linker: Linker): unknown {
  if (!isInexact(error)) return error;
  const isNamed = containing((node) => node.kind === "Call" && error.detail.includes(labelOf(node)));
  const places = linker.reports
    .filter(({ user }) => expressionsIn(linker.lowered.get(user)).some(isNamed))
    .map(({ place }) => place);
  return new FiresteelError(
    NOT_EXACT,
    `${places.join(" or ")}  ${error.detail}\n  Filter such values out first. ${ONLY_AT_THE_END}`,
  );
}

export const ONLY_AT_THE_END =
  "Only the last steps of a query can run here, on its result. Move this one after any join, group or sort, and out of a write, view or cache.";
