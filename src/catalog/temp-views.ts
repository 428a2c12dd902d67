import { FiresteelError } from "../core/errors.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";

/** A session's temporary views. Names ignore case. */
export class TempViews {
  private readonly plans = new Map<string, ParsedPlan>();

  get names(): string[] {
    return [...this.plans.keys()];
  }

  get(name: string): ParsedPlan | undefined {
    return this.plans.get(name.toLowerCase());
  }

  create(name: string, plan: ParsedPlan, replaces: boolean): void {
    if (!replaces && this.get(name) !== undefined) {
      const detail = `The temporary view \`${name}\` exists already. Choose another name, or replace it.`;
      throw new FiresteelError("TEMP_TABLE_OR_VIEW_ALREADY_EXISTS", detail);
    }
    this.plans.set(name.toLowerCase(), plan);
  }

  /** False if there was no such view. */
  drop(name: string): boolean {
    return this.plans.delete(name.toLowerCase());
  }
}
