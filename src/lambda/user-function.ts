import { inspect } from "node:util";
import { CallSite } from "../core/call-site.js";
import { invalidArgument } from "../core/errors.js";
import type { UserFunction } from "../plan/typed-plan.js";
import { capturedOf } from "./captured.js";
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
