import { Buffer } from "node:buffer";
import { arrayType, BINARY, INT, STRING } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import { lambda, literal } from "../../plan/build-expression.js";
import { mayFail } from "../../plan/expression-properties.js";
import { coerceTo } from "../coercion.js";
import { buildCall, defineFunction, FAILS_IF_ANSI, type SqlFunction, typeOfFirst } from "../define.js";
import { asCalled } from "../display.js";
import { differentTypes } from "../mismatch.js";
import { oneOf, optional, repeated, text, withDefault } from "../parameters.js";
import { type Sequence, sequenceOf, substringOf } from "./sequences.js";
import { checkLength } from "./size-limit.js";

const TEXT_OR_BYTES = oneOf(STRING, BINARY);

const left = defineFunction({
  name: "left",
  summary: "The first `length` characters or bytes.",
  parameters: { value: TEXT_OR_BYTES, length: INT },
  rewrite: ([value, length], { apply }) => apply("substring", value, literal(1, INT), length),
  examples: [["left('firesteel', 4)", "fire"]],
});

const right = defineFunction({
  name: "right",
  summary: "The last `length` characters.",
  parameters: { value: STRING, length: INT },
  returns: STRING,
  failure: "none",
  evaluate: ({ type }) => {
    const sequence = sequenceOf(type);
    return (value: string, length: number) => (length <= 0 ? "" : substringOf(sequence, value, -length, length));
  },
  examples: [["right('firesteel', 5)", "steel"]],
});

const overlay = defineFunction({
  name: "overlay",
  summary: "The value with `replacement` in place of `length` characters or bytes, or of as many as that has.",
  parameters: { value: TEXT_OR_BYTES, replacement: TEXT_OR_BYTES, position: INT, length: withDefault(INT, -1) },
  returns: ({ args: [value, replacement] }) => {
    if (value.type.kind === replacement.type.kind) return value.type;
    throw differentTypes("overlay", [value.type, replacement.type]);
  },
  failure: "none",
  evaluate: ({ type }) => {
    const sequence = sequenceOf(type);
    return (value: Sequence, replacement: Sequence, position: number, length: number) => {
      const resumeAt = (position + (length < 0 ? sequence.count(replacement) : length)) | 0;
      const after = substringOf(sequence, value, resumeAt, 2 ** 31 - 1);
      return sequence.join([substringOf(sequence, value, 1, position - 1), replacement, after]);
    };
  },
  examples: [["overlay('firesteel' PLACING 'wh' FROM 5)", "firewheel"]],
});

function pad(name: "lpad" | "rpad", side: string, result: string): SqlFunction[] {
  const summary = `The value cut to \`length\`, or filled to it at its ${side} with \`padding\`: spaces, or zero bytes.`;
  const computed = defineFunction({
    name,
    internal: true,
    summary,
    parameters: { value: TEXT_OR_BYTES, length: INT, padding: TEXT_OR_BYTES },
    returns: typeOfFirst,
    failure: "sql",
    evaluate: ({ type }) => {
      const { count, slice, repeat, join } = sequenceOf(type);
      return (value: Sequence, length: number, padding: Sequence) => {
        const missing = length - count(value);
        if (missing <= 0 || padding.length === 0) return slice(value, 0, Math.max(length, 0));
        const times = Math.ceil(missing / count(padding));
        checkLength(name, value.length + times * padding.length);
        const filling = slice(repeat(padding, times), 0, missing);
        return join(name === "lpad" ? [filling, value] : [value, filling]);
      };
    },
  });
  const fn = defineFunction({
    name,
    summary,
    parameters: { value: TEXT_OR_BYTES, length: INT, padding: text(optional(TEXT_OR_BYTES)) },
    display: (call) =>
      asCalled({ ...call, texts: [...call.texts, call.args[0].type.kind === "binary" ? "X'00'" : " "].slice(0, 3) }),
    rewrite: ([value, length, given], { settings }) => {
      const padding =
        given ?? (value.type.kind === "binary" ? literal(new Uint8Array(1), BINARY) : literal(" ", STRING));
      const type = value.type.kind === padding.type.kind ? value.type : STRING;
      return buildCall(
        computed,
        [coerceTo(value, type, settings), length, coerceTo(padding, type, settings)],
        settings,
      );
    },
    examples: [[`${name}('7', 3, '0')`, result]],
  });
  return [fn, computed];
}

const repeat = defineFunction({
  name: "repeat",
  summary: "The string, some number of times over.",
  parameters: { value: STRING, times: INT },
  returns: STRING,
  failure: "sql",
  evaluate: () => (value: string, times: number) =>
    checkLength("repeat", value.length * times) > 0 ? value.repeat(times) : "",
  examples: [["repeat('ab', 3)", "ababab"]],
});

const space = defineFunction({
  name: "space",
  sqlOnly: ["space"],
  summary: "A string of spaces.",
  parameters: { length: INT },
  rewrite: ([length], { apply }) => apply("repeat", literal(" ", STRING), length),
  examples: [["'a' || space(2) || 'b'", "a  b"]],
});

const concatWs = defineFunction({
  name: "concat_ws",
  summary: "Strings and the elements of arrays, with a separator between them. NULLs among them are skipped.",
  parameters: { separator: text(STRING), values: optional(repeated(oneOf(STRING, arrayType(STRING)))) },
  returns: STRING,
  failure: "none",
  takesNulls: true,
  nullable: ({ args }) => args[0].nullable,
  evaluate:
    () =>
    (separator: string | null, ...values: (string | null | (string | null)[])[]) =>
      separator === null
        ? null
        : values
            .flat()
            .filter((value) => value !== null)
            .join(separator),
  examples: [["concat_ws('-', 'a', NULL, array('b', 'c'))", "a-b-c"]],
});

const pick = defineFunction({
  name: "elt",
  internal: true,
  summary: "The choice at a position. All have one type. One that can fail is a lambda, to run only if chosen.",
  parameters: { position: INT, choices: repeated(TEXT_OR_BYTES) },
  returns: ({ args }) => args[1].type,
  failure: FAILS_IF_ANSI.failure,
  takesNulls: true,
  nullable: true,
  evaluate:
    ({ settings }) =>
    (position: number | null, ...choices: (Datum | (() => Datum))[]) => {
      const choice = position === null ? null : choices[position - 1];
      if (typeof choice === "function") return choice();
      if (choice !== undefined || !settings.ansi) return choice ?? null;
      throw new FiresteelError(
        "INVALID_ARRAY_INDEX",
        `\`elt\` has choices 1 to ${choices.length}, and none at ${position}.`,
      );
    },
});

const elt = defineFunction({
  name: "elt",
  summary: "The choice at a position, counted from 1. Out of range is an error in ANSI mode, and otherwise NULL.",
  parameters: { position: INT, choices: repeated(TEXT_OR_BYTES) },
  rewrite: ([position, ...choices], { settings }) => {
    const type = choices.every((choice) => choice.type.kind === "binary") ? BINARY : STRING;
    const values = choices.map((choice) => coerceTo(choice, type, settings));
    return buildCall(
      pick,
      [position, ...values.map((value) => (mayFail(value) ? lambda([], value) : value))],
      settings,
    );
  },
  examples: [["elt(2, 'a', 'b')", "b"]],
});

function size(name: string, unit: string, perByte: number): SqlFunction {
  return defineFunction({
    name,
    summary: `The number of ${unit} in a binary value, or in a string as UTF-8.`,
    parameters: { value: TEXT_OR_BYTES },
    returns: INT,
    failure: "none",
    emit: (code, [{ bytes, datum }]) =>
      `(${bytes ? `${bytes.end} - ${bytes.start}` : `${code.bind(Buffer.byteLength)}(${datum})`}) * ${perByte} | 0`,
    examples: [[`${name}('é')`, String(2 * perByte)]],
  });
}

export const pieceFunctions: readonly SqlFunction[] = [
  size("octet_length", "bytes", 1),
  size("bit_length", "bits", 8),
  left,
  right,
  overlay,
  ...pad("lpad", "start", "007"),
  ...pad("rpad", "end", "700"),
  repeat,
  space,
  concatWs,
  elt,
  pick,
];
