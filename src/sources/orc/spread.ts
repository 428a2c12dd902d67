import { allocateLike } from "../../columnar/buffers.js";
import { numberVector, type Vector } from "../../columnar/vector.js";
import { internalError } from "../../core/errors.js";

/** A vector that is NULL where `gaps` is 1, and has the rows of `dense`, in order, everywhere else. */
export function spread(dense: Vector, gaps: Uint8Array): Vector {
  const { length } = gaps;
  const nulls = dense.nulls === null ? gaps : spreadValues(dense.nulls, gaps).map((isNull, i) => isNull | gaps[i]);
  switch (dense.layout) {
    case "boolean":
      return { ...dense, length, nulls, values: spreadValues(dense.values, gaps) };
    case "number":
      return numberVector(spreadValues(dense.values, gaps), nulls, dense.large && spreadLarge(dense.large, gaps));
    case "dictionary":
      return { ...dense, length, nulls, codes: spreadValues(dense.codes, gaps) };
    case "bytes":
    case "list": {
      const offsets = new Int32Array(length + 1);
      for (let i = 0, from = 0; i < length; i++) {
        from += 1 - gaps[i];
        offsets[i + 1] = dense.offsets[from];
      }
      return { ...dense, length, nulls, offsets };
    }
    case "struct":
      return { ...dense, length, nulls, children: dense.children.map((child) => spread(child, gaps)) };
    case "object":
      throw internalError("A column of JavaScript objects came from a file.");
  }
}

function spreadValues<T extends Uint8Array | Int32Array | Float64Array>(dense: T, gaps: Uint8Array): T {
  const values = allocateLike(dense, gaps.length);
  for (let i = 0, from = 0; i < gaps.length; i++) if (gaps[i] === 0) values[i] = dense[from++];
  return values;
}

function spreadLarge(dense: BigInt64Array, gaps: Uint8Array): BigInt64Array {
  const large = new BigInt64Array(2 * gaps.length);
  for (let i = 0, from = 0; i < gaps.length; i++) {
    if (gaps[i] === 1) continue;
    large[2 * i] = dense[from++];
    large[2 * i + 1] = dense[from++];
  }
  return large;
}
