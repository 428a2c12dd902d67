import type { Generate } from "../../plan/logical-plan.js";
import { type Flow, withStep } from "./flow.js";

export function planGenerate({ array, element, position, outer, output }: Generate, child: Flow): Flow {
  return withStep(child, { kind: "Generate", array, element, position, outer }, output);
}
