import { Buffer } from "node:buffer";
import { ByteWriter } from "../../storage/byte-writer.js";
import type { AvroType } from "./avro-schema.js";

/** A field's default as a file would hold it, or `undefined` if there is none or it is not of the type. */
export function encodeDefault(type: AvroType, json: unknown): Uint8Array | undefined {
  const out = new ByteWriter();
  return encodes(type, json, out) ? out.take() : undefined;
}

export function pushSized(out: ByteWriter, bytes: Uint8Array): void {
  out.pushZigzag(bytes.length);
  out.pushBytes(bytes);
}

function encodes(type: AvroType, json: unknown, out: ByteWriter): boolean {
  const isObject = typeof json === "object" && json !== null;
  const { kind } = type;
  if (kind === "null") return json === null;
  if (kind === "union") {
    const branch = type.branches.findIndex((each) => encodeDefault(each, json) !== undefined);
    out.pushZigzag(branch);
    return branch >= 0 && encodes(type.branches[branch], json, out);
  }
  if (kind === "record") {
    const values = new Map(isObject ? Object.entries(json) : []);
    return (
      isObject && type.fields.every((f) => encodes(f.type, values.has(f.name) ? values.get(f.name) : f.fallback, out))
    );
  }
  if (kind === "array" || kind === "map") {
    if (!isObject || Array.isArray(json) !== (kind === "array")) return false;
    for (const [key, item] of Object.entries(json)) {
      out.pushZigzag(1);
      if (kind === "map") pushSized(out, Buffer.from(key));
      if (!encodes(type.items, item, out)) return false;
    }
    out.pushZigzag(0);
  } else if (typeof json === "string") {
    if (kind === "string" || kind === "bytes") pushSized(out, Buffer.from(json, kind === "string" ? "utf8" : "latin1"));
    else if (kind === "fixed" && json.length === type.size) out.pushBytes(Buffer.from(json, "latin1"));
    else if (kind === "enum" && type.symbols.includes(json)) out.pushZigzag(type.symbols.indexOf(json));
    else return false;
  } else if (typeof json === "number" && (kind === "float" || kind === "double"))
    out.pushFloat(json, kind === "float" ? 4 : 8);
  else if (Number.isSafeInteger(json) && (kind === "int" || kind === "long")) out.pushZigzag(json as number);
  else if (typeof json === "boolean" && kind === "boolean") out.pushByte(Number(json));
  else return false;
  return true;
}
