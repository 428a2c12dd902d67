import type { Expression, SortKey } from "../plan/expression.js";

/** A call as it was written, with defaults filled in. The arguments have not been cast. */
export interface WrittenCall {
  /** The name or alias that was called, in lower case. */
  readonly name: string;
  readonly texts: readonly string[];
  readonly args: readonly Expression[];
  readonly distinct: boolean;
  /** The keys of WITHIN GROUP. */
  readonly order?: readonly WrittenKey[];
}

export interface WrittenKey extends SortKey {
  text(): string;
}

/** How Spark shows a call in a generated column name. */
export type Display = (call: WrittenCall) => string;

export const asCalled: Display = ({ name, texts, distinct }) =>
  `${name}(${distinct ? "DISTINCT " : ""}${texts.join(", ")})`;

export const inCapitals: Display = (call) => asCalled({ ...call, name: call.name.toUpperCase() });

/** Under one name, whichever alias was called. */
export function displayedAs(name: string): Display {
  return (call) => asCalled({ ...call, name });
}

/** `(a + b)`, or `(a + b + c)` grouped from the left. */
export function infix(operator: string): Display {
  return ({ texts }) => texts.reduce((left, right) => `(${left} ${operator} ${right})`);
}

/** Column names do not tell a lambda's parameters apart. */
export const LAMBDA_VARIABLE = "namedlambdavariable()";

export function lambdaText(body: string, arity: number): string {
  return `lambdafunction(${body}${`, ${LAMBDA_VARIABLE}`.repeat(arity)})`;
}

export function prefix(operator: string): Display {
  return ({ texts }) => `(${operator} ${texts[0]})`;
}

export function postfix(operator: string): Display {
  return ({ texts }) => `(${texts[0]} ${operator})`;
}
