import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { listFiles } from "../../src/storage/list-files.js";
import { treeOf } from "./tree.js";

const FILES = [
  ...["flat/b.csv", "flat/a.csv", "flat/c.json", "flat/_SUCCESS", "flat/.a.crc", "flat/_temporary/0/d.csv"],
  ...["deep/a.csv", "deep/x/y/b.csv", "parts/year=2001/a.csv", "odd[1].csv"],
];

test.each([
  ["flat/a.csv", {}, ["flat/a.csv"]],
  ["flat", {}, ["flat/a.csv", "flat/b.csv", "flat/c.json"]],
  ["flat/", { pathglobfilter: "*.{json,txt}" }, ["flat/c.json"]],
  ["flat/*", {}, ["flat/a.csv", "flat/b.csv", "flat/c.json"]],
  ["flat/[^a].cs?", {}, ["flat/b.csv"]],
  ["*/a.csv", {}, ["deep/a.csv", "flat/a.csv"]],
  ["{flat/c.json,deep/{a,z}.csv}", {}, ["deep/a.csv", "flat/c.json"]],
  ["deep/**/*.csv", {}, ["deep/a.csv", "deep/x/y/b.csv"]],
  ["deep/**", {}, ["deep/a.csv", "deep/x/y/b.csv"]],
  ["deep", { recursivefilelookup: "TRUE" }, ["deep/a.csv", "deep/x/y/b.csv"]],
  ["deep", { pathglobfilter: "a.*" }, ["deep/a.csv"]],
  ["parts/year=2001", {}, ["parts/year=2001/a.csv"]],
  ["odd[1].csv", {}, ["odd[1].csv"]],
  ["odd\\[1\\].*", {}, ["odd[1].csv"]],
])("lists %s with %j", async (path, options, expected) => {
  const root = treeOf(...FILES);
  const files = await listFiles([`${root}/${path}`], options);
  expect(files).toEqual(expected.map((file) => ({ path: join(root, file), size: file.length })));
});

test.each([
  ["flat/a.cvs", {}, /PATH_NOT_FOUND.*flat\/a\.cvs.*\[`a\.csv`/],
  ["flta/a.csv", {}, /PATH_NOT_FOUND.*no flta in.*\[`flat`/],
  ["flat/a.csv/b", {}, /PATH_NOT_FOUND/],
  ["flat/*.orc", {}, /PATH_NOT_FOUND.*No file matches/],
  ["deep", {}, /b\.csv is in a subfolder.*recursiveFileLookup/],
  ["flat", { recursivefilelookup: "yes" }, /true or false/],
  ["flat/[z-a]", {}, /not a valid glob/],
])("refuses %s with %j", async (path, options, message) => {
  await expect(listFiles([`${treeOf(...FILES)}/${path}`], options)).rejects.toThrow(message);
});

test("takes relative paths and file addresses, and no other scheme", async () => {
  const path = join(treeOf("a"), "a");
  const files = await listFiles([relative(".", path), `file://${path}`]);
  expect(files.map((file) => file.path)).toEqual([path, path]);
  await expect(listFiles(["hdfs://host/a"])).rejects.toThrow(/NOT_IMPLEMENTED.*hdfs:/);
  await expect(listFiles([""])).rejects.toThrow(/is not a path/);
});

test("a loop of links is an error", async () => {
  const root = treeOf("a");
  symlinkSync(root, join(root, "again"));
  await expect(listFiles([root], { recursivefilelookup: "true" })).rejects.toThrow(/form a loop/);
});
