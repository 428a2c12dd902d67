import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { loadBlockCodec } from "../../src/storage/codecs/blocks.js";
import { OverLimit } from "../../src/storage/codecs/limits.js";
import { compressLz4Frame } from "../../src/storage/codecs/lz4.js";
import { CODEC_ENDINGS, createCompressor, decompressWhole, detectCodec } from "../../src/storage/codecs/streams.js";
import { seededRandom } from "../support/random.js";

const BLOCK_CODECS = ["deflate", "brotli", "snappy", "lz4", "lzo", "zstd"] as const;

/** Noise, runs and repeats, in stretches of every length. */
function sample(size: number) {
  const random = seededRandom(size);
  const bytes = new Uint8Array(size);
  for (let at = 0; at < size; ) {
    const distance = random.pick([0, 0, 1, 2, 1 + random.below(at)]);
    for (let left = 1 + random.below(random.pick([4, 20, 700])); left > 0; left--, at++) {
      bytes[at] = distance === 0 || distance > at ? random.below(256) : bytes[at - distance];
    }
  }
  return bytes;
}

const SAMPLES = [0, 1, 3, 4, 13, 19, 300, 5000, 140_000].map(sample);
const isSame = (a, b) => Buffer.compare(a, b) === 0;

test.each(BLOCK_CODECS)("%s blocks come back, and stop at the limit", async (name) => {
  const { compress, decompress } = await loadBlockCodec(name);
  for (const bytes of SAMPLES) expect(isSame(decompress(compress(bytes), bytes.length || 1), bytes)).toBe(true);
  const bomb = compress(new Uint8Array(2 ** 20));
  expect(bomb.length).toBeLessThan(2 ** 16);
  expect(() => decompress(bomb, 2 ** 16)).toThrow(OverLimit);
});

test.each(Object.keys(CODEC_ENDINGS))("%s streams come back, alone or joined, and stop at the limit", async (name) => {
  const compress = await createCompressor(name);
  const pieces = [];
  for (const bytes of SAMPLES) pieces.push(Buffer.from(await compress(bytes, bytes === SAMPLES.at(-1))));
  const packed = Buffer.concat([...pieces, ...pieces]);
  expect(detectCodec(`a${CODEC_ENDINGS[name]}`, packed)).toBe(name);
  expect(isSame(await decompressWhole(name, packed, 2 ** 20), Buffer.concat([...SAMPLES, ...SAMPLES]))).toBe(true);
  await expect(decompressWhole(name, packed, 1000)).rejects.toThrow(OverLimit);
  await expect(decompressWhole(name, packed.subarray(0, -5), 2 ** 20)).rejects.toThrow();
});

test("LZ4 frames come back", async () => {
  const packed = Buffer.concat(SAMPLES.map(compressLz4Frame));
  expect(isSame(await decompressWhole("lz4 frame", packed, 2 ** 20), Buffer.concat(SAMPLES))).toBe(true);
});

test("joined deflate streams are all read, wherever one ends, and other bytes after them are an error", async () => {
  const stored = (size) => deflateSync(Buffer.alloc(size, "a"), { level: 0 });
  const overhead = stored(2 ** 18).length - 2 ** 18;
  for (let size = 2 ** 18 - overhead - 6; size < 2 ** 18 - overhead + 6; size++) {
    const packed = Buffer.concat([stored(size), deflateSync(Buffer.alloc(2 ** 20)), deflateSync("z")]);
    const plain = await decompressWhole("deflate", packed, 2 ** 21);
    expect([plain.length, plain.at(-1)]).toEqual([size + 2 ** 20 + 1, 122]);
  }
  await expect(decompressWhole("deflate", Buffer.concat([stored(5), Buffer.from("more")]), 100)).rejects.toThrow();
});

/** What the commands make of `hello, world` and a line break. */
const FRAMES = [
  ["lz4 frame", "BCJNGGRApw0AAIBoZWxsbywgd29ybGQKAAAAABrE4Nk="],
  ["lz4 frame", "BCJNGHxADQAAAAAAAAA5DQAAgGhlbGxvLCB3b3JsZAoaxODZAAAAABrE4Nk="],
  ["zstd", "KLUv/SQNaQAAaGVsbG8sIHdvcmxkCkwf+fE="],
];
const SKIPPABLE = Buffer.from("532a4d1802000000abcd", "hex");

test.each(FRAMES)("%s with checksums is refused if any one byte has changed", async (codec, base64) => {
  const frame = Buffer.from(base64, "base64");
  expect(String(await decompressWhole(codec, frame, 100))).toBe("hello, world\n");
  for (let at = 0; at < frame.length; at++) {
    const damaged = Buffer.from(frame).fill(frame[at] ^ 8, at, at + 1);
    await expect(decompressWhole(codec, damaged, 100), `byte ${at}`).rejects.toThrow();
  }
});

test("skippable frames are passed over, at the start of a file or a block too", async () => {
  const [lz4, , zstd] = FRAMES.map(([, base64]) => Buffer.concat([SKIPPABLE, Buffer.from(base64, "base64")]));
  expect(String(await decompressWhole(detectCodec("a.lz4", lz4), lz4, 100))).toBe("hello, world\n");
  expect(String((await loadBlockCodec("zstd")).decompress(zstd, 100))).toBe("hello, world\n");
});

test("a long zstd window needs a checksum", async () => {
  const frame = Buffer.from("KLUv/QCIaQAAaGVsbG8sIHdvcmxkCg==", "base64");
  await expect(decompressWhole("zstd", frame, 100)).rejects.toThrow("no checksum");
});
