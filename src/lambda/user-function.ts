import { inspect } from "node:util";
import { CallSite } from "../core/call-site.js";
import { invalidArgument } from "../core/errors.js";
import type { UserFunction } from "../plan/typed-plan.js";
import { capturedOf, madeUp } from "./captured.js";
import type { Variable } from "./captured-syntax.js";
import { readVariables } from "./snapshot.js";

type Fingerprints = ReadonlyMap<string, readonly [value: unknown, measure: number]>;

const declared = new WeakMap<UserFunction, Fingerprints>();

/** A cheap sign that an object has changed. */
function measure(value: unknown): number {
  if (value instanceof Date) return value.getTime();
  return Array.isArray(value) ? value.length : value instanceof Set || value instanceof Map ? value.size : 0;
}

function fingerprints(fn: unknown): Fingerprints {
  const captured = capturedOf(fn);
  return new Map(
    [...(captured ? readVariables(captured) : [])].map(([name, value]) => [name, [value, measure(value)]]),
  );
}

/** A function that the user's code is passing to the method `role` now. */
export function userFunction(fn: unknown, role: string, owner?: object): UserFunction {
  if (typeof fn !== "function") throw invalidArgument(`${role}() takes a function, not ${inspect(fn, { depth: 0 })}.`);
  const user: UserFunction = { kind: "UserFunction", fn: fn as UserFunction["fn"], role, owner, site: new CallSite() };
  declared.set(user, fingerprints(fn));
  return user;
}

/** The captured variables that have changed since the function was passed. */
export function changedVariables(user: UserFunction): string[] {
  const now = fingerprints(user.fn);
  return [...(declared.get(user) ?? [])]
    .filter(([name, before]) => before.some((part, i) => !Object.is(part, now.get(name)?.[i])))
    .map(([name]) => name);
}

/** A getter as a function of its object. */
export function readerOf(getter: () => unknown): UserFunction {
  return { ...userFunction(getter, "getter"), takesThis: true };
}

/** `(pair) => pair[index]`, with its tree. */
export function itemReader<V>(index: number): (pair: readonly unknown[]) => V {
  const read = (pair: readonly unknown[]): V => pair[index] as V;
  const pair = (): Variable => ({ kind: "Variable", name: "pair" });
  const value = { kind: "Member", object: pair(), key: { kind: "Literal", value: index }, optional: false } as const;
  const body = [{ kind: "Return", value }] as const;
  madeUp(
    new CallSite().place ?? "reduceByKey",
    { kind: "Function", arrow: true, parameters: [{ target: pair() }], body },
    read,
  );
  return read;
}
