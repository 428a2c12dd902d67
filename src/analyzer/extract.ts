import { type Field, STRING, typeSql } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import { didYouMean } from "../core/near-matches.js";
import type { Settings } from "../core/settings.js";
import { fieldOfEach } from "../functions/collections/array-shapes.js";
import { buildCall } from "../functions/define.js";
import { resolveInternalCall } from "../functions/registry.js";
import { getField, literal } from "../plan/build-expression.js";
import { quoted, sameName } from "./lookup.js";
import type { Resolved } from "./resolved.js";

/** `child[key]`: a struct's field, an array's element or a map's value. */
export function extract(child: Resolved, key: Resolved, settings: Settings): Resolved {
  const { type } = child.expression;
  const aggregates = child.aggregates || key.aggregates;
  const isName = key.expression.kind === "Literal" && key.expression.type.kind === "string";
  const name = isName ? key.expression.value : null;
  if (type.kind === "struct") {
    if (typeof name !== "string") {
      throw new FiresteelError(
        "INVALID_EXTRACT_FIELD_TYPE",
        `A field's name must be a constant string, not ${key.text()}.`,
      );
    }
    const expression = getField(child.expression, fieldIndex(type.fields, name));
    return { expression, text: () => `${child.text()}.${name}`, aggregates };
  }
  if (type.kind === "array" && type.element.kind === "struct" && typeof name === "string") {
    const data = fieldIndex(type.element.fields, name);
    const expression = buildCall(fieldOfEach, [child.expression], settings, { data });
    return { expression, text: () => `${child.text()}.${name}`, aggregates };
  }
  if (type.kind !== "array" && type.kind !== "map") {
    const detail = `Cannot take ${key.text()} from ${child.text()}, which is ${typeSql(type)} and not a STRUCT, ARRAY or MAP.`;
    throw new FiresteelError("INVALID_EXTRACT_BASE_FIELD_TYPE", detail);
  }
  const getter = type.kind === "array" ? "get_array_item" : "get_map_value";
  const expression = resolveInternalCall(getter, [child.expression, key.expression], settings);
  return { expression, text: () => `${child.text()}[${key.text()}]`, aggregates };
}

/** `child.a.b`, named after its last part. */
export function extractFields(child: Resolved, fields: readonly string[], settings: Settings): Resolved {
  return fields.reduce(
    (parent, name) => ({ ...extract(parent, { expression: literal(name, STRING), text: () => name }, settings), name }),
    child,
  );
}

export function fieldIndex(fields: readonly Field[], name: string): number {
  const index = fields.findIndex((field) => sameName(field.name, name));
  if (index < 0) {
    const hint = didYouMean(
      name,
      fields.map((field) => field.name),
    );
    throw new FiresteelError("FIELD_NOT_FOUND", `The struct has no field ${quoted([name])}.${hint}`);
  }
  if (fields.findLastIndex((field) => sameName(field.name, name)) !== index) {
    throw new FiresteelError("AMBIGUOUS_REFERENCE_TO_FIELDS", `The struct has several fields named ${quoted([name])}.`);
  }
  return index;
}
