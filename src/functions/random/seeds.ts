import { randomBytes } from "node:crypto";
import { BIGINT } from "../../core/data-types.js";
import { toWide } from "../../core/wide.js";
import { literal } from "../../plan/build-expression.js";
import type { Literal } from "../../plan/expression.js";

const seeds = new WeakMap<object, Literal>();

/** A random BIGINT, which is always the same for one `source`. So a DataFrame's random rows do not vary by action. */
export function seedFor(source: object = {}): Literal {
  const seed = seeds.get(source) ?? literal(toWide(randomBytes(8).readBigInt64LE()), BIGINT);
  seeds.set(source, seed);
  return seed;
}
