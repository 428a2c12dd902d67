import { arrayType, INT, STRING } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { JsonFault, type JsonKind, type JsonScanner } from "../../text/json/json-scanner.js";
import { jsonSyntaxOf } from "../../text/json/json-syntax.js";
import { JsonText } from "../../text/json/json-text.js";
import { OptionReader } from "../../text/options.js";
import { cachedByPattern } from "../../text/pattern-cache.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { text } from "../parameters.js";
import { TEXT } from "./arguments.js";
import { JsonPathReader, parseJsonPath } from "./json-path.js";

const input = new JsonText({ ...jsonSyntaxOf(new OptionReader({})), nonFinite: false, controlCharacters: true });

/** What `finish` makes of the value that `json` starts with, or NULL if that is malformed. */
export function lookInJson(json: string, finish: (kind: JsonKind, scanner: JsonScanner) => Datum): Datum {
  const result = input.read(json, (kind) => finish(kind, input.scanner));
  return result instanceof JsonFault ? null : result;
}

const getJsonObject = defineFunction({
  name: "get_json_object",
  summary: "The part of JSON text at a path such as `$.a[0]['b c'][*]`, or NULL. A string loses its quotes.",
  parameters: { json: TEXT, path: text(TEXT) },
  returns: STRING,
  failure: "none",
  nullable: true,
  evaluate: () => {
    const [reader, stepsOf] = [new JsonPathReader(input.scanner), cachedByPattern(parseJsonPath)];
    return (json: string, path: string) => {
      const steps = stepsOf(path);
      return steps === undefined ? null : lookInJson(json, (kind) => reader.read(kind, steps));
    };
  },
  examples: [[`get_json_object('{"a": [{"b": 1}, {"b": 2}]}', '$.a[*].b')`, "[1,2]"]],
});

function countElements(kind: JsonKind, scanner: JsonScanner): number | null {
  if (kind !== "array") return null;
  let count = 0;
  for (; scanner.hasElement(count === 0); count++) scanner.skipRest(scanner.nextValue());
  return count;
}

const jsonArrayLength = defineFunction({
  name: "json_array_length",
  summary: "The number of elements in a JSON array, or NULL for any other text.",
  parameters: { json: TEXT },
  returns: INT,
  failure: "none",
  nullable: true,
  evaluate: () => (json: string) => lookInJson(json, countElements),
  examples: [["json_array_length('[1, [2, 3]]')", "2"]],
});

function listNames(kind: JsonKind, scanner: JsonScanner): string[] | null {
  if (kind !== "object") return null;
  const names: string[] = [];
  while (scanner.hasMember(names.length === 0)) {
    scanner.readName();
    names.push(scanner.text());
    scanner.skipRest(scanner.nextValue());
  }
  return names;
}

const jsonObjectKeys = defineFunction({
  name: "json_object_keys",
  summary: "The names of a JSON object's members, or NULL for any other text.",
  parameters: { json: TEXT },
  returns: arrayType(STRING),
  failure: "none",
  nullable: true,
  evaluate: () => (json: string) => lookInJson(json, listNames),
  examples: [[`json_object_keys('{"a": {"b": 1}, "c": 2}')`, "[a, c]"]],
});

export const jsonPartFunctions: readonly SqlFunction[] = [getJsonObject, jsonArrayLength, jsonObjectKeys];
