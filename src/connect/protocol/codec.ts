import { Buffer } from "node:buffer";
import { FiresteelError } from "../../core/errors.js";
import { toWide, type Wide } from "../../core/wide.js";
import { ByteReader } from "../../storage/byte-reader.js";
import { ByteWriter } from "../../storage/byte-writer.js";
import { ENUMS, MESSAGES, type Message, type MessageName } from "./messages.js";

type Fields = Readonly<Record<string, readonly [number: number, type: string]>>;
type Plain = Record<string, unknown>;

const [VARINT, FIXED_64, SIZED, FIXED_32] = [0, 1, 2, 5];

/** Spark refuses messages that nest 1,024 deep. */
const MAX_DEPTH = 1000;

const declared: Readonly<Record<string, Fields | undefined>> = MESSAGES;
const enums: Readonly<Record<string, Readonly<Record<string, number>> | undefined>> = ENUMS;

const entryOf = (type: string): Fields => ({ key: [1, "string"], value: [2, type.slice(0, -2)] });

/** Writes each length into a piece of its own once it is known, so that no byte is copied for each level. */
class Encoder {
  readonly pieces: Uint8Array[] = [];
  private size = 0;
  private readonly out = new ByteWriter();

  message(fields: Fields, message: Plain, depth: number): void {
    if (depth > MAX_DEPTH) {
      const detail = "An expression is nested too deeply for Spark Connect. Compute parts of it in an earlier step.";
      throw new FiresteelError("FIRESTEEL_QUERY_TOO_LARGE", detail);
    }
    for (const [name, value] of Object.entries(message)) {
      if (value === undefined) continue;
      const [number, type] = fields[name];
      if (type.endsWith("{}")) {
        for (const [key, item] of Object.entries(value as Plain))
          this.nested(number, entryOf(type), { key, value: item }, depth);
      } else if (!type.endsWith("[]")) this.field(number, type, value, depth);
      else for (const item of value as unknown[]) this.field(number, type.slice(0, -2), item, depth);
    }
  }

  private field(number: number, type: string, value: unknown, depth: number): void {
    const { out } = this;
    const fields = declared[type];
    if (fields !== undefined) this.nested(number, fields, value as Plain, depth);
    else if (type === "string" || type === "bytes") {
      const bytes = type === "bytes" ? (value as Uint8Array) : Buffer.from(value as string);
      this.add(this.header(number, bytes.length));
      this.add(bytes);
    } else if (type === "float" || type === "double") {
      out.pushVarint(8 * number + (type === "float" ? FIXED_32 : FIXED_64));
      out.pushFloat(value as number, type === "float" ? 4 : 8);
      this.add(this.out.take().slice());
    } else {
      const whole = type === "bool" ? Number(value) : (enums[type]?.[value as string] ?? (value as Wide));
      out.pushVarint(8 * number + VARINT);
      out.pushVarint(whole < 0 ? BigInt.asUintN(64, BigInt(whole)) : whole);
      this.add(this.out.take().slice());
    }
  }

  private nested(number: number, fields: Fields, message: Plain, depth: number): void {
    const [at, start] = [this.pieces.push(NOTHING) - 1, this.size];
    this.message(fields, message, depth + 1);
    this.pieces[at] = this.header(number, this.size - start);
    this.size += this.pieces[at].length;
  }

  private header(number: number, length: number): Uint8Array {
    this.out.pushVarint(8 * number + SIZED);
    this.out.pushVarint(length);
    return this.out.take().slice();
  }

  private add(bytes: Uint8Array): void {
    this.pieces.push(bytes);
    this.size += bytes.length;
  }
}

const NOTHING = new Uint8Array();

export function encode<Name extends MessageName>(name: Name, message: Message<Name>): Buffer {
  const encoder = new Encoder();
  encoder.message(MESSAGES[name], message, 0);
  return Buffer.concat(encoder.pieces);
}

/** Fields that are not declared are passed over. Bytes are views of the input. */
export function decode<Name extends MessageName>(name: Name, bytes: Uint8Array): Message<Name> {
  return decodeFields(MESSAGES[name], bytes) as Message<Name>;
}

function decodeFields(fields: Fields, bytes: Uint8Array): Plain {
  const message: Plain = {};
  for (const input = new ByteReader(bytes); input.remaining > 0; ) {
    const tag = Number(input.varint());
    const raw = readRaw(input, tag % 8);
    const name = Object.keys(fields).find((each) => fields[each][0] === tag >>> 3);
    if (name === undefined) continue;
    const [, type] = fields[name];
    if (type.endsWith("{}")) {
      const { key = "", value } = decodeFields(entryOf(type), raw as Uint8Array);
      message[name] = { ...(message[name] as Plain), [key as string]: value };
    } else if (type.endsWith("[]")) {
      message[name] ??= [];
      (message[name] as unknown[]).push(converted(type.slice(0, -2), raw));
    } else message[name] = converted(type, raw);
  }
  return message;
}

function readRaw(input: ByteReader, form: number): Wide | Uint8Array {
  if (form === VARINT) return input.varint();
  if (form === SIZED) return input.take(Number(input.varint()));
  if (form === FIXED_64 || form === FIXED_32) return input.float(form === FIXED_64 ? 8 : 4);
  throw new FiresteelError("FIRESTEEL_CONNECTION_FAILED", "The server's answer is not a Spark Connect message.");
}

function converted(type: string, raw: Wide | Uint8Array): unknown {
  const [fields, values] = [declared[type], enums[type]];
  if (fields !== undefined) return decodeFields(fields, raw as Uint8Array);
  if (values !== undefined) return Object.keys(values).find((name) => values[name] === raw);
  if (type === "string") return Buffer.from(raw as Uint8Array).toString();
  if (type === "bool") return raw !== 0;
  return typeof raw === "bigint" ? toWide(BigInt.asIntN(64, raw)) : raw;
}
