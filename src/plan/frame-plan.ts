import type { Field } from "../core/data-types.js";
import type { JoinStrategy } from "./logical-plan.js";
import type { ParsedExpression } from "./parsed-expression.js";
import type { ParsedUnary } from "./parsed-plan.js";

/** The DataFrame steps whose meaning depends on their input's columns, or that have no operator of their own. */
export type FramePlan =
  ParsedDropMissing | ParsedFillMissing | ParsedReplace | ParsedSummary | ParsedSample | ParsedRepartition | ParsedTo;

/** Keeps the rows in which enough of `columns`, or of all columns, are neither NULL nor NaN. */
export interface ParsedDropMissing extends ParsedUnary {
  readonly kind: "DropMissing";
  readonly columns?: readonly ParsedExpression[];
  readonly minPresent: number | "all";
}

/** A fill with no `columns` is for all. With `anyType` it is cast to each; otherwise it skips those of another kind. */
export interface ParsedFillMissing extends ParsedUnary {
  readonly kind: "FillMissing";
  readonly fills: readonly { readonly columns?: readonly ParsedExpression[]; readonly filler: ParsedExpression }[];
  readonly anyType: boolean;
}

/** Applies to those of `columns` that are of the same kind as the values to replace. */
export interface ParsedReplace extends ParsedUnary {
  readonly kind: "Replace";
  readonly columns: readonly ParsedExpression[];
  readonly pairs: readonly (readonly [from: ParsedExpression, to: ParsedExpression])[];
}

/** A row for each statistic, and a column for each numeric or string column. */
export interface ParsedSummary extends ParsedUnary {
  readonly kind: "Summary";
  readonly statistics: readonly string[];
}

/** Keeps the rows whose draw is from `lower` up to `upper`. With replacement, `upper` is the mean number of copies. */
export interface ParsedSample extends ParsedUnary {
  readonly kind: "Sample";
  readonly lower: number;
  readonly upper: number;
  readonly seed: number;
  readonly withReplacement?: boolean;
}

/** Changes no row. A write takes its number of files from it. */
export interface ParsedRepartition extends ParsedUnary {
  readonly kind: "Repartition";
  readonly count?: number;
  readonly keys: readonly ParsedExpression[];
  /** Whether `count` is only a maximum, as for `coalesce`. */
  readonly onlyMerges?: boolean;
}

/** Changes no row. It says how to run the first join that these rows go into. */
export interface ParsedHint extends ParsedUnary {
  readonly kind: "Hint";
  readonly strategy: JoinStrategy;
}

/** The columns of `schema`, found by name and cast. */
export interface ParsedTo extends ParsedUnary {
  readonly kind: "To";
  readonly schema: readonly Field[];
}

/** A seed for a sample that was given none. It is drawn once, so every action sees the same rows. */
export function randomSeed(): number {
  return Math.floor(Math.random() * 2 ** 31);
}
