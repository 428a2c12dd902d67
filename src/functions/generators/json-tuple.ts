import { field, STRING, structType } from "../../core/data-types.js";
import type { JsonKind, JsonScanner } from "../../text/json/json-scanner.js";
import { compactJson } from "../../text/json/json-text.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { lookInJson } from "../formats/json-parts.js";
import { mismatch } from "../mismatch.js";
import { ANY, repeated, text } from "../parameters.js";

type Text = string | null;

/** Of several members with one name, the last that is not null counts. */
function readMembers(kind: JsonKind, scanner: JsonScanner, names: readonly Text[]): Text[] | null {
  if (kind !== "object") return null;
  const values = names.map((): Text => null);
  for (let isFirst = true; scanner.hasMember(isFirst); isFirst = false) {
    scanner.readName();
    const name = scanner.text();
    const found = scanner.nextValue();
    if (found === "null" || !names.includes(name)) {
      scanner.skipRest(found);
      continue;
    }
    const value = found === "string" ? scanner.text() : compactJson(scanner, found);
    for (const [i, wanted] of names.entries()) if (wanted === name) values[i] = value;
  }
  return values;
}

export const jsonTuple: SqlFunction = defineFunction({
  name: "json_tuple",
  summary: "One row with those members of a JSON object, as text, in columns `c0`, `c1` and so on.",
  parameters: { json: ANY, names: text(repeated(ANY)) },
  returns: ({ args }) => {
    if (args.some(({ type }) => type.kind !== "string")) {
      throw mismatch("NON_STRING_TYPE", "json_tuple", "every argument must be a STRING. Cast the others.");
    }
    return structType(args.slice(1).map((_, i) => field(`c${i}`, STRING)));
  },
  failure: "none",
  nullable: true,
  takesNulls: true,
  evaluate:
    () =>
    (json: Text, ...names: Text[]) =>
      json === null ? null : lookInJson(json, (kind, scanner) => readMembers(kind, scanner, names)),
  examples: [[`json_tuple('{"a": [1, 2]}', 'a')`, "[1,2]"]],
});
