import { isDeepStrictEqual } from "node:util";
import { Decimal } from "./decimal.js";
import { hidesItsState } from "./hidden-state.js";

/**
 * Equality by value of what rows hold. NaN equals itself, -0 equals 0, and `null` equals `undefined`.
 * An object that hides its state is equal only to itself, or to what its own `equals` accepts.
 */
export function sameValue(a: unknown, b: unknown): boolean {
  if (a === b || Object.is(a ?? null, b ?? null)) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b) && !(a instanceof Uint8Array && b instanceof Uint8Array)) {
    return false;
  }
  if (a instanceof Date) return Object.is(a.getTime(), (b as Date).getTime());
  if (a instanceof Decimal) return a.equals(b as Decimal);
  if (Array.isArray(a) || a instanceof Uint8Array) {
    const other = b as ArrayLike<unknown>;
    return a.length === other.length && (a as unknown[]).every((item, i) => sameValue(item, other[i]));
  }
  if (a instanceof Map) {
    const other = b as Map<unknown, unknown>;
    const matches = (entry: [unknown, unknown]): boolean =>
      other.has(entry[0]) ? sameValue(entry[1], other.get(entry[0])) : [...other].some((e) => sameValue(entry, e));
    return a.size === other.size && [...a].every(matches);
  }
  if (a instanceof Set || a instanceof RegExp) return isDeepStrictEqual(a, b);
  if (a instanceof URL) return a.href === (b as URL).href;
  if (hidesItsState(a)) return "equals" in a && typeof a.equals === "function" && a.equals(b) === true;
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].every((key) => sameValue(Reflect.get(a, key), Reflect.get(b, key)));
}
