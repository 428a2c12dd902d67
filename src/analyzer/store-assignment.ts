import {
  arrayType,
  childTypes,
  type DataType,
  field,
  isDatetime,
  isNested,
  isNumeric,
  mapType,
  sameType,
  structType,
  typeSql,
} from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import type { Settings } from "../core/settings.js";
import type { Conformance } from "../encoders/bind.js";
import { resolveCast } from "../functions/cast/resolve-cast.js";
import { type StoreTarget, store } from "../functions/cast/store.js";
import { conform } from "../functions/conform.js";
import { buildCall } from "../functions/define.js";
import type { Expression } from "../plan/expression.js";
import { alwaysConverts } from "../plan/expression-properties.js";
import { quoted, sameName } from "./lookup.js";

export function incompatibleData(reason: string, detail: string): FiresteelError {
  return new FiresteelError(`INCOMPATIBLE_DATA_FOR_TABLE.${reason}`, detail);
}

/** How the fields of structs are matched. After a column list, Spark goes by name only inside arrays and maps. */
export type FieldMatching = "position" | "name" | "nameInCollections";

/** The value as a column stores it. */
export function assign(
  value: Expression,
  target: StoreTarget,
  matching: FieldMatching,
  settings: Settings,
): Expression {
  let source = value;
  if (matching !== "position" && !sameType(value.type, target.type)) {
    const { steps, type } = reordering(value.type, target.type, [target.name], matching === "name");
    if (steps.kind !== "keep") source = buildCall(conform, [value], settings, { data: steps, type });
  }
  const policy = settings.storeAssignmentPolicy;
  if (policy !== "LEGACY") checkAssignable(source.type, target.type, [target.name]);
  const cast = resolveCast(source, target.type, policy === "LEGACY" ? "legacy" : "ansi");
  const isSafe = policy === "LEGACY" || alwaysConverts(source.type, target.type);
  if (isSafe && target.limit === undefined) return cast;
  return buildCall(store, [isSafe ? cast : source], settings, { data: target });
}

/** The SQL standard's rule, which is stricter than a cast: text becomes nothing else, and numbers only numbers or text. */
function checkAssignable(from: DataType, to: DataType, path: readonly string[]): void {
  if (from.kind === "void" || sameType(from, to)) return;
  if (isNested(from) && from.kind === to.kind) {
    const [sources, targets] = [childTypes(from), childTypes(to)];
    if (sources.length !== targets.length) {
      const reason = sources.length < targets.length ? "STRUCT_MISSING_FIELDS" : "EXTRA_STRUCT_FIELDS";
      throw incompatibleData(
        reason,
        `${quoted(path)} has ${targets.length} fields, and the value has ${sources.length}.`,
      );
    }
    for (const [i, source] of sources.entries()) {
      checkAssignable(source, targets[i], to.kind === "struct" ? [...path, to.fields[i].name] : path);
    }
    return;
  }
  if ((isNumeric(from) && isNumeric(to)) || (isDatetime(from) && isDatetime(to))) return;
  if (to.kind === "string" && !isNested(from) && from.kind !== "interval") return;
  throw incompatibleData(
    "CANNOT_SAFELY_CAST",
    `${quoted(path)} is ${typeSql(to)}, and the value is ${typeSql(from)}. Cast it.`,
  );
}

/** What puts the fields of the structs in `from` in the order that they have in `to`. */
function reordering(
  from: DataType,
  to: DataType,
  path: readonly string[],
  byName = true,
): { steps: Conformance; type: DataType } {
  if (from.kind === "array" && to.kind === "array") {
    const { steps, type } = reordering(from.element, to.element, path);
    return { steps: steps.kind === "keep" ? steps : { kind: "list", item: steps }, type: arrayType(type) };
  }
  if (from.kind === "map" && to.kind === "map") {
    const [key, value] = [reordering(from.key, to.key, path), reordering(from.value, to.value, path)];
    const item = { kind: "struct", fields: [key, value].map(({ steps }, index) => ({ index, steps })) } as const;
    return { steps: { kind: "list", item }, type: mapType(key.type, value.type) };
  }
  if (from.kind !== "struct" || to.kind !== "struct") return { steps: { kind: "keep" }, type: from };
  const fields = to.fields.map(({ name, type }, position) => {
    const index = from.fields.findIndex((child, i) => (byName ? sameName(child.name, name) : i === position));
    if (index < 0) throw incompatibleData("CANNOT_FIND_DATA", `The value has no field for ${quoted([...path, name])}.`);
    return { name, index, ...reordering(from.fields[index].type, type, [...path, name], byName) };
  });
  if (from.fields.length > fields.length) {
    throw incompatibleData("EXTRA_STRUCT_FIELDS", `The value has fields that ${quoted(path)} lacks. Leave them out.`);
  }
  return {
    steps: { kind: "struct", fields: fields.map(({ index, steps }) => ({ index, steps })) },
    type: structType(fields.map(({ name, type }) => field(name, type))),
  };
}
