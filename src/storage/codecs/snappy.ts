import { ByteReader, endsTooSoon } from "../byte-reader.js";
import { ByteWriter } from "../byte-writer.js";
import { checkSize } from "./limits.js";
import { Expansion, findMatches } from "./matches.js";

export function compressSnappy(bytes: Uint8Array): Uint8Array {
  const out = new ByteWriter();
  function literals(from: number, to: number): void {
    const count = to - from - 1;
    if (count < 0) return;
    const width = count < 60 ? 0 : (39 - Math.clz32(count)) >> 3;
    out.pushByte((width === 0 ? count : 59 + width) << 2);
    out.pushUnsigned(count, width);
    out.pushBytes(bytes, from, to);
  }
  out.pushVarint(bytes.length);
  const rest = findMatches(bytes, 0xffff, (from, at, distance, length) => {
    literals(from, at);
    const isShort = length < 12 && distance < 2048;
    for (let left = length; left > 0; left -= 64) {
      out.pushByte(isShort ? 1 | ((left - 4) << 2) | ((distance >> 8) << 5) : 2 | ((Math.min(left, 64) - 1) << 2));
      out.pushByte(distance & 255);
      if (!isShort) out.pushByte(distance >> 8);
    }
  });
  literals(rest, bytes.length);
  return out.take();
}

export function decompressSnappy(bytes: Uint8Array, limit: number): Uint8Array {
  const input = new ByteReader(bytes);
  const size = Number(input.varint());
  checkSize(size, limit);
  const out = new Expansion(limit, size);
  while (input.remaining > 0 && out.length < size) {
    const tag = input.byte();
    const [kind, count] = [tag & 3, tag >> 2];
    if (kind === 0) out.literals(input, 1 + (count < 60 ? count : input.unsigned(count - 59)));
    else if (kind === 1) out.copy(((tag >> 5) << 8) | input.byte(), 4 + (count & 7));
    else out.copy(input.unsigned(kind === 2 ? 2 : 4), count + 1);
  }
  if (out.length < size) throw endsTooSoon();
  if (out.length > size || input.remaining > 0) throw new Error("a block is longer than it says");
  return out.finish();
}
