import type { CacheSlot } from "../analyzer/context.js";
import { CallSite } from "../core/call-site.js";
import { releaseCache } from "../execution/cache.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";

/** The plans that are cached. They can be listed, and yet one that nobody can reach any more frees its rows. */
export class CacheSlots extends WeakMap<ParsedPlan, CacheSlot> {
  private readonly sites = new Map<WeakRef<ParsedPlan>, string | undefined>();

  override set(plan: ParsedPlan, slot: CacheSlot): this {
    if (!this.has(plan)) {
      this.prune();
      this.sites.set(new WeakRef(plan), new CallSite().place);
    }
    if (this.get(plan) !== slot) this.release(plan);
    return super.set(plan, slot);
  }

  override delete(plan: ParsedPlan): boolean {
    this.release(plan);
    return super.delete(plan);
  }

  /** Each with the place where it was cached. */
  list(): { plan: ParsedPlan; slot: CacheSlot; place: string | undefined }[] {
    this.prune();
    return [...this.sites].map(([reference, place]) => {
      const plan = reference.deref() as ParsedPlan;
      return { plan, slot: this.get(plan) as CacheSlot, place };
    });
  }

  private release(plan: ParsedPlan): void {
    const table = this.get(plan)?.filled?.table;
    if (table !== undefined) releaseCache(table);
  }

  private prune(): void {
    for (const reference of this.sites.keys()) {
      const plan = reference.deref();
      if (plan === undefined || !this.has(plan)) this.sites.delete(reference);
    }
  }
}
