import { readNumber, readText } from "../../columnar/read.js";
import type {
  BooleanVector,
  BytesVector,
  DictionaryVector,
  ListVector,
  NumberVector,
  StructVector,
  Vector,
} from "../../columnar/vector.js";
import { type DataType, type Field, sameType, typeSql } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { fitsInt64, floorDivide, type Wide } from "../../core/wide.js";
import type { ByteWriter } from "../../storage/byte-writer.js";
import { findByName } from "../stored/conform.js";
import { type AvroOf, type AvroType, isMixedUnion, membersOf } from "./avro-schema.js";
import { unitConverter } from "./time-units.js";

/** Appends one row of a vector. */
export type Encode = (vector: Vector, row: number, out: ByteWriter) => void;

function misfit(place: string, fault: string, code = "FIRESTEEL_AVRO_SCHEMA_MISMATCH"): FiresteelError {
  return new FiresteelError(
    code,
    `${place === "" ? "The row" : `\`${place}\``} ${fault}. Change the column, or the option avroSchema.`,
  );
}

export function encoderOf(type: DataType, avro: AvroType, place: string): Encode {
  const branches = avro.kind === "union" ? avro.branches : [avro];
  const nullBranch = branches.findIndex(({ kind }) => kind === "null");
  const encode = type.kind === "void" ? undefined : presentEncoder(type, avro, place);
  return (vector, row, out) => {
    if (encode !== undefined && (vector.nulls === null || vector.nulls[row] === 0)) encode(vector, row, out);
    else if (nullBranch < 0)
      throw misfit(place, "holds a NULL, which its Avro type forbids", "AVRO_CANNOT_WRITE_NULL_FIELD");
    else if (avro.kind === "union") out.pushZigzag(nullBranch);
  };
}

function presentEncoder(type: DataType, avro: AvroType, place: string): Encode {
  if (isMixedUnion(avro) && type.kind === "struct" && type.fields.every(({ name }) => name.startsWith("member"))) {
    return mixedEncoder(type.fields, avro, place);
  }
  for (const [index, branch] of (avro.kind === "union" ? avro.branches : [avro]).entries()) {
    const encode = plainEncoder(type, branch, place);
    if (encode === undefined) continue;
    if (avro.kind !== "union") return encode;
    return (vector, row, out) => {
      out.pushZigzag(index);
      encode(vector, row, out);
    };
  }
  throw misfit(place, `is ${typeSql(type)}, which cannot be written as an Avro ${avro.kind} of ${typeSql(avro.sql)}`);
}

/** A struct with a field for each branch is written as its first field that is not NULL. */
function mixedEncoder(fields: readonly Field[], union: AvroOf<"union">, place: string): Encode {
  const members = membersOf(union);
  if (members.length !== fields.length) throw misfit(place, "does not have a field for each branch of its Avro union");
  const encoders = members.map((member, i) => presentEncoder(fields[i].type, member, `${place}.${fields[i].name}`));
  const encodeNull = encoderOf({ kind: "void" }, union, place);
  return (vector, row, out) => {
    const { children } = vector as StructVector;
    const chosen = children.findIndex(({ nulls }) => !nulls?.[row]);
    if (chosen < 0) return encodeNull(vector, row, out);
    out.pushZigzag(union.branches.indexOf(members[chosen]));
    encoders[chosen](children[chosen], row, out);
  };
}

/** What else a type may be written as, besides what is read as that type. */
const WRITABLE_AS: Partial<Record<DataType["kind"], readonly DataType["kind"][]>> = {
  tinyint: ["int", "bigint"],
  smallint: ["int", "bigint"],
  int: ["bigint"],
  float: ["double"],
  date: ["int"],
  timestamp: ["bigint"],
  timestamp_ntz: ["bigint"],
  year_month_interval: ["int"],
  day_time_interval: ["bigint"],
};

function plainEncoder(type: DataType, avro: AvroType, place: string): Encode | undefined {
  if (avro.kind === "record") return type.kind === "struct" ? recordEncoder(type.fields, avro, place) : undefined;
  if (avro.kind === "array" && type.kind === "array") return listEncoder(encoderOf(type.element, avro.items, place));
  if (avro.kind === "map" && type.kind === "map" && type.key.kind === "string") {
    const encodeValue = encoderOf(type.value, avro.items, place);
    return listEncoder((entries, i, out) => {
      encodeBytes((entries as StructVector).children[0], i, out);
      encodeValue((entries as StructVector).children[1], i, out);
    });
  }
  if (!sameType(type, avro.sql) && !WRITABLE_AS[type.kind]?.includes(avro.sql.kind)) return undefined;
  const numberAt = readNumber as (vector: Vector, row: number) => Wide;
  switch (avro.kind) {
    case "boolean":
      return (vector, row, out) => out.pushByte((vector as BooleanVector).values[row]);
    case "int":
    case "long": {
      if (!type.kind.startsWith("timestamp")) return (vector, row, out) => out.pushZigzag(numberAt(vector, row));
      // Spark takes a plain long for a timestamp to be milliseconds.
      const convert = unitConverter("micros", avro.unit ?? (avro.sql.kind === "bigint" ? "millis" : "micros"));
      return (vector, row, out) => {
        const time = convert(numberAt(vector, row));
        if (!fitsInt64(time)) throw misfit(place, "holds a timestamp that does not fit in 64 bits of nanoseconds");
        out.pushZigzag(time);
      };
    }
    case "float":
    case "double":
      return (vector, row, out) => out.pushFloat((vector as NumberVector).values[row], avro.kind === "float" ? 4 : 8);
    case "enum":
      return enumEncoder(avro.symbols, place);
    case "string":
    case "bytes":
    case "fixed": {
      const size = avro.kind === "fixed" ? avro.size : undefined;
      if (type.kind === "decimal") return (vector, row, out) => encodeDecimal(numberAt(vector, row), size, out, place);
      if (avro.decimalScale !== undefined) return undefined;
      return size === undefined ? encodeBytes : fixedEncoder(size, place);
    }
    default:
      return undefined;
  }
}

function recordEncoder(fields: readonly Field[], record: AvroOf<"record">, place: string): Encode {
  const prefix = place === "" ? "" : `${place}.`;
  const matches = record.fields.map(({ name }) => findByName(fields, name, prefix + name, "the rows"));
  const extra = fields.find((field) => !matches.includes(field));
  if (extra !== undefined) throw misfit(prefix + extra.name, `is not a field of the Avro record ${record.name}`);
  const positions = matches.map((match) => (match ? fields.indexOf(match) : 0));
  const encoders = record.fields.map(({ name, type }, i) => {
    const isNullable = (type.kind === "union" ? type.branches : [type]).some(({ kind }) => kind === "null");
    if (!matches[i] && !isNullable) throw misfit(prefix + name, "is missing, and its Avro type forbids NULL");
    return encoderOf(matches[i]?.type ?? { kind: "void" }, type, prefix + name);
  });
  return (vector, row, out) => {
    for (let i = 0; i < encoders.length; i++) encoders[i]((vector as StructVector).children[positions[i]], row, out);
  };
}

function listEncoder(encodeItem: Encode): Encode {
  return (vector, row, out) => {
    const { offsets, items } = vector as ListVector;
    if (offsets[row + 1] > offsets[row]) out.pushZigzag(offsets[row + 1] - offsets[row]);
    for (let i = offsets[row]; i < offsets[row + 1]; i++) encodeItem(items, i, out);
    out.pushByte(0);
  };
}

function encodeBytes(vector: Vector, row: number, out: ByteWriter): void {
  const { bytes, offsets } = vector.layout === "dictionary" ? vector.dictionary : (vector as BytesVector);
  const entry = vector.layout === "dictionary" ? vector.codes[row] : row;
  out.pushZigzag(offsets[entry + 1] - offsets[entry]);
  out.pushBytes(bytes, offsets[entry], offsets[entry + 1]);
}

function fixedEncoder(size: number, place: string): Encode {
  return (vector, row, out) => {
    const { bytes, offsets } = vector as BytesVector;
    if (offsets[row + 1] - offsets[row] !== size) throw misfit(place, `holds a value that is not ${size} bytes long`);
    out.pushBytes(bytes, offsets[row], offsets[row + 1]);
  };
}

function enumEncoder(symbols: readonly string[], place: string): Encode {
  const positions = new Map(symbols.map((symbol, i) => [symbol, i]));
  return (vector, row, out) => {
    const strings = vector as BytesVector | DictionaryVector;
    const text = strings.layout === "bytes" ? readText(strings, row) : readText(strings.dictionary, strings.codes[row]);
    const position = positions.get(text);
    if (position === undefined) throw misfit(place, `holds "${text}", which is not one of ${symbols.join(", ")}`);
    out.pushZigzag(position);
  };
}

/** Two's complement, highest byte first, in `size` bytes or else in as few as it takes. */
function encodeDecimal(value: Wide, size: number | undefined, out: ByteWriter, place: string): void {
  const bytes: number[] = [];
  let rest = value;
  do {
    bytes.push(typeof rest === "number" ? rest & 255 : Number(rest & 255n));
    rest = floorDivide(rest, 256);
  } while (rest !== (bytes[bytes.length - 1] > 127 ? -1 : 0));
  if (size === undefined) out.pushZigzag(bytes.length);
  else if (bytes.length > size) throw misfit(place, `holds a decimal that does not fit in ${size} bytes`);
  for (let i = (size ?? bytes.length) - 1; i >= 0; i--) out.pushByte(i < bytes.length ? bytes[i] : Number(rest) & 255);
}
