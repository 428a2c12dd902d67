import {
  arrayType,
  BIGINT,
  BOOLEAN,
  type DataType,
  DOUBLE,
  decimalType,
  type Field,
  field,
  MAX_PRECISION,
  STRING,
  structType,
  TIMESTAMP,
} from "../../core/data-types.js";
import { compareStrings } from "../../core/datum.js";
import { fitsInt64 } from "../../core/wide.js";
import { parseDecimal, type ScaledInteger } from "../numbers.js";
import type { OptionReader } from "../options.js";
import { respellDatetime } from "../spellings.js";
import { type ValueParser, valueParser } from "../value-parsers.js";
import type { ValueStyle } from "../value-style.js";
import { JsonNames } from "./json-names.js";
import type { JsonKind, JsonScanner } from "./json-scanner.js";

export interface JsonInference {
  readonly primitivesAsString: boolean;
  readonly prefersDecimal: boolean;
  readonly infersTimestamps: boolean;
  readonly dropsNullFields: boolean;
}

export function jsonInferenceOf(options: OptionReader): JsonInference {
  return {
    primitivesAsString: options.flag("primitivesAsString") ?? false,
    prefersDecimal: options.flag("prefersDecimal") ?? false,
    infersTimestamps: options.flag("inferTimestamp") ?? false,
    dropsNullFields: options.flag("dropFieldIfAllNull") ?? false,
  };
}

const Looks = { bigint: 1, decimal: 2, double: 4, boolean: 8, timestamp: 16, text: 32, object: 64, array: 128 };
const NUMBERS = Looks.bigint | Looks.decimal | Looks.double;

/** All that was seen at one place in the records. Plain data, which merges the same in any order. */
export interface JsonShape {
  looks: number;
  /** The most digits that a decimal had before its point, and after. */
  wholeDigits: number;
  scale: number;
  readonly members: Map<string, JsonShape>;
  element: JsonShape | undefined;
}

export function emptyShape(): JsonShape {
  return { looks: 0, wholeDigits: 0, scale: 0, members: new Map(), element: undefined };
}

function memberOf(shape: JsonShape, name: string): JsonShape {
  const member = shape.members.get(name) ?? emptyShape();
  shape.members.set(name, member);
  return member;
}

export function mergeShape(into: JsonShape, from: JsonShape): JsonShape {
  into.looks |= from.looks;
  into.wholeDigits = Math.max(into.wholeDigits, from.wholeDigits);
  into.scale = Math.max(into.scale, from.scale);
  for (const [name, member] of from.members) mergeShape(memberOf(into, name), member);
  if (from.element !== undefined) into.element = mergeShape(into.element ?? emptyShape(), from.element);
  return into;
}

/** Adds the values that a scanner reads to shapes. */
export class ShapeReader {
  private readonly names = new Map<JsonShape, JsonNames<JsonShape>>();
  private readonly parseTimestamp: ValueParser;

  constructor(
    private readonly scanner: JsonScanner,
    private readonly inference: JsonInference,
    private readonly style: ValueStyle,
  ) {
    this.parseTimestamp = valueParser(TIMESTAMP, style);
  }

  /** Finishes reading a value that `nextValue` began. */
  read(kind: JsonKind, shape: JsonShape): void {
    const { scanner } = this;
    if (kind === "object") {
      shape.looks |= Looks.object;
      const names = this.names.get(shape) ?? this.addNames(shape);
      for (let isFirst = true; scanner.hasMember(isFirst); isFirst = false) {
        const member = names.read(scanner, isFirst);
        this.read(scanner.nextValue(), member);
      }
    } else if (kind === "array") {
      shape.looks |= Looks.array;
      shape.element ??= emptyShape();
      for (let first = true; scanner.hasElement(first); first = false) this.read(scanner.nextValue(), shape.element);
    } else if (kind !== "null" && (shape.looks & Looks.text) === 0) {
      shape.looks |= kind === "string" ? this.looksOfString() : this.looksOfBare(kind, shape);
    }
  }

  private addNames(shape: JsonShape): JsonNames<JsonShape> {
    const names = new JsonNames((name) => memberOf(shape, name));
    this.names.set(shape, names);
    return names;
  }

  private looksOfString(): number {
    const { scanner, style } = this;
    if (scanner.start === scanner.end) return 0;
    if (!this.inference.infersTimestamps) return Looks.text;
    const text = scanner.text();
    const isDated = style.timestampFormat !== undefined || (/\D/.test(text) && respellDatetime(text, style.dateOrder));
    return isDated && this.parseTimestamp(text) !== undefined ? Looks.timestamp : Looks.text;
  }

  private looksOfBare(kind: JsonKind, shape: JsonShape): number {
    const { scanner, inference } = this;
    if (inference.primitivesAsString) return Looks.text;
    if (kind === "boolean") return Looks.boolean;
    if (kind === "nonFinite" || (kind === "fraction" && !inference.prefersDecimal)) return Looks.double;
    if (kind === "integer" && scanner.end - scanner.start < 19) return Looks.bigint;
    const { unscaled, scale } = parseDecimal(scanner.text()) as ScaledInteger;
    if (kind === "integer" && fitsInt64(unscaled)) return Looks.bigint;
    shape.wholeDigits = Math.max(shape.wholeDigits, String(unscaled < 0 ? -unscaled : unscaled).length - scale);
    shape.scale = Math.max(shape.scale, scale);
    return Looks.decimal;
  }
}

/** An object's fields, sorted by name. As in Spark, one that only ever held an empty object is left out. */
export function fieldsOfShape(shape: JsonShape, inference: JsonInference): Field[] {
  const members = [...shape.members].sort(([a], [b]) => compareStrings(a, b));
  return members.flatMap(([name, member]) => {
    const type = typeOfShape(member, inference);
    return type === undefined ? [] : [field(name, type)];
  });
}

/** `undefined` for what a schema leaves out. */
export function typeOfShape(shape: JsonShape, inference: JsonInference): DataType | undefined {
  const { looks, scale } = shape;
  switch (looks) {
    case 0:
      return inference.dropsNullFields ? undefined : STRING;
    case Looks.bigint:
      return BIGINT;
    case Looks.boolean:
      return BOOLEAN;
    case Looks.timestamp:
      return TIMESTAMP;
    case Looks.object: {
      const fields = fieldsOfShape(shape, inference);
      return fields.length === 0 ? undefined : structType(fields);
    }
    case Looks.array: {
      const element = typeOfShape(shape.element as JsonShape, inference);
      return element && arrayType(element);
    }
  }
  if ((looks & ~NUMBERS) !== 0) return STRING;
  const precision = Math.max(shape.wholeDigits, (looks & Looks.bigint) === 0 ? 0 : 20) + scale;
  return (looks & Looks.double) !== 0 || precision > MAX_PRECISION ? DOUBLE : decimalType(precision, scale);
}
