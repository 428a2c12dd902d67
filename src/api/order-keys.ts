import { inspect } from "node:util";
import { invalidArgument } from "../core/errors.js";
import { userFunction } from "../lambda/user-function.js";
import type { OrderKey } from "../plan/typed-plan.js";

/** Keys to sort by, the most important first. Each is ascending unless `"desc"` follows it. */
export type Ordering<T> = readonly [
  key: (row: T) => unknown,
  ...rest: (((row: T) => unknown) | "asc" | "desc" | undefined)[],
];

export function orderKeysOf(ordering: readonly unknown[], role: string): OrderKey[] {
  return ordering.flatMap((key, i) => {
    if (typeof key === "function") return [{ key: userFunction(key, role), descending: ordering[i + 1] === "desc" }];
    if (typeof ordering[i - 1] === "function" && (key === "asc" || key === "desc" || key === undefined)) return [];
    throw invalidArgument(
      `${role} takes functions, each of which "asc" or "desc" may follow, not ${inspect(key, { depth: 0 })}.`,
    );
  });
}
