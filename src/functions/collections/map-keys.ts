import { childTypes, containsKind, type DataType, type MapType } from "../../core/data-types.js";
import { compareDatums, type Datum, datumIdentity } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import type { Settings } from "../../core/settings.js";
import type { Expression } from "../../plan/expression.js";
import { valueFormatter } from "../../text/values.js";
import { buildCall, type ComputedFunction, defineFunction, type TypedCall, typeOfFirst } from "../define.js";
import { mismatch } from "../mismatch.js";
import { ANY } from "../parameters.js";
import type { Entries, Entry, Items } from "./element-types.js";

export function checkKeyType(name: string, type: DataType): void {
  if (containsKind(type, "map")) throw mismatch("INVALID_MAP_KEY_TYPE", name, "a key cannot be a map, or hold one.");
}

/** For a call that gives a map: a function that makes entries into one. It refuses NULL keys, and by default repeats. */
export function mapMaker({ type, settings }: TypedCall): (entries: Entries) => Entries {
  return (entries) => {
    const byKey = new Map<unknown, Entry>();
    for (const [key, value] of entries) {
      if (key === null) throw new FiresteelError("NULL_MAP_KEY", "A map's key cannot be NULL. Filter such keys out.");
      const identity = datumIdentity(key);
      if (byKey.has(identity) && settings.repeatedMapKeys === "EXCEPTION") {
        const text = valueFormatter((type as MapType).key, settings.timeZone, "show")(key);
        const detail = `The key ${text} comes twice in a map. Remove one, or set spark.sql.mapKeyDedupPolicy to LAST_WIN.`;
        throw new FiresteelError("DUPLICATED_MAP_KEY", detail);
      }
      byKey.set(identity, [key === 0 ? 0 : key, value]);
    }
    return [...byKey.values()];
  };
}

function mapSorter(type: DataType): (datum: Datum) => Datum {
  if (!containsKind(type, "map")) return (datum) => datum;
  const children = childTypes(type).map(mapSorter);
  if (type.kind === "array") return (items) => items && (items as Items).map(children[0]);
  const sortFields = (fields: Datum): Items => (fields as Items).map((child, i) => children[i](child));
  if (type.kind === "struct") return (fields) => fields && sortFields(fields);
  return (entries) => entries && (entries as Items).map(sortFields).sort((a, b) => compareDatums(a[0], b[0]));
}

export const sortMaps: ComputedFunction = defineFunction({
  name: "sort_maps",
  internal: true,
  summary: "The value with the entries of every map in it sorted by key.",
  parameters: { value: ANY },
  returns: typeOfFirst,
  failure: "none",
  evaluate: ({ type }) => mapSorter(type) as (datum: Datum) => NonNullable<Datum>,
});

/** A grouping key, in a form in which maps with the same entries are equal. */
export function groupable(key: Expression, settings: Settings): Expression {
  return containsKind(key.type, "map") ? buildCall(sortMaps, [key], settings) : key;
}
