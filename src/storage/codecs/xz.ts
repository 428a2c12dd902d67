import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import { ByteReader } from "../byte-reader.js";
import type { ByteSource } from "./byte-source.js";
import { checkSize, MAX_BLOCK_BYTES } from "./limits.js";
import { LzmaDecoder, malformedLzma } from "./lzma.js";

const MAGIC = "fd377a585a00";
const LZMA2 = 0x21;

export async function* readXz(source: ByteSource): AsyncGenerator<Uint8Array> {
  while (!(await source.isDone())) {
    const header = Buffer.from(await source.take(12));
    const newCheck = CHECKS.get(header[7]);
    if (header.toString("hex", 0, 6) !== MAGIC || !newCheck) throw new Error("a stream has a wrong header");
    let blocks = 0;
    for (; (await source.peek(1))[0] !== 0; blocks++) yield* readBlock(source, newCheck());
    // The index is a zero, a count and two sizes for each block, all varints. Then come its checksum and the footer.
    let length = 0;
    for (let numbers = 2 + 2 * blocks; numbers > 0; length++) if ((await source.unsigned(1)) < 128) numbers--;
    const rest = await source.take((-length & 3) + 16);
    if (String.fromCharCode(...rest.subarray(-2)) !== "YZ") throw new Error("a stream has a wrong footer");
    while ((await source.peek(1))[0] === 0) await source.take(4);
  }
}

async function* readBlock(source: ByteSource, check: Check): AsyncGenerator<Uint8Array> {
  const header = new ByteReader(await source.take(3 + 4 * (await source.unsigned(1))));
  const flags = header.byte();
  for (const hasSize of [flags & 64, flags & 128]) if (hasSize) header.varint();
  if ((flags & 3) !== 0 || header.varint() !== LZMA2) throw new Error("it uses an xz filter other than LZMA2");
  const code = header.take(2)[1];
  const dictionarySize = (2 + (code & 1)) * 2 ** ((code >> 1) + 11);
  checkSize(dictionarySize, MAX_BLOCK_BYTES / 4);
  const decoder = new LzmaDecoder(dictionarySize);
  let length = 1;
  for (let control = await source.unsigned(1); control !== 0; control = await source.unsigned(1)) {
    const isPlain = control < 0x80;
    if (isPlain && control > 2) throw malformedLzma();
    if (control === 1 || control >= 0xe0) decoder.resetDictionary();
    const size = 1 + (await source.bigEndian(2)) + (isPlain ? 0 : (control & 31) << 16);
    const storedSize = isPlain ? size : 1 + (await source.bigEndian(2));
    if (control >= 0xc0) decoder.setProperties(await source.unsigned(1));
    if (control >= 0xa0) decoder.resetState();
    length += storedSize + (isPlain ? 3 : control < 0xc0 ? 5 : 6);
    const stored = await source.take(storedSize);
    const chunk = isPlain ? decoder.addPlain(stored) : decoder.decode(stored, size).slice();
    check.update(chunk);
    yield chunk;
  }
  await source.take(-length & 3);
  const digest = Buffer.from(check.digest());
  if (!digest.equals(await source.take(digest.length))) throw new Error("a block fails its checksum");
}

interface Check {
  update(bytes: Uint8Array): unknown;
  digest(): Uint8Array;
}

const CHECKS = new Map<number, () => Check>([
  [0, () => ({ update: () => undefined, digest: () => new Uint8Array(0) })],
  [1, crc32Check],
  [4, crc64Check],
  [10, () => createHash("sha256")],
]);

function crc32Check(): Check {
  const crc = Uint32Array.of(0);
  return { update: (bytes) => crc.fill(crc32(bytes, crc[0])), digest: () => new Uint8Array(crc.buffer) };
}

const CRC64_WORDS = new Int32Array(
  BigUint64Array.from({ length: 256 }, (_, byte) => {
    let crc = BigInt(byte);
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1n) ^ ((crc & 1n) * 0xc96c5795d7870f42n);
    return crc;
  }).buffer,
);

function crc64Check(): Check {
  const crc = Int32Array.of(-1, -1);
  return {
    update(bytes) {
      let [low, high] = crc;
      for (let i = 0; i < bytes.length; i++) {
        const entry = 2 * ((low ^ bytes[i]) & 255);
        low = CRC64_WORDS[entry] ^ ((low >>> 8) | (high << 24));
        high = CRC64_WORDS[entry + 1] ^ (high >>> 8);
      }
      crc.set([low, high]);
    },
    digest: () => new Uint8Array(crc.map((word) => ~word).buffer),
  };
}
