import { FiresteelError } from "../core/errors.js";
import type { Settings } from "../core/settings.js";
import type { Shape } from "../core/shape.js";
import { builtinPath } from "../functions/javascript/builtins.js";
import type { Expression } from "../plan/expression.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import type { ParsedPart } from "../plan/parsed-tree.js";
import type { UserFunction } from "../plan/typed-plan.js";
import { hasBuildStep, placeOf } from "./captured.js";
import type { Lowered } from "./lowered.js";
import { inlinedCall, opaqueCall, type PlainUse } from "./plain-tiers.js";
import { type LinkedFunction, Snapshot } from "./snapshot.js";
import { NO_TREE_WAY_OUT, translate, withoutTree } from "./translate/functions.js";
import type { Machine } from "./translate/machine.js";
import { childShapes } from "./translate/shapes.js";
import { orFall, Untranslatable } from "./untranslatable.js";
import { changedVariables } from "./user-function.js";

export type Tier = "translated" | "inlined" | "opaque";

/** What a lambda becomes. One that aggregates becomes a plan, whose result is `value` or else its columns. */
export type Translation = Expression | Lowered | { readonly plan: LogicalPlan; readonly value?: Lowered };

/** How one lambda runs. */
export interface LambdaReport {
  readonly place: string;
  readonly role: string;
  readonly tier: Tier;
  /** Why it is not in a higher tier, as a clause. */
  readonly reason?: string;
  /** What would have it translated, as a sentence. */
  readonly wayOut?: string;
  readonly user: UserFunction;
  readonly translation?: Translation;
}

const NO_BUILD_STEP = "Run with `firesteel run`, or see docs/build-step.md for your build tool.";

let hasWarnedOfBuildStep = false;

/** The lambdas of one action: what they captured when it started, and the tier that each gets. */
export class Linker {
  readonly snapshot = new Snapshot();
  /** What `lower` gave for each function. */
  readonly lowered = new Map<UserFunction, unknown>();
  private readonly byFunction = new Map<UserFunction, LambdaReport>();
  private readonly changed = new Map<UserFunction, readonly string[]>();

  constructor(
    parts: readonly ParsedPart[],
    readonly settings: Settings,
    private readonly warn: (topic: string, message: string) => void,
  ) {
    const functions = parts.filter((part) => part.kind === "UserFunction");
    for (const user of functions) {
      this.snapshot.take([user.fn, user.owner]);
      this.changed.set(user, changedVariables(user));
    }
    if (functions.length === 0) return;
    for (const part of parts) if ("shape" in part && part.shape !== undefined) this.takeClasses(part.shape);
  }

  get reports(): readonly LambdaReport[] {
    return [...this.byFunction.values()];
  }

  placeOf({ fn, site }: UserFunction): string {
    const captured = this.snapshot.linked(fn)?.captured;
    return captured === undefined ? (site.place ?? "an unknown place") : placeOf(captured);
  }

  /** What `work` makes of the function, or why it cannot be translated. Nothing is reported. */
  attempt<T>(user: UserFunction, work: (m: Machine) => T): T | Untranslatable {
    if (!this.settings.translateLambdas) return new Untranslatable("firesteel.lambdas.translate is off", "Turn it on.");
    const linked: LinkedFunction | undefined =
      this.snapshot.linked(user.fn) ?? (builtinPath(user.fn) ? withoutTree(this.placeOf(user)) : undefined);
    if (linked !== undefined) return orFall(() => translate(linked, this.snapshot, this.settings, work));
    if (!hasBuildStep() || this.isUnbuilt(user)) return new Untranslatable("there is no build step", NO_BUILD_STEP);
    return new Untranslatable("the build step has not seen it, or it is asynchronous or a generator", NO_TREE_WAY_OUT);
  }

  /** The function in the highest tier that can run it. `plain` gets a call of it as it is, in one of the lower two. */
  lower<T extends Translation>(
    user: UserFunction,
    translated: (m: Machine) => T,
    plain: (call: (args: readonly Lowered[], use: PlainUse) => Expression) => T,
  ): T {
    const result = this.attempt(user, translated);
    if (!(result instanceof Untranslatable)) {
      this.report(user, "translated");
      this.lowered.set(user, result);
      const report = this.byFunction.get(user);
      if (report !== undefined) this.byFunction.set(user, { ...report, translation: result });
      return result;
    }
    return plain((args, use) => {
      const call = { user, args, use, place: this.placeOf(user), snapshot: this.snapshot };
      const isKnown = this.settings.translateLambdas && this.snapshot.linked(user.fn) !== undefined;
      const inlined = isKnown ? orFall(() => inlinedCall(call)) : undefined;
      const isOpaque = inlined === undefined || inlined instanceof Untranslatable;
      this.report(
        user,
        isOpaque ? "opaque" : "inlined",
        result,
        inlined instanceof Untranslatable ? inlined : undefined,
      );
      const expression = isOpaque ? opaqueCall(call) : inlined;
      this.lowered.set(user, expression);
      return expression;
    });
  }

  /** Notes the tier of a function. `fall` is why it was not translated, and `deeper` why it was not inlined. */
  report(user: UserFunction, tier: Tier, fall?: Untranslatable, deeper?: Untranslatable): void {
    if (user.isOurs) return;
    const { role } = user;
    const place = this.placeOf(user);
    const located = (cause: Untranslatable): string =>
      cause.reason + (cause.place && cause.place !== place ? `, at ${cause.place}` : "");
    const reason = fall && [...new Set([fall, deeper].flatMap((cause) => (cause ? [located(cause)] : [])))].join("; ");
    if (fall !== undefined && this.settings.strictLambdas) {
      const detail = `${place}  this ${role} is not translated, and would be ${tier}: ${reason}.\n  ${fall.wayOut}`;
      throw new FiresteelError("FIRESTEEL_LAMBDA_NOT_TRANSLATED", detail);
    }
    this.byFunction.set(user, { place, role, tier, reason, wayOut: fall?.wayOut, user });
    if (fall?.wayOut === NO_BUILD_STEP && !hasWarnedOfBuildStep) {
      hasWarnedOfBuildStep = true;
      this.warn(
        "build step",
        `there is no build step, so lambdas run as plain functions, which is slower. ${NO_BUILD_STEP}`,
      );
    }
    for (const name of tier === "opaque" ? [] : (this.changed.get(user) ?? [])) {
      this.warn(
        `${place} ${name}`,
        `${place}  \`${name}\` has changed since this ${role} was declared. Its new value is used.`,
      );
    }
  }

  /** A library may have been through the build step and the program not. Its anonymous functions then have no trees. */
  private isUnbuilt({ fn }: UserFunction): boolean {
    const isLambda = fn.name === "" && Object.getPrototypeOf(fn) === Function.prototype;
    return isLambda && [...this.changed.keys()].every((user) => this.snapshot.linked(user.fn) === undefined);
  }

  private takeClasses(shape: Shape): void {
    if (shape.kind === "object" && shape.prototype !== undefined) this.snapshot.takePrototype(shape.prototype);
    for (const child of childShapes(shape)) this.takeClasses(child);
  }
}
