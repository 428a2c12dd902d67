import type { Settings } from "../core/settings.js";
import type { Shape } from "../core/shape.js";
import type { Linker } from "../lambda/linker.js";
import type { CachedTable, LogicalPlan } from "../plan/logical-plan.js";
import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedPlan, ParsedRead } from "../plan/parsed-plan.js";
import type { ParsedPivot } from "../plan/parsed-reshaping.js";
import type { OpenedTable, Scan } from "../plan/scan.js";
import type { Udf } from "../plan/typed-plan.js";
import type { Relation } from "./relation.js";

/** A resolved plan and how JavaScript sees its rows. */
export interface Analyzed {
  readonly plan: LogicalPlan;
  readonly shape: Shape;
}

/** Made empty by `cache()`, and filled by the first analysis that meets it. Later ones reuse what that found. */
export interface CacheSlot {
  filled?: { readonly table: CachedTable; readonly shape: Shape };
}

/** What one analysis knows. Files were listed and closures read before it began, so it never waits. */
export interface AnalysisContext {
  readonly settings: Settings;
  readonly linker: Linker;
  /** The registered functions, for expressions that are in no statement. */
  readonly functions: ReadonlyMap<string, Udf>;
  tableOf(read: ParsedRead): Omit<Scan, "columns" | "filters"> | OpenedTable;
  /** For a pivot that lists no values. */
  pivotValuesOf(pivot: ParsedPivot): readonly ParsedExpression[];
  cacheOf(plan: ParsedPlan): CacheSlot | undefined;
  /** What stands for a plan that another engine computes. */
  givenFor?(plan: ParsedPlan): Relation | undefined;
}
