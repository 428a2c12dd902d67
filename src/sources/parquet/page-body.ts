import type { Address } from "../../core/kernels/kernels.js";
import type { Scratch } from "../../core/kernels/scratch.js";
import { loadZstd } from "../../storage/codecs/zstd.js";
import type { Page } from "./pages.js";

/** Some bytes in the scratch memory. */
export interface Area {
  readonly start: Address;
  readonly end: Address;
}

/** Puts what `stored` expands to, which must be `size` bytes, into the scratch memory. */
export type Expander = (scratch: Scratch, stored: Uint8Array, size: number) => Area;

const [UNCOMPRESSED, SNAPPY, ZSTD] = [0, 1, 6];

function copied(scratch: Scratch, bytes: Uint8Array): Area {
  const start = scratch.copyIn(bytes);
  return { start, end: start + bytes.length };
}

const expandSnappy: Expander = (scratch, stored, size) => {
  const start = scratch.allocate(size);
  const { top } = scratch;
  const source = copied(scratch, stored);
  if (!scratch.kernels.expandSnappy(source.start, source.end, start, size))
    throw new Error("a snappy block does not decode");
  scratch.top = top;
  return { start, end: start + size };
};

export function hasExpander(codec: number): boolean {
  return codec === UNCOMPRESSED || codec === SNAPPY || codec === ZSTD;
}

export async function expanderOf(codec: number): Promise<Expander> {
  if (codec !== ZSTD) return codec === SNAPPY ? expandSnappy : copied;
  const zstd = await loadZstd();
  return (scratch, stored, size) => {
    const plain = zstd.decompress(stored, size);
    if (plain.length !== size) throw new Error("a page is not as long as it says");
    return copied(scratch, plain);
  };
}

export function checkRoom({ start, end }: Area, size: number): void {
  if (size > end - start) throw new Error("a page ends too soon");
}

/** The part that an area starts with, after its length in four bytes. */
export function measuredPart(scratch: Scratch, area: Area): Area {
  const [a, b, c, d] = scratch.bytes(area.start, 4);
  const size = 4 + a + 2 ** 8 * b + 2 ** 16 * c + 2 ** 24 * d;
  checkRoom(area, size);
  return { start: area.start + 4, end: area.start + size };
}

/** Expands a page of a flat column. It has definition levels only if `hasLevels`. */
export function openPage(
  scratch: Scratch,
  chunk: Uint8Array,
  { start, end, plainSize, v2 }: Page,
  expand: Expander,
  hasLevels: boolean,
): { readonly levels: Area | undefined; readonly values: Area } {
  if (v2 === undefined) {
    const body = (plainSize === 0 ? copied : expand)(scratch, chunk.subarray(start, end), plainSize);
    const levels = hasLevels ? measuredPart(scratch, body) : undefined;
    return { levels, values: { start: levels?.end ?? body.start, end: body.end } };
  }
  const levelSize = v2.repetitionSize + v2.definitionSize;
  checkRoom({ start, end }, levelSize);
  const isStored = !v2.isCompressed || plainSize <= levelSize;
  return {
    levels: hasLevels ? copied(scratch, chunk.subarray(start + v2.repetitionSize, start + levelSize)) : undefined,
    values: (isStored ? copied : expand)(scratch, chunk.subarray(start + levelSize, end), plainSize - levelSize),
  };
}
