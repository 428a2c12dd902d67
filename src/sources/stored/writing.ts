import { childTypes, type DataType, type Field, structType, typeSql } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";

/** The names of `codecs` are in lower case. */
export function chooseCodec<Codec>(format: string, codecs: ReadonlyMap<string, Codec>, name: string): Codec {
  const codec = codecs.get(name.toLowerCase());
  if (codec !== undefined) return codec;
  throw new FiresteelError(
    "CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION",
    `${format} cannot be compressed with "${name}". Use one of ${[...codecs.keys()].join(", ")}.`,
  );
}

/** No format holds calendar intervals or objects. `isRefused` picks out the other types that this one lacks. */
export function checkStorable(
  format: string,
  schema: readonly Field[],
  isRefused = (type: DataType): boolean => type.kind === "void",
): void {
  const holdsRefused = (type: DataType): boolean =>
    type.kind === "interval" || type.kind === "object" || isRefused(type) || childTypes(type).some(holdsRefused);
  const refused = schema.find(({ type }) => holdsRefused(type));
  if (refused !== undefined) {
    throw new FiresteelError(
      "UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE",
      `${format} cannot store \`${refused.name}\`, which is ${typeSql(refused.type)}. Cast it to another type, or drop it.`,
    );
  }
  checkFieldNames(format, structType(schema));
}

function checkFieldNames(format: string, type: DataType): void {
  if (type.kind === "struct" && type.fields.length === 0) {
    throw new FiresteelError(
      "EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE",
      `${format} cannot store a table without columns or a struct without fields. Add one.`,
    );
  }
  const seen = new Set<string>();
  for (const { name } of type.kind === "struct" ? type.fields : []) {
    if (seen.has(name.toLowerCase())) {
      throw new FiresteelError(
        "COLUMN_ALREADY_EXISTS",
        `${format} cannot store \`${name}\` twice. Rename or drop one.`,
      );
    }
    seen.add(name.toLowerCase());
  }
  for (const child of childTypes(type)) checkFieldNames(format, child);
}
