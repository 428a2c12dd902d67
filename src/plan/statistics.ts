import { type Datum, datumIdentity } from "../core/datum.js";
import type { Attribute, Check, Expression } from "./expression.js";

/** Estimates for one column. They steer the choice of a plan, and never decide an answer. */
export interface ColumnStatistics {
  /** The number of different values other than NULL. */
  readonly distinct?: number;
  /** The share of rows that are NULL. */
  readonly nullShare?: number;
  /** For a type that is held as a number: the least and greatest datum. */
  readonly min?: number;
  readonly max?: number;
}

/** With what is certain: the tests that every value passes. */
export interface StoredStatistics extends ColumnStatistics {
  readonly passes?: Readonly<Record<Check["test"], boolean>>;
}

/** What ANALYZE TABLE found. It is stored in the catalog. */
export interface Analysis {
  /** A digest of the names, sizes and times of the files. The rest holds only while they have that digest. */
  readonly files: string;
  readonly bytes: number;
  readonly rows?: number;
  readonly columns: readonly AnalyzedColumn[];
}

export interface AnalyzedColumn extends ColumnStatistics {
  readonly name: string;
  /** As `typeName` gives it. */
  readonly type: string;
  /** What DESCRIBE shows, under Spark's names. */
  readonly shown: Readonly<Record<string, string | null>>;
}

/** What is known of the rows that a leaf of a plan reads. */
export interface TableStatistics {
  readonly rows: number;
  column(attribute: Attribute): ColumnStatistics;
  /** True only if it is certain that every value of the column passes. */
  passes(test: Check["test"], attribute: Attribute): boolean;
  /** Tries a condition on a sample of the rows. */
  sample?(condition: Expression): { readonly tried: number; readonly passed: number } | undefined;
}

/** The statistics of a column that is in several parts, each with its number of rows. */
export function mergeStatistics(parts: readonly (readonly [rows: number, StoredStatistics])[]): StoredStatistics {
  const fold = (key: "distinct" | "min" | "max", pick: (a: number, b: number) => number): number | undefined => {
    const values = parts.map(([, part]) => part[key]);
    return values.length === 0 || values.includes(undefined)
      ? undefined
      : (values as number[]).reduce((a, b) => pick(a, b));
  };
  const rows = parts.reduce((sum, [count]) => sum + count, 0);
  const nulls = parts.reduce((sum, [count, { nullShare = 0 }]) => sum + count * nullShare, 0);
  const allPass = (test: Check["test"]): boolean => parts.every(([, { passes }]) => passes?.[test] === true);
  return {
    distinct: fold("distinct", Math.max),
    nullShare: nulls / Math.max(1, rows),
    min: fold("min", Math.min),
    max: fold("max", Math.max),
    passes: { notNull: allPass("notNull"), safeInteger: allPass("safeInteger") },
  };
}

/** The statistics of a column that has just these values. */
export function statisticsOfValues(values: readonly Datum[]): StoredStatistics {
  const present = values.filter((value) => value !== null);
  const numbers = present.map(positionOf).filter((value) => value !== undefined);
  const [min, max] = [Math.min, Math.max].map((pick) =>
    numbers.length === 0 ? undefined : numbers.reduce((a, b) => pick(a, b)),
  );
  return {
    distinct: new Set(present.map(datumIdentity)).size,
    nullShare: 1 - present.length / Math.max(1, values.length),
    min,
    max,
    passes: { notNull: present.length === values.length, safeInteger: present.every(Number.isSafeInteger) },
  };
}

/** Where a datum is on the number line, if it is. */
export function positionOf(datum: Datum | undefined): number | undefined {
  return typeof datum === "bigint" || Number.isFinite(datum) ? Number(datum) : undefined;
}
