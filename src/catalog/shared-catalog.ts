import type { ParsedPlan } from "../plan/parsed-plan.js";
import type { Binding } from "./binder.js";
import type { TemporaryView } from "./session-catalog.js";

/** A temporary view, or the `keyOf` a stored table or view. */
export type CacheKey = TemporaryView | string;

/** The plans whose rows are kept in memory. */
export interface PlanCache {
  add(plan: ParsedPlan): void;
  delete(plan: ParsedPlan): void;
}

/** The names that a session has in common with those that `newSession()` makes from it. */
export class SharedCatalog {
  readonly globalViews = new Map<string, TemporaryView>();
  /** For each thing that CACHE TABLE named, the plan that its readers share. */
  private readonly cached = new Map<CacheKey, Binding>();

  constructor(private readonly plans: PlanCache) {}

  cache(key: CacheKey, binding: Binding): void {
    this.cached.set(key, binding);
    this.plans.add(binding.plan);
  }

  isCached(key: CacheKey): boolean {
    return this.cached.has(key);
  }

  /** What CACHE TABLE named to have this plan cached. */
  keyOf(plan: ParsedPlan): CacheKey | undefined {
    return [...this.cached].find(([, binding]) => binding.plan === plan)?.[0];
  }

  uncache(key: CacheKey): void {
    const binding = this.cached.get(key);
    if (binding !== undefined) this.plans.delete(binding.plan);
    this.cached.delete(key);
  }

  uncacheAll(): void {
    for (const key of this.cached.keys()) this.uncache(key);
  }

  /** The binding to use in place of `fresh`. If a definition has changed, the cache starts again from `fresh`. */
  withCache(key: CacheKey, fresh: Binding): Binding {
    const known = this.cached.get(key);
    if (known === undefined) return fresh;
    const { sources } = fresh;
    if (known.sources.size === sources.size && [...sources].every((source) => known.sources.has(source))) return known;
    this.uncache(key);
    this.cache(key, fresh);
    return fresh;
  }
}
