/** LZO1X, which only ORC uses. */
import { ByteReader } from "../byte-reader.js";
import { ByteWriter } from "../byte-writer.js";
import { Expansion, findMatches } from "./matches.js";

const NEAR = 16_384;
const END = Uint8Array.of(17, 0, 0);

export function compressLzo(bytes: Uint8Array): Uint8Array {
  const out = new ByteWriter();
  function instruction(kind: number, count: number, mask: number): void {
    out.pushByte(count > mask ? kind : kind | count);
    for (let left = count - mask; left > 0; left -= 255) out.pushByte(left > 255 ? 0 : left);
  }
  function literals(from: number, to: number): void {
    const count = to - from;
    if (count > 3) instruction(0, count - 3, 15);
    else if (from > 0) out.bytes[out.length - 2] |= count;
    else if (count > 0) out.pushByte(17 + count);
    out.pushBytes(bytes, from, to);
  }
  const rest = findMatches(bytes, NEAR, (from, at, distance, length) => {
    literals(from, at);
    instruction(32, length - 2, 31);
    out.pushUnsigned((distance - 1) << 2, 2);
  });
  literals(rest, bytes.length);
  out.pushBytes(END);
  return out.take();
}

export function decompressLzo(bytes: Uint8Array, limit: number): Uint8Array {
  const input = new ByteReader(bytes);
  const out = new Expansion(limit, 4 * bytes.length);
  function countOf(code: number, mask: number): number {
    if ((code & mask) !== 0) return code & mask;
    for (let count = mask; ; count += 255) {
      const byte = input.byte();
      if (byte !== 0) return count + byte;
    }
  }
  // How many literals came last decides what a code below 16 means.
  let literals = bytes[0] > 17 ? input.byte() - 17 : 0;
  for (;;) {
    out.literals(input, literals);
    const code = input.byte();
    if (code < 16 && literals === 0) {
      literals = 3 + countOf(code, 15);
    } else if (code < 16 || code >= 64) {
      const high = input.byte();
      if (code >= 64) out.copy((high << 3) + ((code >> 2) & 7) + 1, (code >> 5) + 1);
      else out.copy((high << 2) + (code >> 2) + (literals > 3 ? 2049 : 1), literals > 3 ? 3 : 2);
      literals = code & 3;
    } else {
      const count = 2 + countOf(code, code >= 32 ? 31 : 7);
      const word = input.unsigned(2);
      const distance = (word >> 2) + (code >= 32 ? 1 : NEAR + ((code & 8) << 11));
      if (code < 32 && distance === NEAR) return out.finish();
      out.copy(distance, count);
      literals = word & 3;
    }
  }
}
