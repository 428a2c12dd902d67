import { isAscii, isUtf8 } from "node:buffer";
import { BytesBuilder } from "../../columnar/bytes-builder.js";
import { readText } from "../../columnar/read.js";
import type { BytesVector } from "../../columnar/vector.js";

/** Bytes as STRING. What is not UTF-8 becomes U+FFFD. */
export function asText(vector: BytesVector): BytesVector {
  if (isValidText(vector.bytes, vector.offsets)) return { ...vector, isText: true };
  const builder = new BytesBuilder(true, vector.length);
  for (let row = 0; row < vector.length; row++) builder.pushDatum(vector.nulls?.[row] ? null : readText(vector, row));
  return builder.finish() as BytesVector;
}

function isValidText(bytes: Uint8Array, offsets: Int32Array): boolean {
  if (isAscii(bytes)) return true;
  // Two broken strings can form a valid character where they meet.
  for (let i = 0; i < offsets.length && offsets[i] < bytes.length; i++) if (bytes[offsets[i]] >> 6 === 2) return false;
  return isUtf8(bytes);
}

/** One byte for each bit, which is inverted if `flip` is 1. */
export function unpackBits(bits: Uint8Array, length: number, flip: 0 | 1): Uint8Array {
  const words = new Int32Array(2 * ((length + 7) >> 3));
  for (let i = 0; i < words.length; i += 2) {
    const byte = bits[i >> 1] ^ -flip;
    // The product puts each of four bits at the start of its own byte.
    words[i] = Math.imul(byte & 15, 0x204081) & 0x01010101;
    words[i + 1] = Math.imul((byte >> 4) & 15, 0x204081) & 0x01010101;
  }
  return new Uint8Array(words.buffer, 0, length);
}

export function halfFloat(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction === 0 ? sign * Number.POSITIVE_INFINITY : Number.NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25));
}
