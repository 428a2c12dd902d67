import { Buffer } from "node:buffer";
import { STRING } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { implicitCast } from "../coerce-arguments.js";
import { toCommonType } from "../coercion.js";
import { buildCall, defineFunction, type SqlFunction } from "../define.js";
import { displayedAs } from "../display.js";
import { differentTypes } from "../mismatch.js";
import { ANY, optional, repeated } from "../parameters.js";

function concatBytes(...parts: Uint8Array[]): Uint8Array {
  return new Uint8Array(Buffer.concat(parts));
}

function concatArrays(...parts: Datum[][]): Datum[] {
  return parts.flat();
}

const concatSame = defineFunction({
  name: "concat",
  internal: true,
  summary: "Joins values of one type.",
  parameters: { values: optional(repeated(ANY)) },
  returns: ({ args }) => args[0]?.type ?? STRING,
  failure: "none",
  emit: (code, values, { type }) => {
    const datums = values.map(({ datum }) => datum);
    if (type.kind === "string") return datums.join(" + ") || '""';
    return `${code.bind(type.kind === "binary" ? concatBytes : concatArrays)}(${datums.join(", ")})`;
  },
});

const concat = defineFunction({
  name: "concat",
  aliases: ["||"],
  summary: "Strings, binary values or arrays, joined end to end. It is NULL if any of them is.",
  parameters: { values: optional(repeated(ANY)) },
  display: displayedAs("concat"),
  rewrite: (args, { settings }) => {
    const keepsKind =
      args.some(({ type }) => type.kind === "array") || args.every(({ type }) => type.kind === "binary");
    if (keepsKind && args.some(({ type }) => type.kind === "void"))
      throw differentTypes(
        "concat",
        args.map(({ type }) => type),
      );
    const parts = keepsKind
      ? toCommonType(args, settings, "concat")
      : args.map((arg, i) => implicitCast(arg, [STRING], settings, "concat", i));
    return buildCall(concatSame, parts, settings);
  },
  examples: [
    ["concat('No. ', 7)", "No. 7"],
    ["concat(array(1), array(2, 3))", "[1, 2, 3]"],
  ],
});

export const concatFunctions: readonly SqlFunction[] = [concat, concatSame];
