import type { Generate } from "../../plan/logical-plan.js";
import { type Flow, withStep } from "./flow.js";

/** With no statistics, an array is taken to have this many elements. */
const ARRAY_LENGTH = 4;

export function planGenerate({ array, element, position, outer, output }: Generate, child: Flow): Flow {
  const flow = withStep(child, { kind: "Generate", array, element, position, outer }, output);
  return { ...flow, estimatedRows: child.estimatedRows * ARRAY_LENGTH };
}
