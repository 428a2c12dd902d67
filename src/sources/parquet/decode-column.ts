import { type BytesVector, dictionaryVector, listVector, structVector, type Vector } from "../../columnar/vector.js";
import { nullVector } from "../stored/conform.js";
import type { StoredValues } from "../stored/decode-wide.js";
import type { LeafBinding, StoredBinding } from "./binding.js";
import { decodeValues } from "./decode-values.js";
import { FfiArray } from "./ffi-array.js";
import { PHYSICAL } from "./metadata.js";
import { memoryOf, withWasm } from "./wasm.js";

/** Decodes one column of one row group, from the file that `loadColumnFile` made. */
export class ColumnDecoder {
  /** A chunk has one dictionary, so all its batches share this. */
  private dictionary: BytesVector | undefined;

  constructor(
    private readonly file: Uint8Array,
    private readonly binding: StoredBinding,
  ) {}

  /** `limit` rows from `offset`, as vectors of `batchSize` rows and a last one of the rest. */
  decode(range: { offset?: number; limit?: number; batchSize: number }): Vector[] {
    return withWasm((wasm) => {
      const stream = wasm.readParquet(this.file, range).intoFFI();
      try {
        const addresses = [...stream.arrayAddrs()];
        const memory = new DataView(memoryOf(wasm));
        return addresses.map((address) => this.copy(new FfiArray(memory, address).child(0), this.binding));
      } finally {
        stream.free();
      }
    });
  }

  private copy(array: FfiArray, binding: StoredBinding): Vector {
    if (binding.kind === "leaf") return this.copyLeaf(array, binding);
    if (binding.kind === "list") {
      const offsets = array.positions(array.length + 1).slice();
      return listVector(offsets, this.copy(array.child(0), binding.element), array.nulls());
    }
    let stored = 0;
    const children = binding.fields.map((child) =>
      child.kind === "missing" ? nullVector(child.type, array.length) : this.copy(array.child(stored++), child),
    );
    return structVector(array.length, children, array.nulls());
  }

  private copyLeaf(array: FfiArray, binding: LeafBinding): Vector {
    const entries = array.dictionary();
    if (entries === undefined) return decodeValues(storedValues(array, binding), binding);
    const nulls = array.nulls();
    // A batch without values need not carry the chunk's dictionary.
    if (nulls !== null && !nulls.includes(0)) return nullVector(binding.type, array.length);
    this.dictionary ??= decodeValues(storedValues(entries, binding), binding) as BytesVector;
    return dictionaryVector(array.positions(array.length).slice(), this.dictionary, nulls);
  }
}

function storedValues(array: FfiArray, { leaf }: LeafBinding): StoredValues {
  const { length } = array;
  const nulls = array.nulls();
  if (leaf.physical !== PHYSICAL.bytes) return { length, nulls, data: array.bytes(1) };
  return { length, nulls, data: array.bytes(2), offsets: array.positions(length + 1) };
}
