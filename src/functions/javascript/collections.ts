import { datumOrNull, INT32_MAGNITUDE, present } from "../../compile/value.js";
import type { Datum } from "../../core/datum.js";
import type { SqlFunction } from "../define.js";
import { defineJavaScript, operation } from "./operation.js";

/** An array's datum is an array, so these methods apply to it as it is. Their callbacks are lambdas. */
const ARRAY_METHODS = "map flatMap filter some findIndex findLastIndex reduce toSorted toReversed slice concat join";

/** A character of four bytes is two UTF-16 code units, and every other is one. */
function utf16Length(bytes: Uint8Array, start: number, end: number): number {
  let length = 0;
  for (let i = start; i < end; i++) length += bytes[i] >= 0xf0 ? 2 : (bytes[i] & 0xc0) === 0x80 ? 0 : 1;
  return length;
}

/** Functions of arrays, maps and look-up tables, and of strings where they act as arrays. */
export const collectionFunctions: readonly SqlFunction[] = [
  ...ARRAY_METHODS.split(" ").map((name) =>
    operation(`array.${name}`, ([array, ...rest]) => `${array}.${name}(${rest.join(", ")})`),
  ),
  defineJavaScript("array", (_, values) => `[${values.map(datumOrNull).join(", ")}]`, true),
  defineJavaScript("length", (code, [value]) => {
    const { bytes } = value;
    const source = bytes && `${code.bind(utf16Length)}(${bytes.array}, ${bytes.start}, ${bytes.end})`;
    return present(code.constant("v", source ?? `${code.hold(value)}.length`), INT32_MAGNITUDE);
  }),
  operation("byteLength", ([bytes]) => `${bytes}.length`),
  operation("element", ([array, index]) => `${array}[${index}]`, "missing"),
  operation("hasElement", ([array, index]) => `${array}[${index}] !== undefined`),
  operation("positionOf", ([length, index]) => `(Math.trunc(${index}) || 0) + (${index} <= -1 ? ${length} : 0)`),
  ...["replace", "replaceAll"].map((name) =>
    operation(
      `${name}With`,
      ([text, pattern, change]) =>
        `${text}.${name}(${pattern}, (...parts) => ${change}(...parts.map((part) => part ?? null)))`,
    ),
  ),
  operation("characters", ([text]) => `[...${text}]`),
  operation("distinct", ([array]) => `[...new Set(${array})]`),
  operation("mapEntries", ([map]) => map),
  // An object lists the keys that are integers first.
  operation("recordEntries", ([map]) => `Object.entries(Object.fromEntries(${map}))`),
  operation("isInherited", ([key]) => `${key} in Object.prototype`),
  operation("inheritedText", ([key]) => `String({}[${key}])`),
  operation("inheritedType", ([key]) => `typeof {}[${key}]`),
  defineJavaScript("lookup", (code, [key], { type, data }) =>
    code.fromDatum(type, `${code.bind(data as Map<Datum, Datum>, "table")}.get(${key.datum}) ?? null`, true),
  ),
];
