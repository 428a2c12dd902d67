/** Compression of whole files, in the framings of Hadoop and of the usual commands. */
import { Buffer } from "node:buffer";
import { pipeline, Readable, type Transform } from "node:stream";
import { finished } from "node:stream/promises";
import { createDeflate, createGunzip, createGzip, createInflate, type Inflate } from "node:zlib";
import { ByteWriter } from "../byte-writer.js";
import { type BlockCodec, loadBlockCodec } from "./blocks.js";
import { ByteSource, type Pieces } from "./byte-source.js";
import { readBzip2 } from "./bzip2-reader.js";
import { Bzip2Writer } from "./bzip2-writer.js";
import { checkSize, MAX_BLOCK_BYTES } from "./limits.js";
import { readLz4Frames } from "./lz4.js";
import { readXz } from "./xz.js";
import { readZstdFrames } from "./zstd.js";

/** The codecs that can be written, and how Spark ends the names of their files. */
export const CODEC_ENDINGS = {
  gzip: ".gz",
  deflate: ".deflate",
  bzip2: ".bz2",
  snappy: ".snappy",
  lz4: ".lz4",
  zstd: ".zst",
} as const;

export type WritableCodec = keyof typeof CODEC_ENDINGS;
export type StreamCodec = WritableCodec | "xz" | "lz4 frame";

/** How each kind of file begins, in hexadecimal, and for those that this does not settle, how its name ends. */
const SIGNS: readonly [StreamCodec, RegExp, RegExp?][] = [
  ["gzip", /^1f8b/],
  ["bzip2", /^425a683.(314159|177245)/],
  ["zstd", /^28b52ffd/],
  ["zstd", /^5.2a4d18/, /\.zstd?$/i],
  ["xz", /^fd377a585a/],
  ["lz4 frame", /^04224d18/],
  ["lz4 frame", /^5.2a4d18/, /\.lz4$/i],
  ["deflate", /^78/, /\.deflate$/i],
  ["snappy", /^0[0-8]|^ff/, /\.snappy$/i],
  ["lz4", /^0[0-8]/, /\.lz4$/i],
];

/** The codec of a file that starts with `head`, if it is compressed. */
export function detectCodec(path: string, head: Uint8Array): StreamCodec | undefined {
  const magic = Buffer.from(head.subarray(0, 8)).toString("hex");
  return SIGNS.find(([, start, ending]) => start.test(magic) && (ending?.test(path) ?? true))?.[0];
}

const PIECE_BYTES = 2 ** 18;

/** Memory stays bounded however much comes out. Damage is a plain Error, and too large a block is `OverLimit`. */
export async function* decompressStream(codec: StreamCodec, pieces: Pieces | Uint8Array): AsyncGenerator<Uint8Array> {
  if (codec === "gzip") {
    const source = Readable.from(pieces instanceof Uint8Array ? [pieces] : pieces, { highWaterMark: 1 });
    // The last stream carries any failure, so the callback has nothing to do.
    yield* pipeline(source, createGunzip({ chunkSize: PIECE_BYTES }), () => {});
  } else if (codec === "snappy" || codec === "lz4") {
    yield* readHadoopBlocks(new ByteSource(pieces), await loadBlockCodec(codec));
  } else {
    const readers = {
      deflate: readZlibStreams,
      bzip2: readBzip2,
      zstd: readZstdFrames,
      xz: readXz,
      "lz4 frame": readLz4Frames,
    };
    yield* readers[codec](new ByteSource(pieces));
  }
}

/** Joined files hold one stream after another. Node goes on to the next only in gzip, and otherwise drops the rest. */
async function* readZlibStreams(source: ByteSource): AsyncGenerator<Uint8Array> {
  while (!(await source.isDone())) {
    const stream = createInflate({ chunkSize: PIECE_BYTES });
    const feeding = feed(stream, source).catch((error) => stream.destroy(error));
    yield* stream;
    await feeding;
  }
}

/** Takes from `source` just the bytes that belong to the stream. */
async function feed(stream: Inflate, source: ByteSource): Promise<void> {
  for (let hasMore = true; hasMore; ) {
    const piece = await source.peek(PIECE_BYTES);
    const before = stream.bytesWritten;
    if (piece.length > 0) await new Promise((done) => stream.write(piece, done));
    await source.take(stream.bytesWritten - before);
    hasMore = stream.bytesWritten - before === PIECE_BYTES;
  }
  stream.end();
}

/** All of a stream, which may come to `limit` bytes at most. */
export async function decompressWhole(codec: StreamCodec, bytes: Uint8Array, limit: number): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of decompressStream(codec, bytes)) {
    size += piece.length;
    checkSize(size, limit);
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

/** Each call gives the compressed bytes that are ready, which are valid until the next. */
export type Compressor = (bytes: Uint8Array, isLast: boolean) => Uint8Array | Promise<Uint8Array>;

export async function createCompressor(codec: WritableCodec): Promise<Compressor> {
  if (codec === "gzip" || codec === "deflate") return zlibCompressor(codec === "gzip" ? createGzip() : createDeflate());
  if (codec === "bzip2") {
    const writer = new Bzip2Writer();
    return (bytes, isLast) => writer.write(bytes, isLast);
  }
  const blocks = await loadBlockCodec(codec);
  return codec === "zstd" ? (bytes) => blocks.compress(bytes) : (bytes) => writeHadoopBlocks(bytes, blocks);
}

function zlibCompressor(stream: Transform): Compressor {
  const ready: Buffer[] = [];
  stream.on("data", (piece: Buffer) => ready.push(piece));
  return async (bytes, isLast) => {
    if (isLast) await finished(stream.end(bytes));
    else await new Promise<void>((done, fail) => stream.write(bytes, (error) => (error ? fail(error) : done())));
    return Buffer.concat(ready.splice(0));
  };
}

/** Hadoop reads each compressed block into a buffer of twice this size. */
const HADOOP_BLOCK_BYTES = 2 ** 17;

function writeHadoopBlocks(bytes: Uint8Array, codec: BlockCodec): Uint8Array {
  const out = new ByteWriter();
  for (let at = 0; at < bytes.length; at += HADOOP_BLOCK_BYTES) {
    const plain = bytes.subarray(at, at + HADOOP_BLOCK_BYTES);
    const packed = codec.compress(plain);
    out.pushUint32BigEndian(plain.length);
    out.pushUint32BigEndian(packed.length);
    out.pushBytes(packed);
  }
  return out.take();
}

/** Each group is its plain size, and then as many sized blocks as make that up. */
async function* readHadoopBlocks(source: ByteSource, codec: BlockCodec): AsyncGenerator<Uint8Array> {
  while (!(await source.isDone())) {
    let left = await source.bigEndian(4);
    if (left >= 2 ** 31) throw new Error("it is not in Hadoop's framing");
    while (left > 0) {
      const size = await source.bigEndian(4);
      checkSize(size, MAX_BLOCK_BYTES);
      const block = codec.decompress(await source.take(size), MAX_BLOCK_BYTES);
      left -= block.length;
      if (left < 0) throw new Error("a block is longer than it says");
      yield block;
    }
  }
}
