import { Buffer } from "node:buffer";
import { inflateSync } from "node:zlib";
import { notImplemented } from "../../core/errors.js";
import { OverLimit } from "../../storage/codecs/limits.js";

/** Rows from the top, with a byte for each channel of each pixel. */
export interface Image {
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  readonly data: Uint8Array;
}

const MAX_MEGAPIXELS = 64;
const OTHER_KINDS = { GIF: /^47494638/, BMP: /^424d.{8}00000000/, TIFF: /^(49492a00|4d4d002a)/ };

/** Grey, BGR or BGRA. Gives `undefined` for what is not an image, or is a damaged one. */
export async function decodeImage(content: Uint8Array, path: string): Promise<Image | undefined> {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const magic = bytes.toString("hex", 0, 10);
  const other = Object.entries(OTHER_KINDS).find(([, start]) => start.test(magic))?.[0];
  if (other !== undefined) throw notImplemented(`${other} images such as ${path}`, "Convert them to PNG.");
  const [jpeg, png] = await Promise.all([import("jpeg-js"), import("fast-png")]);
  try {
    if (magic.startsWith("ffd8")) return decodeJpeg(bytes, jpeg.default);
    return magic.startsWith("89504e47") ? decodePng(bytes, png) : undefined;
  } catch (error) {
    if (error instanceof OverLimit) throw error;
    return undefined;
  }
}

function checkPixels(count: number): void {
  if (count > MAX_MEGAPIXELS * 1e6) throw new OverLimit(`it is larger than the limit of ${MAX_MEGAPIXELS} megapixels`);
}

/** The image with the channels that `order` picks. */
function reordered({ width, height, channels, data }: Image, order: readonly number[]): Image {
  const picked = new Uint8Array(width * height * order.length);
  for (let from = 0, to = 0; to < picked.length; from += channels) for (const i of order) picked[to++] = data[from + i];
  return { width, height, channels: order.length, data: picked };
}

function decodeJpeg(bytes: Buffer, { decode }: typeof import("jpeg-js")): Image {
  let frame = 2;
  while (![0xffc0, 0xffc1, 0xffc2].includes(bytes.readUInt16BE(frame))) {
    frame += bytes[frame + 1] === 0xff ? 1 : 2 + bytes.readUInt16BE(frame + 2);
  }
  checkPixels(bytes.readUInt16BE(frame + 5) * bytes.readUInt16BE(frame + 7));
  const limits = { maxResolutionInMP: MAX_MEGAPIXELS, maxMemoryUsageInMB: 32 * MAX_MEGAPIXELS };
  const image = decode(bytes, { useTArray: true, formatAsRGBA: true, ...limits });
  return reordered({ ...image, channels: 4 }, bytes[frame + 9] === 1 ? [0] : [2, 1, 0]);
}

function decodePng(bytes: Buffer, { decode }: typeof import("fast-png")): Image {
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  checkPixels(width * height);
  // The decoder inflates without a limit. So it gets only the chunks that make pixels, once those are known to fit.
  const chunks: Buffer[] = [];
  for (let at = 8; at + 12 <= bytes.length; at += 12 + bytes.readUInt32BE(at)) {
    const isNeeded = /IHDR|PLTE|tRNS|IDAT|IEND/.test(bytes.toString("latin1", at + 4, at + 8));
    if (isNeeded) chunks.push(bytes.subarray(at, at + 12 + bytes.readUInt32BE(at)));
  }
  const packed = chunks.filter((chunk) => chunk.toString("latin1", 4, 8) === "IDAT");
  inflateSync(Buffer.concat(packed.map((chunk) => chunk.subarray(8, -4))), {
    maxOutputLength: 8 * (width + 1) * height,
  });
  const { data, depth, channels, palette } = decode(Buffer.concat([bytes.subarray(0, 8), ...chunks]));

  const samples = new Uint8Array(width * height * channels);
  const [rowBytes, top] = [Math.ceil((width * depth) / 8), 2 ** depth - 1];
  for (let i = 0; i < samples.length; i++) {
    const bit = (i % width) * depth;
    const value =
      depth >= 8 ? data[i] : (data[Math.floor(i / width) * rowBytes + (bit >> 3)] >> (8 - depth - (bit & 7))) & top;
    samples[i] = bytes[25] === 3 ? value : Math.round((value * 255) / top);
  }
  if (bytes[25] !== 3 || palette === undefined) {
    return reordered({ width, height, channels, data: samples }, channels <= 2 ? [0] : [2, 1, 0, 3].slice(0, channels));
  }
  const order = [2, 1, 0, 3].slice(0, palette[0].length);
  const colours = new Uint8Array(samples.length * order.length);
  for (let pixel = 0, to = 0; pixel < samples.length; pixel++)
    for (const i of order) colours[to++] = palette[samples[pixel]][i];
  return { width, height, channels: order.length, data: colours };
}
