import { vectorOf } from "../../columnar/builders.js";
import { BIGINT, DOUBLE, field } from "../../core/data-types.js";
import type { Settings } from "../../core/settings.js";
import { resolveCall } from "../../functions/registry.js";
import { and, compare, literal, named, passThrough } from "../../plan/build-expression.js";
import { filter, join, localRelation, project } from "../../plan/build-plan.js";
import type { ParsedSample } from "../../plan/frame-plan.js";
import type { Relation } from "../relation.js";

/** Each row draws one number from 0 up to 1, so samples with one seed and ranges that do not overlap share no row. */
export function resolveSample(node: ParsedSample, input: Relation, settings: Settings): Relation {
  const item = named("draw", resolveCall("rand", [literal(node.seed, BIGINT)], settings));
  const drawn = project(input.plan, [...input.plan.output.map(passThrough), item]);
  const draw = item.attribute;
  if (!node.withReplacement) {
    const bounds = [compare(">=", draw, literal(node.lower, DOUBLE)), compare("<", draw, literal(node.upper, DOUBLE))];
    return { ...input, plan: filter(drawn, and(bounds)) };
  }
  // A row gets a copy for each step of the distribution that its draw has reached.
  const steps = poissonSteps(node.upper);
  const copies = localRelation(
    [field("step", DOUBLE, false)],
    [{ length: steps.length, columns: [vectorOf(DOUBLE, steps)] }],
  );
  const plan = join(drawn, copies, "inner", compare(">=", draw, copies.output[0]));
  return { plan, shape: input.shape, columns: input.columns };
}

/** The chances of at most 0, 1, 2... copies, until more are too unlikely to matter. */
function poissonSteps(mean: number): number[] {
  const steps: number[] = [];
  let logChance = -mean;
  for (let total = 0; steps.length < mean || logChance > Math.log(1e-12); logChance += Math.log(mean / steps.length)) {
    total += Math.exp(logChance);
    steps.push(total);
  }
  return steps;
}
