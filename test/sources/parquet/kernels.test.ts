import fc from "fast-check";
import { expect, test } from "vitest";
import * as T from "../../../src/core/data-types.js";
import { withScratch } from "../../../src/core/kernels/scratch.js";
import { ByteWriter } from "../../../src/storage/byte-writer.js";
import { compressSnappy, decompressSnappy } from "../../../src/storage/codecs/snappy.js";
import { editFooter, read, writeRows } from "./harness.js";

function expanded(block: Uint8Array, size: number) {
  return withScratch((scratch) => {
    const [start, target] = [scratch.copyIn(block), scratch.allocate(size)];
    const isSound = scratch.kernels.expandSnappy(start, start + block.length, target, size);
    return isSound ? Buffer.from(scratch.bytes(target, size)).toString("hex") : undefined;
  });
}

test("the snappy kernel takes and refuses the blocks that the plain decoder does", () => {
  const repeats = fc.array(fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 70, size: "max" }), fc.nat(9)));
  const property = fc.property(repeats, fc.nat(), fc.nat(255), (parts, at, byte) => {
    const plain = Buffer.concat(parts.flatMap(([bytes, times]) => Array(times).fill(bytes.slice(0, 70 / times))));
    const block = compressSnappy(plain).slice();
    expect(expanded(block, plain.length)).toBe(plain.toString("hex"));

    block[at % block.length] = byte;
    let expected: Buffer | undefined;
    try {
      expected = Buffer.from(decompressSnappy(block, plain.length));
    } catch {}
    expect(expanded(block, plain.length)).toBe(
      expected?.length === plain.length ? expected.toString("hex") : undefined,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test("runs of every bit width are unpacked, and not when they are cut short", () => {
  for (let width = 0; width <= 32; width++) {
    const packed = fc.sample(fc.nat(2 ** width - 1), { seed: width, numRuns: 21 });
    const out = new ByteWriter();
    out.pushVarint(2 * 5);
    out.pushUnsigned(2 ** width - 1, Math.ceil(width / 8));
    out.pushVarint(2 * 3 + 1);
    const bits = packed.reduceRight((all, value) => (all << BigInt(width)) | BigInt(value), 0n);
    for (let i = 0; i < Math.ceil((21 * width) / 8); i++) out.pushByte(Number((bits >> BigInt(8 * i)) & 255n));
    const runs = out.take();
    withScratch((scratch) => {
      const [start, target] = [scratch.copyIn(runs), scratch.allocate(4 * 26)];
      expect(scratch.kernels.unpackRuns(start, start + runs.length, width, 26, target)).toBe(1);
      expect([...new Uint32Array(scratch.words(target, 26))]).toEqual([...Array(5).fill(2 ** width - 1), ...packed]);
      expect(scratch.kernels.unpackRuns(start, start + runs.length - 1, width, 26, target)).toBe(0);
    });
  }
});

test("passes cut across pages, and an integer that outgrows 32 bits late is kept", async () => {
  const schema = [
    T.field("n", T.BIGINT),
    T.field("d", T.decimalType(30, 0)),
    T.field("s", T.STRING),
    T.field("b", T.BOOLEAN),
  ];
  const rows = Array.from({ length: 50_000 }, (_, i) => {
    const n = i === 49_998 ? 2 ** 31 : i - 30_000;
    return i % 4001 === 25 ? [null, null, null, null] : [n, -1 - n, `row ${i}`, i % 3 === 0];
  });
  const path = editFooter(await writeRows(schema, rows), (footer) => (footer[4][0][1][0][3][6] = 2n ** 30n));
  expect(JSON.stringify((await read(path)).rows()) === JSON.stringify(rows)).toBe(true);
});
