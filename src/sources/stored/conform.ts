/** Reading what a file holds as the table's types: by name, and only where no value is lost. */
import { vectorOf } from "../../columnar/builders.js";
import { takeBytes, takeVector } from "../../columnar/take.js";
import {
  type BytesVector,
  type ListVector,
  type NumberVector,
  numberVector,
  type StructVector,
  structVector,
  type Vector,
} from "../../columnar/vector.js";
import { MICROS_PER_DAY } from "../../core/calendar.js";
import { childTypes, type DataType, type Field, isIntegral, sameType, typeSql } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { powerOfTen } from "../../core/wide.js";
import { asText } from "./decode-plain.js";
import { scaled } from "./decode-wide.js";

/** The digits that each integer type may need. */
const DIGITS: Partial<Record<DataType["kind"], number>> = { tinyint: 3, smallint: 5, int: 10, bigint: 19 };

/** Besides wider integers and decimals, what each stored type can be read as without loss. */
const READABLE_AS: Partial<Record<DataType["kind"], readonly DataType["kind"][]>> = {
  tinyint: ["double"],
  smallint: ["double"],
  int: ["double", "year_month_interval"],
  bigint: ["day_time_interval"],
  float: ["double"],
  string: ["binary"],
  binary: ["string"],
  date: ["timestamp_ntz"],
  timestamp: ["timestamp_ntz"],
  timestamp_ntz: ["timestamp"],
};

export function isReadableAs(stored: DataType, wanted: DataType): boolean {
  if (sameType(stored, wanted) || READABLE_AS[stored.kind]?.includes(wanted.kind)) return true;
  const digits = stored.kind === "decimal" ? stored.precision - stored.scale : DIGITS[stored.kind];
  if (digits === undefined) return false;
  if (wanted.kind !== "decimal") return isIntegral(stored) && digits <= (DIGITS[wanted.kind] ?? 0);
  return wanted.scale >= scaleOf(stored) && wanted.precision - wanted.scale >= digits;
}

export function scaleOf(type: DataType): number {
  return type.kind === "decimal" ? type.scale : 0;
}

/** Case is ignored, unless it is all that tells two names apart. */
export function findByName<T extends { readonly name: string }>(
  stored: readonly T[],
  name: string,
  place: string,
  path: string,
): T | undefined {
  const exact = stored.filter((item) => item.name === name);
  const matches = exact.length > 0 ? exact : stored.filter((item) => item.name.toLowerCase() === name.toLowerCase());
  if (matches.length <= 1) return matches[0];
  const names = matches.map((item) => `\`${item.name}\``).join(" and ");
  throw new FiresteelError("AMBIGUOUS_REFERENCE", `\`${place}\` matches ${names} in ${path}. Rename one.`);
}

export function typeMismatch(
  code: string,
  stored: DataType,
  wanted: DataType,
  place: string,
  path: string,
): FiresteelError {
  return new FiresteelError(
    code,
    `\`${place}\` is ${typeSql(stored)} in ${path}, and cannot be read as ${typeSql(wanted)}. ` +
      "Give schema() a type that holds the values of every file, or read this file on its own and cast the column.",
  );
}

export interface Projection {
  /** The positions of the file's columns that are needed. */
  readonly positions: readonly number[];
  /** The wanted columns, from the vectors of those. */
  apply(vectors: readonly Vector[], length: number): Vector[];
}

/** A column that the file lacks is NULL. */
export function projectionOf(
  stored: readonly Field[],
  wanted: readonly Field[],
  path: string,
  prefix = "",
): Projection {
  const positions: number[] = [];
  const columns = wanted.map(({ name, type }): ((vectors: readonly Vector[], length: number) => Vector) => {
    const match = findByName(stored, name, prefix + name, path);
    if (match === undefined) return (_, length) => nullVector(type, length);
    const index = positions.push(stored.indexOf(match)) - 1;
    const convert = converterOf(match.type, type, prefix + name, path);
    return (vectors) => convert(vectors[index]);
  });
  return { positions, apply: (vectors, length) => columns.map((column) => column(vectors, length)) };
}

export function nullVector(type: DataType, length: number): Vector {
  return takeVector(vectorOf(type, [null]), new Int32Array(length));
}

function converterOf(stored: DataType, wanted: DataType, place: string, path: string): (vector: Vector) => Vector {
  if (sameType(stored, wanted)) return (vector) => vector;
  if (stored.kind === "void") return ({ length }) => nullVector(wanted, length);
  if (stored.kind === "struct" && wanted.kind === "struct") {
    const { positions, apply } = projectionOf(stored.fields, wanted.fields, path, `${place}.`);
    return (vector) => {
      const { length, nulls, children } = vector as StructVector;
      return structVector(
        length,
        apply(
          positions.map((i) => children[i]),
          length,
        ),
        nulls,
      );
    };
  }
  if (stored.kind === wanted.kind && (stored.kind === "array" || stored.kind === "map")) {
    const parts = childTypes(stored).map((type, i) => converterOf(type, childTypes(wanted)[i], place, path));
    const entries = (items: Vector): Vector =>
      structVector(
        items.length,
        (items as StructVector).children.map((child, i) => parts[i](child)),
      );
    const convert = stored.kind === "array" ? parts[0] : entries;
    return (vector) => ({ ...(vector as ListVector), items: convert((vector as ListVector).items) });
  }
  const mismatch = (): Error => typeMismatch("FAILED_READ_FILE.NO_HINT", stored, wanted, place, path);
  if (stored.kind === "int" && (wanted.kind === "tinyint" || wanted.kind === "smallint")) {
    // Avro has only int for these, and a table must read what it wrote.
    const shift = wanted.kind === "tinyint" ? 24 : 16;
    return (vector) => {
      const { values, nulls } = vector as NumberVector;
      if (values.some((value, row) => (value << shift) >> shift !== value && !nulls?.[row])) throw mismatch();
      return vector;
    };
  }
  if (!isReadableAs(stored, wanted)) throw mismatch();
  if (wanted.kind === "string") return (vector) => asText(vector as BytesVector);
  if (wanted.kind === "binary") return asBinary;
  if (wanted.kind === "double")
    return (vector) => numberVector(new Float64Array((vector as NumberVector).values), vector.nulls);
  const factor = stored.kind === "date" ? MICROS_PER_DAY : powerOfTen(scaleOf(wanted) - scaleOf(stored));
  return factor === 1 ? (vector) => vector : (vector) => scaled(vector as NumberVector, factor);
}

function asBinary(vector: Vector): Vector {
  const text = vector.layout === "dictionary" ? takeBytes(vector.dictionary, vector.codes, vector.nulls) : vector;
  return { ...(text as BytesVector), isText: false };
}
