import { inspect } from "node:util";
import { FiresteelError } from "../core/errors.js";
import type { Check } from "../plan/expression.js";

export function nullInRequiredField(path: string): Check["error"] {
  return {
    code: "NOT_NULL_ASSERT_VIOLATION",
    detail: `\`${path}\` has a missing value, but the row type does not allow one. Make the field nullable or optional, or filter those rows out first.`,
  };
}

export function unsafeInteger(path: string): Check["error"] {
  return {
    code: "CAST_OVERFLOW",
    detail: `\`${path}\` has an integer beyond 2^53, which a number cannot hold exactly. Declare it as a bigint.`,
  };
}

export function raise({ code, detail }: Check["error"]): never {
  throw new FiresteelError(code, detail);
}

/** `wanted` is a noun phrase. */
export function wrongValue(path: string, wanted: string, value: unknown): never {
  const shown = inspect(value, { depth: 1, maxStringLength: 60, maxArrayLength: 5, breakLength: Infinity });
  const wayOut = value instanceof Promise ? " Put await before it." : "";
  throw new FiresteelError("INVALID_EXTERNAL_TYPE", `\`${path}\` should be ${wanted}, but is ${shown}.${wayOut}`);
}

/** The path of a member. A whole row has the empty path. */
export function memberPath(path: string, name: string): string {
  return path === "" ? name : `${path}.${name}`;
}
