import * as types from "../../core/data-types.js";
import { notImplemented } from "../../core/errors.js";
import { CATALYST_TYPE, catalystType } from "../stored/catalyst-types.js";
import { typeCounter } from "../stored/reading.js";
import type { TimeUnit } from "./time-units.js";

type Primitive = "null" | "boolean" | "int" | "long" | "float" | "double" | "bytes" | "string";

interface Named {
  readonly name: string;
  readonly fullName: string;
  /** Full names too. */
  readonly aliases: readonly string[];
}

/** A type of an Avro schema, with its names resolved. `sql` is what it is read as. */
export type AvroType = { readonly sql: types.DataType } & (
  | {
      [Kind in Primitive]: { readonly kind: Kind; readonly unit?: TimeUnit; readonly decimalScale?: number };
    }[Primitive]
  | (Named & { readonly kind: "fixed"; readonly size: number; readonly decimalScale?: number })
  | (Named & { readonly kind: "enum"; readonly symbols: readonly string[]; readonly fallback?: string })
  | { readonly kind: "array" | "map"; readonly items: AvroType }
  | (Named & { readonly kind: "record"; readonly fields: readonly AvroField[] })
  | { readonly kind: "union"; readonly branches: readonly AvroType[] }
);

export type AvroOf<Kind> = AvroType & { readonly kind: Kind };

export interface AvroField {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly type: AvroType;
  /** The field's default, as JSON has it. */
  readonly fallback?: unknown;
}

type Json = Readonly<Record<string, unknown>>;

const MAX_DIGITS = 1000;

const PRIMITIVES = new Map<unknown, types.DataType>([
  ["null", types.VOID],
  ["boolean", types.BOOLEAN],
  ["int", types.INT],
  ["long", types.BIGINT],
  ["float", types.FLOAT],
  ["double", types.DOUBLE],
  ["bytes", types.BINARY],
  ["string", types.STRING],
]);

const LOGICAL_TYPES = new Map<string, types.DataType>([
  ["int date", types.DATE],
  ["long timestamp-millis", types.TIMESTAMP],
  ["long timestamp-micros", types.TIMESTAMP],
  ["long local-timestamp-millis", types.TIMESTAMP_NTZ],
  ["long local-timestamp-micros", types.TIMESTAMP_NTZ],
]);

/** Throws a plain Error whose message is a clause. `origin` names the file or option, for other errors. */
export function parseAvroSchema(text: string, origin: string, hasStableMembers = false): AvroType {
  const named = new Map<string, { readonly json: Json; readonly namespace: string; isOpen: boolean }>();
  const count = typeCounter();

  function parse(node: unknown, namespace: string, depth: number): AvroType {
    count(depth);
    if (Array.isArray(node))
      return unionOf(
        node.map((branch) => parse(branch, namespace, depth + 1)),
        hasStableMembers,
      );
    const json = (typeof node === "object" && node !== null ? node : { type: node }) as Json;
    const { type } = json;
    if (PRIMITIVES.has(type)) return primitiveOf(type as Primitive, json);
    // A named type may be called `record` or `map`.
    if (typeof node === "string") return lookUp(node, namespace, depth);
    if (type === "array" || type === "map") {
      const items = parse(type === "array" ? json.items : json.values, namespace, depth + 1);
      return {
        kind: type,
        items,
        sql: type === "array" ? types.arrayType(items.sql) : types.mapType(types.STRING, items.sql),
      };
    }
    if (typeof type === "object" && type !== null) return parse(type, namespace, depth + 1);
    if (type === "record" || type === "error" || type === "enum" || type === "fixed")
      return define(json, namespace, depth);
    return lookUp(String(type), namespace, depth);
  }

  function lookUp(type: string, namespace: string, depth: number): AvroType {
    const known = named.get(fullNameOf(type, namespace)) ?? named.get(fullNameOf(type, ""));
    if (known === undefined) throw new Error(`its schema has the unknown type ${JSON.stringify(type)}`);
    if (known.isOpen) throw notImplemented(`the Avro record ${type} in ${origin}, which contains itself`);
    // Each use is parsed again, so that the limits count the schema as it is read.
    return define(known.json, known.namespace, depth);
  }

  function define(json: Json, outer: string, depth: number): AvroType {
    const parts = nameOf(json).split(".");
    const name = parts.pop() as string;
    const namespace = parts.length > 0 ? parts.join(".") : String(json.namespace ?? outer);
    const entry = { json, namespace, isOpen: false };
    const names = {
      name,
      fullName: fullNameOf(name, namespace),
      aliases: aliasesOf(json).map((alias) => fullNameOf(alias, namespace)),
    };
    named.set(names.fullName, entry);
    if (json.type === "fixed") {
      const size = json.size as number;
      if (!Number.isSafeInteger(size) || size < 0) throw new Error(`its type ${name} has no size`);
      return { kind: "fixed", ...names, size, sql: types.BINARY, ...decimalOf(json, (8 * size - 1) * Math.log10(2)) };
    }
    if (json.type === "enum") {
      const fallback = typeof json.default === "string" ? json.default : undefined;
      return { kind: "enum", ...names, symbols: listOf(json, "symbols").map(String), fallback, sql: types.STRING };
    }
    entry.isOpen = true;
    const fields = (listOf(json, "fields") as Json[]).map((field) => ({
      name: nameOf(field),
      aliases: aliasesOf(field),
      type: parse(field.type, namespace, depth + 1),
      fallback: field.default,
    }));
    entry.isOpen = false;
    return { ...recordOf(name, fields), ...names };
  }

  return parse(parseJson(text), "", 0);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new Error("its schema is not JSON");
  }
}

function nameOf(json: Json | null): string {
  if (typeof json?.name === "string") return json.name;
  throw new Error("a type or field of its schema has no name");
}

function fullNameOf(name: string, namespace: string): string {
  return name.includes(".") ? name : `${namespace}.${name}`;
}

function aliasesOf({ aliases }: Json): string[] {
  return Array.isArray(aliases) ? aliases.map(String) : [];
}

function listOf(json: Json, key: string): unknown[] {
  if (Array.isArray(json[key])) return json[key];
  throw new Error(`its type ${json.name} has no ${key}`);
}

export function recordOf(name: string, fields: readonly AvroField[]): AvroOf<"record"> {
  const sql = types.structType(fields.map((f) => types.field(f.name, f.type.sql)));
  return { kind: "record", name, fullName: fullNameOf(name, ""), aliases: [], fields, sql };
}

function primitiveOf(kind: Primitive, json: Json): AvroType {
  const logical = LOGICAL_TYPES.get(`${kind} ${json.logicalType}`);
  const sql = logical ?? catalystType(PRIMITIVES.get(kind) as types.DataType, json[CATALYST_TYPE]);
  const unit = /^long (?:local-)?timestamp-(millis|micros|nanos)$/.exec(`${kind} ${json.logicalType}`)?.[1] as TimeUnit;
  return { kind, sql, unit, ...(kind === "bytes" && decimalOf(json)) };
}

/** A decimal that is too long for DECIMAL is read as its exact text. A malformed one is ignored, as Avro asks. */
function decimalOf(json: Json, maxDigits = MAX_DIGITS): { sql: types.DataType; decimalScale: number } | undefined {
  const [precision, scale] = [json.precision, json.scale ?? 0] as number[];
  const isValid = Number.isInteger(precision) && Number.isInteger(scale) && scale >= 0 && scale <= precision;
  if (json.logicalType !== "decimal" || !isValid || precision < 1 || precision > Math.min(maxDigits, MAX_DIGITS))
    return undefined;
  return {
    sql: precision > types.MAX_PRECISION ? types.STRING : types.decimalType(precision, scale),
    decimalScale: scale,
  };
}

export function membersOf({ branches }: Pick<AvroOf<"union">, "branches">): AvroType[] {
  return branches.filter(({ kind }) => kind !== "null");
}

/** Whether the type is read as a struct with a field for each branch. */
export function isMixedUnion(type: AvroType): type is AvroOf<"union"> {
  return type.kind === "union" && type.sql.kind === "struct" && membersOf(type).length > 1;
}

function unionOf(branches: readonly AvroType[], hasStableMembers: boolean): AvroType {
  if (branches.some(({ kind }) => kind === "union")) throw new Error("its schema has a union directly inside another");
  const members = membersOf({ branches });
  const kinds = members
    .map(({ sql }) => sql.kind)
    .sort()
    .join();
  const fields = members.map((member, i) =>
    types.field(hasStableMembers ? `member_${"name" in member ? member.name : member.kind}` : `member${i}`, member.sql),
  );
  const merged =
    kinds === "bigint,int" ? types.BIGINT : kinds === "double,float" ? types.DOUBLE : types.structType(fields);
  return { kind: "union", branches, sql: members.length > 1 ? merged : (members[0]?.sql ?? types.VOID) };
}
