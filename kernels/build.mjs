// Compiles the kernels into a module of src, so that no user or bundler needs the compiler or a .wasm file.
// With --check, it only fails if that module is out of date.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

const TARGET = new URL("../src/core/kernels/binary.ts", import.meta.url);
// The memory starts at 64 MiB, which costs nothing until it is used. To grow it slows every loop of the thread for good.
const FLAGS =
  "--initialMemory 1024 --runtime stub --enable simd --optimizeLevel 3 --shrinkLevel 0 --noAssert --disableWarning 112".split(
    " ",
  );

let binary;
const { error } = await asc.main(
  ["index.ts", "--baseDir", fileURLToPath(new URL(".", import.meta.url)), "--outFile", "kernels.wasm", ...FLAGS],
  {
    stderr: process.stderr,
    writeFile(_, contents) {
      binary = contents;
    },
  },
);
if (error) process.exit(1);

const text = `// Generated from kernels/ by \`npm run build:kernels\`.
export const BINARY: string =
  "${Buffer.from(binary).toString("base64")}";
`;
if (!process.argv.includes("--check")) writeFileSync(TARGET, text);
else if (readFileSync(TARGET, "utf8") !== text) {
  console.error("The compiled kernels are out of date. Run `npm run build:kernels`.");
  process.exit(1);
}
