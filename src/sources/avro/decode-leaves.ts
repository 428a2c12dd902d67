import { Buffer, isUtf8 } from "node:buffer";
import type { BytesBuilder } from "../../columnar/bytes-builder.js";
import { decodeUtf8, encodeUtf8 } from "../../columnar/utf8.js";
import type { VectorBuilder } from "../../columnar/vector-builder.js";
import { isFloating } from "../../core/data-types.js";
import { notImplemented } from "../../core/errors.js";
import { fitsInt64, powerOfTen, toWide, type Wide } from "../../core/wide.js";
import type { ByteReader } from "../../storage/byte-reader.js";
import { formatDecimal } from "../../text/numbers.js";
import { FIRST_SHARED_INSTANT, fromJulianDays } from "../stored/julian.js";
import type { AvroOf, AvroType } from "./avro-schema.js";
import { unitConverter } from "./time-units.js";

/** Reads one value into a builder. */
export type Decode = (input: ByteReader) => void;

export interface Origin {
  readonly path: string;
  readonly hasLegacyDates: boolean;
}

/** A long that counts something. One that is too large fails when that much is read. */
export function readCount(input: ByteReader): number {
  return Number(input.zigzag());
}

/** What else each type may be read as. */
const PROMOTIONS: Partial<Record<AvroType["kind"], readonly string[]>> = {
  int: ["long", "float", "double"],
  long: ["float", "double"],
  float: ["double"],
  string: ["bytes"],
  bytes: ["string"],
};

export function isPromotable(written: AvroType, wanted: AvroType): boolean {
  return PROMOTIONS[written.kind]?.includes(wanted.kind) ?? false;
}

/** For types that hold no others, and are of one kind or promotable. Gives `undefined` if values would change. */
export function leafDecoder(
  written: AvroType,
  wanted: AvroType,
  builder: VectorBuilder,
  origin: Origin,
): Decode | undefined {
  switch (written.kind) {
    case "boolean":
      return (input) => builder.push(input.byte() === 1);
    case "float":
      return (input) => builder.push(input.float(4));
    case "double":
      return (input) => builder.push(input.float(8));
    case "int":
    case "long":
      return integerDecoder(written, wanted as typeof written, builder, origin);
    case "enum":
      return enumDecoder(written, wanted as typeof written, builder as BytesBuilder);
    case "string":
    case "bytes":
    case "fixed":
      return bytesDecoder(written, wanted as typeof written, builder as BytesBuilder);
    default:
      return undefined;
  }
}

function readInt(input: ByteReader): number {
  const value = input.zigzag();
  if (typeof value === "number" && (value | 0) === value) return value;
  throw new Error("an int has over 32 bits");
}

function inRange(value: Wide): Wide {
  if (fitsInt64(value)) return value;
  throw new Error("a long or a timestamp has over 64 bits");
}

function integerDecoder(
  written: AvroOf<"int" | "long">,
  wanted: AvroOf<"int" | "long">,
  builder: VectorBuilder,
  origin: Origin,
): Decode | undefined {
  const { sql } = wanted;
  if (written.sql.kind === "date" && wanted.unit !== undefined) return undefined;
  const read = written.kind === "int" ? readInt : (input: ByteReader): Wide => inRange(input.zigzag());
  if (isFloating(sql)) {
    const round = sql.kind === "float" ? Math.fround : Number;
    return (input) => builder.push(round(Number(read(input))));
  }
  if (sql.kind === "date" && origin.hasLegacyDates) return (input) => builder.push(fromJulianDays(readInt(input)));
  const isTimestamp = sql.kind === "timestamp" || sql.kind === "timestamp_ntz";
  if (!isTimestamp && wanted.unit === undefined) return (input) => builder.push(read(input));
  const convert = unitConverter(written.unit ?? wanted.unit ?? "micros", isTimestamp ? "micros" : "nanos");
  const isLegacy = origin.hasLegacyDates && sql.kind === "timestamp";
  return (input) => {
    const time = inRange(convert(read(input)));
    if (isLegacy && time < FIRST_SHARED_INSTANT) {
      const wayOut = "Rewrite the file with Spark, with its rebase modes for writing set to CORRECTED.";
      throw notImplemented(`timestamps before 1900 in Spark's legacy calendar, as in ${origin.path}`, wayOut);
    }
    builder.push(time);
  };
}

function enumDecoder(written: AvroOf<"enum">, { symbols, fallback }: AvroOf<"enum">, builder: BytesBuilder): Decode {
  const known = new Set(symbols);
  const texts = written.symbols.map((symbol) =>
    known.has(symbol) ? encodeUtf8(symbol) : fallback && encodeUtf8(fallback),
  );
  return (input) => {
    const text = texts[readCount(input)];
    if (!text) throw new Error(`a value of ${written.name} is not one of the schema's symbols`);
    builder.push(text);
  };
}

/** Appends the next `length` bytes. What is not UTF-8 becomes U+FFFD. */
export function decodeText(input: ByteReader, length: number, builder: BytesBuilder): void {
  const start = input.skip(length);
  const { bytes, at } = input;
  let ascii = start;
  while (ascii < at && bytes[ascii] < 0x80) ascii++;
  if (ascii === at || isUtf8(bytes.subarray(ascii, at))) builder.pushBytes(bytes, start, at);
  else builder.push(decodeUtf8(bytes, start, at));
}

type Bytes = AvroOf<"string" | "bytes" | "fixed">;

function bytesDecoder(written: Bytes, wanted: Bytes, builder: BytesBuilder): Decode | undefined {
  const lengthOf = written.kind === "fixed" ? (): number => written.size : readCount;
  const { sql, decimalScale: scale } = wanted;
  if (scale === undefined) {
    if (sql.kind === "string") return (input) => decodeText(input, lengthOf(input), builder);
    return (input) => builder.pushBytes(input.bytes, input.skip(lengthOf(input)), input.at);
  }
  if (written.decimalScale !== undefined && written.decimalScale !== scale) return undefined;
  if (sql.kind !== "decimal")
    return (input) => builder.push(formatDecimal(readBigEndian(input, lengthOf(input)), scale));
  const limit = powerOfTen(sql.precision);
  return (input) => {
    const value = readBigEndian(input, lengthOf(input));
    if (value >= limit || -value >= limit) throw new Error("a decimal has more digits than its type allows");
    (builder as VectorBuilder).push(value);
  };
}

function readBigEndian(input: ByteReader, length: number): Wide {
  const start = input.skip(length);
  const { bytes, at } = input;
  let value = length === 0 ? 0 : (bytes[start] << 24) >> 24;
  for (let i = start + 1; i < at; i++) value = value * 256 + bytes[i];
  if (Math.abs(value) < 2 ** 52) return value;
  return toWide(BigInt.asIntN(8 * length, BigInt(`0x${Buffer.from(bytes.subarray(start, at)).toString("hex")}`)));
}
