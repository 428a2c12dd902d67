import { createHash } from "node:crypto";
import { BIGINT, BINARY, containsKind, type DataType, INT, STRING } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { wrapTo } from "../arithmetic/exact.js";
import { type CallInfo, defineFunction, type SqlFunction } from "../define.js";
import { mismatch } from "../mismatch.js";
import { ANY, repeated } from "../parameters.js";
import { hashRow } from "./hasher.js";
import { murmur3 } from "./murmur3.js";
import { xxhash64 } from "./xxhash64.js";

const SEED = 42;

function withoutMaps(name: string, result: DataType): (call: CallInfo) => DataType {
  return ({ args }) => {
    if (!args.some(({ type }) => containsKind(type, "map"))) return result;
    throw mismatch("HASH_MAP_TYPE", name, "equal maps may hold their entries in another order. Hash them sorted.");
  };
}

const typesOf = ({ args }: CallInfo): DataType[] => args.map(({ type }) => type);

const hash = defineFunction({
  name: "hash",
  summary: "Spark's 32-bit Murmur3 hash of the arguments. It skips NULLs.",
  parameters: { values: repeated(ANY) },
  returns: withoutMaps("hash", INT),
  failure: "none",
  takesNulls: true,
  evaluate: (call) => {
    const step = hashRow(murmur3, typesOf(call));
    return (...values: Datum[]) => step(values, SEED);
  },
  examples: [["hash(0.0D)", "-1670924195"]],
});

const longHash = defineFunction({
  name: "xxhash64",
  summary: "Spark's 64-bit xxHash of the arguments. It skips NULLs.",
  parameters: { values: repeated(ANY) },
  returns: withoutMaps("xxhash64", BIGINT),
  failure: "none",
  takesNulls: true,
  evaluate: (call) => {
    const step = hashRow(xxhash64, typesOf(call));
    return (...values: Datum[]) => wrapTo(BIGINT, step(values, BigInt(SEED)));
  },
  examples: [["xxhash64(NULL)", "42"]],
});

function digestOf(algorithm: string, bytes: Uint8Array): string {
  return createHash(algorithm).update(bytes).digest("hex");
}

function digest(name: string, aliases: string[], ofLetterA: string): SqlFunction {
  return defineFunction({
    name,
    aliases,
    summary: `The ${name.toUpperCase()} digest, in hexadecimal.`,
    parameters: { value: BINARY },
    returns: STRING,
    failure: "none",
    evaluate: () => (bytes: Uint8Array) => digestOf(name, bytes),
    examples: [[`${name}('a')`, ofLetterA]],
  });
}

const sha2 = defineFunction({
  name: "sha2",
  summary: "The SHA-2 digest of 224, 256 (or 0), 384 or 512 bits, in hexadecimal. It is NULL for another size.",
  parameters: { value: BINARY, bits: INT },
  returns: STRING,
  failure: "none",
  nullable: true,
  evaluate: () => (bytes: Uint8Array, bits: number) =>
    [0, 224, 256, 384, 512].includes(bits) ? digestOf(`sha${bits || 256}`, bytes) : null,
  examples: [["substring(sha2('a', 256), 1, 8)", "ca978112"]],
});

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

const crc32 = defineFunction({
  name: "crc32",
  summary: "The CRC-32 checksum.",
  parameters: { value: BINARY },
  returns: BIGINT,
  failure: "none",
  evaluate: () => (bytes: Uint8Array) =>
    ~bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 0xff] ^ (crc >>> 8), -1) >>> 0,
  examples: [["crc32('a')", "3904355907"]],
});

export const hashFunctions: readonly SqlFunction[] = [
  hash,
  longHash,
  digest("md5", [], "0cc175b9c0f1b6a831c399e269772661"),
  digest("sha1", ["sha"], "86f7e437faa5a7fce15d1ddcb9eaeaea377667b8"),
  sha2,
  crc32,
];
