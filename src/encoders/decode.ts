import { readDatums, viewDatums } from "../columnar/read.js";
import type { Batch } from "../columnar/vector.js";
import { SourceWriter } from "../compile/source-writer.js";
import { MICROS_PER_DAY, MICROS_PER_MILLI } from "../core/calendar.js";
import {
  type ArrayType,
  BIGINT,
  type DataType,
  type Field,
  field,
  INT,
  type MapType,
  STRING,
} from "../core/data-types.js";
import { type Datum, representationOf } from "../core/datum.js";
import { Decimal, decimalToNumber } from "../core/decimal.js";
import { Row } from "../core/row.js";
import { type ObjectShape, type RowShape, type Shape, spreadsIntoColumns, type TupleShape } from "../core/shape.js";
import { floorDivide, type Wide } from "../core/wide.js";
import { formatDate } from "../text/datetimes.js";
import { objectOfDatum } from "./held-objects.js";
import { memberPath, nullInRequiredField, raise, unsafeInteger } from "./misfit.js";
import { writeObject, writerForObjects } from "./object-access.js";
import { membersOf, shapeOfType } from "./shape-types.js";

export type Decoder = (datum: Datum) => unknown;

type Composite = ObjectShape | TupleShape | RowShape;

export const INTERVAL_FIELDS = [
  field("months", INT, false),
  field("days", INT, false),
  field("microseconds", BIGINT, false),
];

const unchanged = (datum: Datum): unknown => datum;

/** Turns datums of `type` into values of `shape`. A struct's fields bind to members by position. */
export function decoderFor(shape: Shape, type: DataType, path: string): Decoder {
  const decode = presentDecoder(shape, type, path);
  if (shape.missing === "undefined") return (datum) => (datum === null ? undefined : decode(datum));
  if (shape.missing === "null" || shape.kind === "any") {
    return decode === unchanged ? unchanged : (datum) => (datum === null ? null : decode(datum));
  }
  return (datum) => (datum === null ? raise(nullInRequiredField(path)) : decode(datum));
}

/** Whether a datum that is not NULL needs no decoding. */
export function isOwnDatum(shape: Shape, type: DataType): boolean {
  return "type" in shape && presentDecoder(shape, type, "") === unchanged;
}

/** Turns batches into a Dataset's rows, through one generated loop. */
export function batchDecoderFor(shape: Shape, schema: readonly Field[]): (batch: Batch) => unknown[] {
  if (!spreadsIntoColumns(shape)) {
    const decode = decoderFor(shape, schema[0].type, schema[0].name);
    return ({ columns }) => readDatums(columns[0]).map(decode);
  }
  const writer = writerFor(shape);
  const columns = schema.map((_, i) => writer.constant("column", `input.columns[${i}]`));
  writer.line("const rows = new Array(input.length);");
  writer.block("for (let i = 0; i < rows.length; i++)", () => {
    const datums = columns.map((column) => `${column}[i]`);
    writer.line(`rows[i] = ${writeComposite(writer, shape, schema, "", datums)};`);
  });
  writer.line("return rows;");
  const decode = writer.compile<{ length: number; columns: ArrayLike<Datum>[] }, unknown[]>();
  return ({ length, columns }) => decode({ length, columns: columns.map(viewDatums) });
}

function writerFor(shape: Composite): SourceWriter {
  return shape.kind === "object" ? writerForObjects(shape) : new SourceWriter();
}

function writeComposite(
  writer: SourceWriter,
  shape: Composite,
  fields: readonly Field[],
  path: string,
  datums: readonly string[],
): string {
  const members =
    shape.kind === "row"
      ? fields.map(({ name, type }) => ({ name, shape: shapeOfType(type, true) }))
      : membersOf(shape);
  const values = members.map((member, i) => {
    const own = memberPath(path, member.name);
    const isPlain = member.shape.missing === "never" && presentDecoder(member.shape, fields[i].type, own) === unchanged;
    if (isPlain && !fields[i].nullable && path === "") return datums[i];
    const decode = decoderFor(member.shape, fields[i].type, own);
    return decode === unchanged ? datums[i] : `${writer.bind(decode, "decode")}(${datums[i]})`;
  });
  if (shape.kind === "object") return writeObject(writer, shape, values);
  if (shape.kind === "tuple") return `[${values.join(", ")}]`;
  const names = Object.freeze(fields.map(({ name }) => name));
  return `new ${writer.bind(Row)}(${writer.bind(names, "names")}, [${values.join(", ")}])`;
}

function presentDecoder(shape: Shape, type: DataType, path: string): Decoder {
  if (type.kind === "void") return unchanged;
  if (type.kind === "object") return objectOfDatum;
  switch (shape.kind) {
    case "boolean":
    case "string":
    case "bytes":
    case "any":
      return unchanged;
    case "number":
      if (type.kind === "decimal") return (datum) => decimalToNumber(datum as Wide, type.scale);
      if (representationOf(type) !== "wide") return unchanged;
      return (datum) => (typeof datum === "number" ? datum : raise(unsafeInteger(path)));
    case "bigint":
      return (datum) => BigInt(datum as Wide);
    case "decimal":
      return (datum) => new Decimal(BigInt(datum as Wide), type.kind === "decimal" ? type.scale : 0);
    case "date":
      return dateDecoder(type, path);
    case "dateText":
      return (datum) => formatDate(datum as number);
    case "array": {
      const decode = decoderFor(shape.element, (type as ArrayType).element, `${path}[]`);
      return (datum) => (datum as Datum[]).map((item) => decode(item));
    }
    case "map":
    case "record": {
      const keyShape = shape.kind === "map" ? shape.key : shapeOfType(STRING, false);
      const key = decoderFor(keyShape, (type as MapType).key, `${path} (a key)`);
      const value = decoderFor(shape.value, (type as MapType).value, `${path}[]`);
      const entries = (datum: Datum): [unknown, unknown][] => (datum as Datum[][]).map(([k, v]) => [key(k), value(v)]);
      return shape.kind === "map" ? (datum) => new Map(entries(datum)) : (datum) => Object.fromEntries(entries(datum));
    }
    case "object":
    case "tuple":
    case "row": {
      const fields = type.kind === "struct" ? type.fields : INTERVAL_FIELDS;
      const writer = writerFor(shape);
      const datums = fields.map((_, i) => `input[${i}]`);
      writer.line(`return ${writeComposite(writer, shape, fields, path, datums)};`);
      return writer.compile();
    }
  }
}

const MAX_DATE_MILLIS = 8.64e15;

function dateDecoder(type: DataType, path: string): Decoder {
  const detail = `\`${path}\` has a value beyond the year 275760, which a Date cannot hold. Cast it to a string.`;
  const millisPerDay = MICROS_PER_DAY / MICROS_PER_MILLI;
  return (datum) => {
    const millis =
      type.kind === "date" ? (datum as number) * millisPerDay : Number(floorDivide(datum as Wide, MICROS_PER_MILLI));
    return Math.abs(millis) <= MAX_DATE_MILLIS ? new Date(millis) : raise({ code: "DATETIME_OVERFLOW", detail });
  };
}
