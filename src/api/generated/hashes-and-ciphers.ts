// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call } from "../column.js";
import { byName, type ColumnArgument, ifGiven } from "../function-arguments.js";

/** Spark's 32-bit Murmur3 hash of the arguments. It skips NULLs. */
export function hash(...values: ColumnArgument[]): Column {
  return call("hash", ...values.map(byName));
}

/** Spark's 64-bit xxHash of the arguments. It skips NULLs. */
export function xxhash64(...values: ColumnArgument[]): Column {
  return call("xxhash64", ...values.map(byName));
}

/** The MD5 digest, in hexadecimal. */
export function md5(value: ColumnArgument): Column {
  return call("md5", byName(value));
}

/** The SHA1 digest, in hexadecimal. */
export function sha1(value: ColumnArgument): Column {
  return call("sha1", byName(value));
}

/** The SHA1 digest, in hexadecimal. */
export function sha(value: ColumnArgument): Column {
  return call("sha", byName(value));
}

/** The SHA-2 digest of 224, 256 (or 0), 384 or 512 bits, in hexadecimal. It is NULL for another size. */
export function sha2(value: ColumnArgument, bits: ColumnArgument): Column {
  return call("sha2", byName(value), byName(bits));
}

/** The CRC-32 checksum. */
export function crc32(value: ColumnArgument): Column {
  return call("crc32", byName(value));
}

/** The value encrypted in `GCM`, `CBC` or `ECB` mode. It starts with the IV, which is random unless given. */
export function aes_encrypt(value: ColumnArgument, key: ColumnArgument, mode?: ColumnArgument, padding?: ColumnArgument, iv?: ColumnArgument, aad?: ColumnArgument): Column {
  return call("aes_encrypt", byName(value), byName(key), ...ifGiven(mode).map(byName), ...ifGiven(padding).map(byName), ...ifGiven(iv).map(byName), ...ifGiven(aad).map(byName));
}

/** The value that `aes_encrypt` was given. */
export function aes_decrypt(value: ColumnArgument, key: ColumnArgument, mode?: ColumnArgument, padding?: ColumnArgument, aad?: ColumnArgument): Column {
  return call("aes_decrypt", byName(value), byName(key), ...ifGiven(mode).map(byName), ...ifGiven(padding).map(byName), ...ifGiven(aad).map(byName));
}

/** Like `aes_decrypt`, but NULL where that fails. */
export function try_aes_decrypt(value: ColumnArgument, key: ColumnArgument, mode?: ColumnArgument, padding?: ColumnArgument, aad?: ColumnArgument): Column {
  return call("try_aes_decrypt", byName(value), byName(key), ...ifGiven(mode).map(byName), ...ifGiven(padding).map(byName), ...ifGiven(aad).map(byName));
}
