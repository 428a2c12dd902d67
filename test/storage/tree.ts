import { mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { scratchFolder } from "../support/scratch.js";

/** A scratch folder with the given files, each of which holds its own name. */
export function treeOf(...files: string[]) {
  const root = realpathSync(scratchFolder());
  for (const file of files) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), file);
  }
  return root;
}
