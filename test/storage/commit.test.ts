import { lstatSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { beginWrite, type SaveMode } from "../../src/storage/commit.js";
import { listFiles } from "../../src/storage/list-files.js";
import { treeOf } from "./tree.js";

const contents = async (path: string) =>
  (await listFiles([path])).map((file) => readFileSync(file.path, "utf8")).sort();

async function stage(target: string, mode: SaveMode, texts = ["new0", "new1"]) {
  const write = (await beginWrite(target, mode))!;
  for (const [i, text] of texts.entries()) writeFileSync(write.partPath(i, ".txt"), text);
  return write;
}

test.each<SaveMode>(["errorifexists", "overwrite", "append", "ignore"])("%s makes a new folder", async (mode) => {
  const target = join(treeOf(), "a", "out");
  const write = await stage(target, mode, ["new"]);
  await expect(listFiles([target])).rejects.toThrow(/PATH_NOT_FOUND/);
  await write.commit();
  await write.abort();
  expect(readdirSync(target)).toEqual(["_SUCCESS", expect.stringMatching(/^part-00000-[0-9a-f-]{36}-c000\.txt$/)]);
  expect(readdirSync(dirname(target))).toEqual(["out"]);
});

const OUTCOMES: [SaveMode, string[]][] = [
  ["overwrite", ["new0", "new1"]],
  ["append", ["new0", "new1", "out/old"]],
];

test.each(OUTCOMES)("%s shows nothing until it commits", async (mode, expected) => {
  const root = treeOf("out/old");
  const target = join(root, "out");
  await (await stage(target, mode)).abort();
  const write = await stage(target, mode);
  expect(await contents(target)).toEqual(["out/old"]);
  await write.commit();
  expect(await contents(target)).toEqual(expected);
  expect(readdirSync(root)).toEqual(["out"]);
});

test.each(OUTCOMES)("%s killed in mid-swap is completed by whoever comes next", async (mode, expected) => {
  const recoveries = [
    (target: string) => contents(target),
    (target: string) => contents(`${target}/*`),
    (target: string) => contents(`${dirname(target)}/*`),
    async (target: string) => (await beginWrite(target, "ignore")) ?? contents(target),
  ];
  for (const recover of recoveries) {
    const target = join(treeOf("out/old"), "out");
    const part = (await stage(target, mode)).partPath(0, ".txt");
    const held = dirname(part).replace(/staged$/, mode === "append" ? "extended" : "replaced");
    renameSync(target, held);
    if (mode === "append") renameSync(part, join(held, basename(part)));
    expect(await recover(target)).toEqual(expected);
  }
});

test("an append in mid-swap loses nothing to a write that finds the target vacant", async () => {
  const target = join(treeOf("out/old"), "out");
  const [first, second] = [await stage(target, "append", ["a"]), await stage(target, "append", ["b"])];
  renameSync(target, dirname(first.partPath(0, "")).replace(/staged$/, "extended"));
  renameSync(dirname(second.partPath(0, "")), target);
  expect(await contents(target)).toEqual(["a", "b", "out/old"]);
});

test("overlapping appends all arrive", async () => {
  const target = join(treeOf(), "out");
  const writes = await Promise.all(["a", "b", "c"].map((text) => stage(target, "append", [text])));
  await Promise.all(writes.map((write) => write.commit()));
  expect(await contents(target)).toEqual(["a", "b", "c"]);
});

test("a target that appears during the write is respected", async () => {
  const target = join(treeOf(), "out");
  const [strict, lenient] = [await stage(target, "errorifexists"), await stage(target, "ignore")];
  await (await stage(target, "append", ["first"])).commit();
  await expect(strict.commit()).rejects.toThrow(/PATH_ALREADY_EXISTS/);
  await lenient.commit();
  await expect(beginWrite(target, "errorifexists")).rejects.toThrow(/PATH_ALREADY_EXISTS/);
  expect(await contents(target)).toEqual(["first"]);
  expect(readdirSync(dirname(target))).toEqual(["out"]);
});

test("a plain file can be overwritten, but not appended to", async () => {
  const target = join(treeOf("out"), "out");
  await expect(beginWrite(target, "append")).rejects.toThrow(/it is a file/);
  await (await stage(target, "overwrite")).commit();
  expect(await contents(target)).toEqual(["new0", "new1"]);
});

test("a link is written through", async () => {
  const root = treeOf("real/old");
  symlinkSync("real", join(root, "link"));
  await (await stage(join(root, "link"), "overwrite")).commit();
  expect(lstatSync(join(root, "link")).isSymbolicLink()).toBe(true);
  expect(await contents(join(root, "real"))).toEqual(["new0", "new1"]);
});

test("the working directory, the home folder and what holds them are never overwritten", async () => {
  const root = treeOf("work/project/a", "home/a");
  symlinkSync("work", join(root, "link"));
  const cwd = vi.spyOn(process, "cwd").mockReturnValue(join(root, "work/project"));
  vi.stubEnv("HOME", join(root, "home"));
  onTestFinished(() => {
    cwd.mockRestore();
    vi.unstubAllEnvs();
  });
  for (const name of ["work/project", "work", "link", "home"]) {
    await expect(beginWrite(join(root, name), "overwrite")).rejects.toThrow(/UNSAFE_OVERWRITE/);
  }
  expect(await beginWrite(join(root, "work/proj"), "overwrite")).toBeDefined();
});
