import { call, integer, lambdaOver, newVariable } from "../plans/terms.js";
import type { Term } from "../protocol/messages.js";

function childTerms(term: Term): readonly Term[] {
  const { unresolved_function, cast, lambda_function, unresolved_extract_value: extract } = term;
  const child = cast?.expr ?? lambda_function?.function ?? extract?.child;
  return unresolved_function?.arguments ?? (child === undefined ? [] : [child]);
}

/** How many of the term's nodes pass the test, counting no further than `most`. */
export function countNodes(root: Term, most: number, test: (term: Term) => boolean = () => true): number {
  let count = 0;
  for (const pending = [root]; pending.length > 0 && count < most; ) {
    const term = pending.pop() as Term;
    if (test(term)) count++;
    for (const child of childTerms(term)) pending.push(child);
  }
  return count;
}

/** Spark interprets a lambda, and compiles what has none. So repeating this many nodes is better than naming them. */
const WORTH_NAMING = 96;

/**
 * What `use` makes of a value that it may mention many times. Spark has no `let`, so a large value becomes the one item
 * of an array that is transformed. It may then be computed even if `use` has it only in a branch.
 */
export function shared(value: Term, use: (value: Term) => Term): Term {
  if (childTerms(value).length === 0) return use(value);
  const variable = newVariable();
  const body = use(variable);
  const copies = countNodes(body, WORTH_NAMING, (term) => term === variable) - 1;
  if (copies > 0 && copies * countNodes(value, WORTH_NAMING) >= WORTH_NAMING)
    return call("get", call("transform", call("array", value), lambdaOver([variable], body)), integer(0));
  Reflect.deleteProperty(variable, "unresolved_named_lambda_variable");
  Object.assign(variable, value);
  return body;
}

export function sharedAll(values: readonly Term[], use: (...values: Term[]) => Term): Term {
  const from = (named: readonly Term[]): Term =>
    named.length === values.length ? use(...named) : shared(values[named.length], (value) => from([...named, value]));
  return from([]);
}

/** A function of terms that computes each of them once. */
export function sharing<Args extends Term[]>(use: (...values: Args) => Term): (...values: Args) => Term {
  return (...values) => sharedAll(values, use as (...values: Term[]) => Term);
}
