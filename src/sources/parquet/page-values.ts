import type { Address } from "../../core/kernels/kernels.js";
import type { Scratch } from "../../core/kernels/scratch.js";
import type { LeafNode } from "./file-schema.js";
import { PHYSICAL } from "./metadata.js";
import { type Area, checkRoom, measuredPart } from "./page-body.js";
import { ENCODING, holdsCodes, type Page } from "./pages.js";

/**
 * How a column's values lie in the scratch memory: as the file stores them, as 32-bit words (booleans, and wider
 * integers while they fit), as spans of strings that stay in their pages, or as codes in the dictionary.
 */
export type Form = "stored" | "words" | "spans" | "codes";

/** A dictionary's entries, in the column's form. */
export interface Entries {
  readonly address: Address;
  readonly count: number;
}

function storedWidth({ physical, width }: LeafNode): number {
  return width ?? (physical === PHYSICAL.int64 || physical === PHYSICAL.double ? 8 : 4);
}

export function widthOf(leaf: LeafNode, form: Form): number {
  return form === "stored" ? storedWidth(leaf) : form === "spans" ? 8 : 4;
}

export function knowsEncoding({ physical }: LeafNode, page: Page): boolean {
  return (
    page.encoding === ENCODING.plain ||
    (physical === PHYSICAL.boolean ? page.encoding === ENCODING.runs : holdsCodes(page))
  );
}

export function unpack(scratch: Scratch, { start, end }: Area, width: number, count: number, target: Address): void {
  if (!scratch.kernels.unpackRuns(start, end, width, count, target)) throw new Error("a page's runs do not decode");
}

/** Decodes the values of pages into one form. Its methods give false if an integer does not fit in a word. */
export class ValueDecoder {
  constructor(
    private readonly scratch: Scratch,
    private readonly leaf: LeafNode,
    private readonly form: Form,
  ) {}

  decode(page: Page, area: Area, count: number, entries: Entries | undefined, target: Address): boolean {
    if (count === 0) return true;
    if (page.encoding === ENCODING.plain) return this.decodePlain(area, count, target);
    if (page.encoding === ENCODING.runs) unpack(this.scratch, measuredPart(this.scratch, area), 1, count, target);
    else this.decodeCodes(area, count, entries, target);
    return true;
  }

  decodePlain(area: Area, count: number, target: Address): boolean {
    const { scratch, leaf, form } = this;
    const { kernels } = scratch;
    if (leaf.physical === PHYSICAL.boolean) {
      checkRoom(area, Math.ceil(count / 8));
      kernels.unpackBits(area.start, count, target);
    } else if (leaf.physical === PHYSICAL.bytes) {
      if (!kernels.findSpans(area.start, area.end, count, target)) throw new Error("a string is longer than its page");
    } else {
      const width = storedWidth(leaf);
      checkRoom(area, width * count);
      if (form === "words" && leaf.storage === "bigEndian")
        return kernels.narrowBigEndian(area.start, count, width, target) === 1;
      if (form === "words") return kernels.narrowInt64(area.start, count, target) === 1;
      scratch.bytes(target, width * count).set(scratch.bytes(area.start, width * count));
    }
    return true;
  }

  private decodeCodes(area: Area, count: number, entries: Entries | undefined, target: Address): void {
    const { scratch, form } = this;
    checkRoom(area, 1);
    const codes = form === "codes" ? target : scratch.allocate(4 * count);
    unpack(scratch, { start: area.start + 1, end: area.end }, scratch.bytes(area.start, 1)[0], count, codes);
    if (entries === undefined || !scratch.kernels.areBelow(codes, count, entries.count)) {
      throw new Error("a value is not in its dictionary");
    }
    if (form !== "codes") scratch.kernels.lookUp(codes, count, entries.address, widthOf(this.leaf, form), target);
  }
}
