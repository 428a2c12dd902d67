import { decodeUtf8 } from "../../columnar/utf8.js";
import { present } from "../../compile/value.js";
import { BINARY, INT, STRING } from "../../core/data-types.js";
import { defineFunction, type SqlFunction, typeOfFirst } from "../define.js";
import { oneOf, withDefault } from "../parameters.js";
import { codePointCount, codePointsInBytes, skipCodePoints } from "./code-points.js";
import { sequenceOf, substringOf } from "./sequences.js";

const upper = defineFunction({
  name: "upper",
  aliases: ["ucase"],
  summary: "The string in upper case.",
  parameters: { value: STRING },
  returns: STRING,
  failure: "none",
  evaluate: () => (value: string) => value.toUpperCase(),
  examples: [["upper('Straße')", "STRASSE"]],
});

const lower = defineFunction({
  name: "lower",
  aliases: ["lcase"],
  summary: "The string in lower case.",
  parameters: { value: STRING },
  returns: STRING,
  failure: "none",
  evaluate: () => (value: string) => value.toLowerCase(),
  examples: [["lower('Flint')", "flint"]],
});

const length = defineFunction({
  name: "length",
  aliases: ["len", "char_length", "character_length"],
  summary: "The number of a string's characters, or of a binary value's bytes.",
  parameters: { value: oneOf(STRING, BINARY) },
  returns: INT,
  failure: "none",
  emit: (code, [{ bytes, datum }], { args }) => {
    if (args[0].type.kind === "binary") return bytes ? `${bytes.end} - ${bytes.start}` : `${datum}.length`;
    if (bytes === undefined) return `${code.bind(codePointCount)}(${datum})`;
    return `${code.bind(codePointsInBytes)}(${bytes.array}, ${bytes.start}, ${bytes.end})`;
  },
  examples: [["length('a😀')", "2"]],
});

const substring = defineFunction({
  name: "substring",
  aliases: ["substr"],
  summary: "Up to `length` characters or bytes from `position`, which counts from 1, or back from -1.",
  parameters: { value: oneOf(STRING, BINARY), position: INT, length: withDefault(INT, 2 ** 31 - 1) },
  returns: typeOfFirst,
  failure: "none",
  emit: (code, [value, position, length], { type, args }) => {
    const goesForward = args[1].kind === "Literal" && (args[1].value as number) > 0;
    const whole = goesForward && type.kind === "string" ? value.bytes : undefined;
    if (whole === undefined) {
      const datums = `${value.datum}, ${position.datum}, ${length.datum}`;
      return `${code.bind(substringOf)}(${code.bind(sequenceOf(type), "sequence")}, ${datums})`;
    }
    const { array } = whole;
    const skip = (from: string, count: string): string =>
      code.constant("at", `${code.bind(skipCodePoints)}(${array}, ${from}, ${whole.end}, ${count})`);
    const start = skip(whole.start, `${position.datum} - 1`);
    const end = skip(start, length.datum);
    return { ...present(`${code.bind(decodeUtf8)}(${array}, ${start}, ${end})`), bytes: { array, start, end } };
  },
  examples: [
    ["substring('firesteel', 5, 3)", "ste"],
    ["substring('firesteel', -3)", "eel"],
  ],
});

const replace = defineFunction({
  name: "replace",
  summary: "The string with every `search` replaced, or removed.",
  parameters: { value: STRING, search: STRING, replacement: withDefault(STRING, "") },
  returns: STRING,
  failure: "none",
  evaluate: () => (value: string, search: string, replacement: string) =>
    search === "" ? value : value.replaceAll(search, () => replacement),
  examples: [["replace('a-b-c', '-', '$&')", "a$&b$&c"]],
});

export const basicStringFunctions: readonly SqlFunction[] = [upper, lower, length, substring, replace];
