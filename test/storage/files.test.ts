import { join } from "node:path";
import { expect, test } from "vitest";
import { openInput } from "../../src/storage/input-file.js";
import { createOutput } from "../../src/storage/output-file.js";
import { treeOf } from "./tree.js";

test("reads ranges of what was written", async () => {
  const path = join(treeOf(), "file");
  const output = await createOutput(path);
  await output.write(Uint8Array.of(1, 2));
  await output.write(Uint8Array.of(0, 3, 4).subarray(1));
  await output.close();
  const input = await openInput(path);
  const ranges = await Promise.all([input.read(1, 2), input.read(3, 9), input.read(9, 1)]);
  expect(ranges.map((bytes) => [...bytes])).toEqual([[2, 3], [4], []]);
  await input.close();
  await expect(input.read(0, 1)).rejects.toThrow(/closed/);
});

test("errors name the path", async () => {
  const root = treeOf("a");
  await expect(openInput(join(root, "b"))).rejects.toThrow(`FILE_NOT_EXIST] Cannot read ${join(root, "b")}`);
  await expect(createOutput(join(root, "a"))).rejects.toThrow(`Cannot write ${join(root, "a")}: a file is in the way`);
});
