import { Interner } from "../../columnar/interner.js";
import { readNumber } from "../../columnar/read.js";
import { compareBytes } from "../../columnar/utf8.js";
import type {
  BooleanVector,
  BytesVector,
  ListVector,
  NumberVector,
  StructVector,
  Vector,
} from "../../columnar/vector.js";
import type { DecimalType } from "../../core/data-types.js";
import type { Wide } from "../../core/wide.js";
import { ByteWriter } from "../../storage/byte-writer.js";
import { BitRunWriter, ByteRunWriter, IntegerRunWriter, type StreamWriter } from "./encode-runs.js";
import { ENCODING, ENCODING_FLAG, STREAM_KIND } from "./metadata.js";
import type { OrcColumn } from "./orc-schema.js";
import { encodeMessage } from "./protobuf.js";
import { Statistics } from "./statistics.js";
import { timestampEncoder } from "./timestamps.js";

type WriteValue = (vector: Vector, row: number) => void;

/** Strings get a dictionary if no more than this share of the first few are distinct. */
const [DICTIONARY_SHARE, DICTIONARY_TRIAL] = [0.8, 10_000];

/** One column of one stripe. */
export class ColumnWriter {
  readonly statistics = new Statistics();
  readonly children: readonly ColumnWriter[];
  private readonly streams = new Map<number, StreamWriter>();
  private readonly present = this.add(STREAM_KIND.present, new BitRunWriter());
  private readonly writeValue: WriteValue;
  private dictionary: { readonly strings: Interner; readonly codes: number[] } | undefined;

  constructor(readonly column: OrcColumn) {
    this.children = column.children.map((child) => new ColumnWriter(child));
    this.writeValue = this.valueWriter();
  }

  /** About how much memory it holds, without its children. */
  get size(): number {
    let size = 8 * (this.dictionary?.codes.length ?? 0);
    for (const stream of this.streams.values()) size += stream.length;
    return size;
  }

  write(vector: Vector, from: number, to: number): void {
    const { statistics, present } = this;
    const { nulls } = vector;
    for (let row = from; row < to; row++) {
      const isNull = nulls !== null && nulls[row] === 1;
      present.push(isNull ? 0 : 1);
      if (isNull) statistics.hasNull = true;
      else {
        statistics.values++;
        this.writeValue(vector, row);
      }
    }
  }

  finish(): { readonly encoding: Uint8Array; readonly streams: readonly [kind: number, bytes: Uint8Array][] } {
    if (!this.statistics.hasNull) this.streams.delete(STREAM_KIND.present);
    this.settleDictionary();
    const { dictionary } = this;
    if (dictionary) {
      // The format wants the entries sorted.
      const { bytes, offsets } = dictionary.strings.finish();
      const order = Array.from({ length: dictionary.strings.size }, (_, i) => i).sort((a, b) =>
        compareBytes(bytes, offsets[a], offsets[a + 1], bytes, offsets[b], offsets[b + 1]),
      );
      this.rewriteBytes(dictionary.strings, order);
      this.add(STREAM_KIND.dictionary, this.streams.get(STREAM_KIND.data) as StreamWriter);
      const ranks = new Int32Array(order.length);
      for (const [rank, code] of order.entries()) ranks[code] = rank;
      const codes = this.add(STREAM_KIND.data, new IntegerRunWriter(false));
      for (const code of dictionary.codes) codes.push(ranks[code]);
    }
    const hasIntegers = [...this.streams.values()].some((stream) => stream instanceof IntegerRunWriter);
    const kind = (hasIntegers ? ENCODING_FLAG.version2 : 0) + (dictionary ? ENCODING_FLAG.dictionary : 0);
    return {
      encoding: encodeMessage({ [ENCODING.kind]: kind, [ENCODING.dictionarySize]: dictionary?.strings.size }),
      streams: [...this.streams].map(([streamKind, stream]) => [streamKind, stream.take()]),
    };
  }

  private add<T extends StreamWriter>(kind: number, stream: T): T {
    this.streams.set(kind, stream);
    return stream;
  }

  private valueWriter(): WriteValue {
    const { statistics, children } = this;
    const { kind } = this.column;
    if (kind === "string" || kind === "binary") return this.bytesWriter();
    if (kind === "struct") {
      return (vector, row) => {
        for (let i = 0; i < children.length; i++) children[i].write((vector as StructVector).children[i], row, row + 1);
      };
    }
    if (kind === "array" || kind === "map") {
      const lengths = this.add(STREAM_KIND.length, new IntegerRunWriter(false));
      return (vector, row) => {
        const { offsets, items } = vector as ListVector;
        lengths.push(offsets[row + 1] - offsets[row]);
        const parts = kind === "map" ? (items as StructVector).children : [items];
        for (let i = 0; i < parts.length; i++) children[i].write(parts[i], offsets[row], offsets[row + 1]);
      };
    }
    if (kind === "boolean") {
      const bits = this.add(STREAM_KIND.data, new BitRunWriter());
      return (vector, row) => {
        bits.push((vector as BooleanVector).values[row]);
        statistics.addToSum((vector as BooleanVector).values[row]);
      };
    }
    const write = this.numberWriter();
    return (vector, row) => {
      const value = readNumber(vector as NumberVector, row);
      statistics.addNumber(value);
      write(value);
    };
  }

  private numberWriter(): (value: Wide) => void {
    const { kind, type } = this.column;
    if (kind === "tinyint") {
      const bytes = this.add(STREAM_KIND.data, new ByteRunWriter());
      return (value) => bytes.push(value as number);
    }
    if (kind === "float" || kind === "double") {
      const data = this.add(STREAM_KIND.data, new ByteWriter());
      return (value) => {
        data.pushFloat(value as number, kind === "float" ? 4 : 8);
        this.statistics.addToSum(value as number);
      };
    }
    if (kind === "decimal") {
      const digits = this.add(STREAM_KIND.data, new ByteWriter());
      const scales = this.add(STREAM_KIND.secondary, new IntegerRunWriter(true));
      return (value) => {
        digits.pushZigzag(value);
        scales.push((type as DecimalType).scale);
      };
    }
    const data = this.add(STREAM_KIND.data, new IntegerRunWriter(true));
    if (kind !== "timestamp") return (value) => data.push(value);
    const fractions = this.add(STREAM_KIND.secondary, new IntegerRunWriter(false));
    return timestampEncoder((seconds, nanos) => {
      data.push(seconds);
      fractions.push(nanos);
    });
  }

  /** While there is a dictionary, the streams of bytes and lengths hold its entries. */
  private bytesWriter(): WriteValue {
    const { statistics } = this;
    this.add(STREAM_KIND.data, new ByteWriter());
    this.add(STREAM_KIND.length, new IntegerRunWriter(false));
    const isText = this.column.kind === "string";
    if (isText) this.dictionary = { strings: new Interner(), codes: [] };
    return (vector, row) => {
      const { bytes, offsets } = vector.layout === "dictionary" ? vector.dictionary : (vector as BytesVector);
      const entry = vector.layout === "dictionary" ? vector.codes[row] : row;
      const [start, end] = [offsets[entry], offsets[entry + 1]];
      const { dictionary } = this;
      const known = dictionary?.strings.size;
      dictionary?.codes.push(dictionary.strings.idOfBytes(bytes, start, end, true));
      statistics.addToSum(end - start);
      if (dictionary === undefined || dictionary.strings.size !== known) {
        if (isText) statistics.addText(bytes, start, end);
        this.pushBytes(bytes, start, end);
      }
      if (dictionary?.codes.length === DICTIONARY_TRIAL) this.settleDictionary();
    };
  }

  private pushBytes(bytes: Uint8Array, start: number, end: number): void {
    (this.streams.get(STREAM_KIND.data) as ByteWriter).pushBytes(bytes, start, end);
    (this.streams.get(STREAM_KIND.length) as IntegerRunWriter).push(end - start);
  }

  private settleDictionary(): void {
    if (this.dictionary === undefined) return;
    const { strings, codes } = this.dictionary;
    if (codes.length > 0 && strings.size <= DICTIONARY_SHARE * codes.length) return;
    this.dictionary = undefined;
    this.rewriteBytes(strings, codes);
  }

  /** Makes the streams of bytes and lengths hold just these entries. */
  private rewriteBytes(strings: Interner, codes: readonly number[]): void {
    for (const kind of [STREAM_KIND.data, STREAM_KIND.length]) this.streams.get(kind)?.take();
    const { bytes, offsets } = strings.finish();
    for (const code of codes) this.pushBytes(bytes, offsets[code], offsets[code + 1]);
  }
}
