import { FiresteelError } from "../../core/errors.js";
import type { Summary } from "../accumulators/summary.js";
import { readSketch, writeSketch } from "./hll-format.js";
import { HllSketch } from "./hll-sketch.js";

export const DEFAULT_LG_K = 12;

/** The sketch of a group's values. */
export function sketchOfValues(lgK: number): Summary {
  const sketch = new HllSketch(lgK);
  return {
    add: (value: Parameters<HllSketch["add"]>[0]) => sketch.add(value),
    merge: (saved: Uint8Array) => sketch.addAll(readSketch(saved)),
    save: () => writeSketch(sketch),
  };
}

export function checkSameSize(a: HllSketch, b: HllSketch): void {
  if (a.lgK === b.lgK) return;
  const detail = `One sketch has lgConfigK ${a.lgK} and another ${b.lgK}. Pass true as the last argument to join them.`;
  throw new FiresteelError("HLL_UNION_DIFFERENT_LG_K", detail);
}

/** The union of a group's sketches. */
export function unionOfSketches(mixesSizes: boolean): Summary {
  let union: HllSketch | undefined;
  const add = (sketch: HllSketch): void => {
    union ??= new HllSketch(sketch.lgK);
    if (!mixesSizes) checkSameSize(union, sketch);
    union.addAll(sketch);
  };
  return {
    add: (bytes: Uint8Array) => add(readSketch(bytes)),
    merge: (saved: Uint8Array) => {
      // A task that met no sketch gives an empty one of the default size, which must not clash with the others.
      const sketch = readSketch(saved);
      if (sketch.lgK !== DEFAULT_LG_K || sketch.estimate() > 0) add(sketch);
    },
    save: () => writeSketch(union ?? new HllSketch(DEFAULT_LG_K)),
  };
}
