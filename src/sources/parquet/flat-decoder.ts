import { borrowCopy } from "../../columnar/spares.js";
import { type BytesVector, booleanVector, dictionaryVector, type Vector } from "../../columnar/vector.js";
import type { Address } from "../../core/kernels/kernels.js";
import { type Scratch, withScratch } from "../../core/kernels/scratch.js";
import { MAX_BLOCK_BYTES } from "../../storage/codecs/limits.js";
import type { LeafBinding } from "./binding.js";
import { decodeValues } from "./decode-values.js";
import { PHYSICAL } from "./metadata.js";
import { checkRoom, type Expander, openPage } from "./page-body.js";
import { type Entries, type Form, knowsEncoding, unpack, ValueDecoder, widthOf } from "./page-values.js";
import { ENCODING, type Page, type Pages } from "./pages.js";

/** Rows in the scratch memory. `nulls` has a byte for each, and is absent if none is NULL. */
interface Rows {
  readonly values: Address;
  readonly nulls: Address | undefined;
}

/** Pages are decoded whole, even where only some of their rows are wanted. */
const MAX_PAGE_VALUES = 2 ** 22;

/** Whether `FlatDecoder` takes these pages. */
export function areFlatPages({ leaf, optional }: LeafBinding, { dictionary, data }: Pages): boolean {
  const isSmall = ({ count, plainSize }: Page): boolean => count <= MAX_PAGE_VALUES && plainSize <= MAX_BLOCK_BYTES;
  const isKnown = (page: Page): boolean =>
    knowsEncoding(leaf, page) && (!optional || page.levelEncoding === ENCODING.runs);
  return (dictionary === undefined || isSmall(dictionary)) && data.every((page) => isSmall(page) && isKnown(page));
}

function firstForm({ leaf, type }: LeafBinding, { isDictionary }: Pages): Form {
  if (leaf.physical === PHYSICAL.bytes) return isDictionary && type.kind === "string" ? "codes" : "spans";
  return leaf.storage === "boolean" || leaf.storage === "int64" || leaf.storage === "bigEndian" ? "words" : "stored";
}

/** Decodes a column that is not nested, of one row group, with our own kernels. */
export class FlatDecoder {
  private form: Form;
  /** A chunk has one dictionary, so all its batches share this. */
  private dictionary: BytesVector | undefined;

  constructor(
    private readonly chunk: Uint8Array,
    private readonly pages: Pages,
    private readonly binding: LeafBinding,
    private readonly expand: Expander,
  ) {
    this.form = firstForm(binding, pages);
  }

  /** `limit` rows from `offset`, as vectors of `batchSize` rows and a last one of the rest. */
  decode(offset: number, limit: number, batchSize: number): Vector[] {
    const { data } = this.pages;
    let [first, skipped] = [0, offset];
    while (skipped >= data[first].count) skipped -= data[first++].count;
    let [end, count] = [first, 0];
    while (count < skipped + limit) count += data[end++].count;

    const vectors = withScratch((scratch) => {
      const rows = this.decodePages(scratch, data.slice(first, end), count);
      const vectorAt = (at: number, of: Rows): Vector =>
        this.vectorOf(scratch, of, skipped + at, Math.min(batchSize, limit - at));
      return rows && Array.from({ length: Math.ceil(limit / batchSize) }, (_, i) => vectorAt(i * batchSize, rows));
    });
    if (vectors !== undefined) return vectors;
    this.form = "stored";
    return this.decode(offset, limit, batchSize);
  }

  /** Gives `undefined` if an integer does not fit in a word. */
  private decodePages(scratch: Scratch, pages: readonly Page[], count: number): Rows | undefined {
    const { binding, form } = this;
    const decoder = new ValueDecoder(scratch, binding.leaf, form);
    const entries = this.pages.dictionary && this.decodeDictionary(scratch, decoder, this.pages.dictionary);
    if (entries === null) return undefined;
    const width = widthOf(binding.leaf, form);
    const [values, nulls] = [scratch.allocate(width * count), scratch.allocate(count)];
    let [row, hasNulls] = [0, false];
    for (const page of pages) {
      const { top } = scratch;
      const body = openPage(scratch, this.chunk, page, this.expand, binding.optional);
      let present = page.count;
      if (body.levels !== undefined) {
        const levels = scratch.allocate(4 * page.count);
        unpack(scratch, body.levels, 1, page.count, levels);
        present = scratch.kernels.markNulls(levels, page.count, nulls + row);
      }
      if (!decoder.decode(page, body.values, present, entries, values + width * row)) return undefined;
      if (present < page.count) scratch.kernels.spread(values + width * row, present, nulls + row, page.count, width);
      hasNulls ||= present < page.count;
      row += page.count;
      scratch.top = form === "spans" ? body.values.end : top;
    }
    return { values, nulls: hasNulls ? nulls : undefined };
  }

  /** Gives `null` if an integer does not fit in a word. */
  private decodeDictionary(scratch: Scratch, decoder: ValueDecoder, page: Page): Entries | null {
    const { count } = page;
    const { values } = openPage(scratch, this.chunk, page, this.expand, false);
    checkRoom(values, count / 8);
    const address = scratch.allocate(count * widthOf(this.binding.leaf, this.form === "codes" ? "spans" : this.form));
    if (!decoder.decodePlain(values, count, address)) return null;
    if (this.form === "codes") {
      this.dictionary ??= decodeValues(
        { length: count, nulls: null, ...scratch.joined(address, count) },
        this.binding,
      ) as BytesVector;
    }
    return { address, count };
  }

  private vectorOf(scratch: Scratch, rows: Rows, first: number, length: number): Vector {
    const { binding, form } = this;
    const width = widthOf(binding.leaf, form);
    const address = rows.values + width * first;
    const nulls = rows.nulls === undefined ? null : scratch.nulls(rows.nulls + first, length);
    if (form === "codes")
      return dictionaryVector(borrowCopy(scratch.words(address, length)), this.dictionary as BytesVector, nulls);
    if (binding.leaf.storage === "boolean") return booleanVector(new Uint8Array(scratch.words(address, length)), nulls);
    const { top } = scratch;
    const stored =
      form === "spans" ? scratch.joined(address, length) : { data: scratch.bytes(address, width * length) };
    scratch.top = top;
    const leaf = form === "words" ? { ...binding.leaf, storage: "int32" as const } : binding.leaf;
    return decodeValues({ length, nulls, ...stored }, { ...binding, leaf });
  }
}
