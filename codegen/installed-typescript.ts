import { existsSync } from "node:fs";
import { join } from "node:path";
import { foldersAbove, manifestIn } from "./packages.js";

/** The folder of the `typescript` package that a project uses. */
export function installedTypeScript(folder: string): string | undefined {
  return foldersAbove(join(folder, "tsconfig.json"))
    .map((above) => join(above, "node_modules", "typescript"))
    .find((candidate) => existsSync(join(candidate, "package.json")));
}

/** Before version 6, `strict` was off by default, modules were CommonJS and `rootDir` followed the files. */
export function hasOldDefaults(folder: string): boolean {
  const installed = installedTypeScript(folder);
  return installed !== undefined && Number.parseInt(manifestIn(installed).version ?? "", 10) < 6;
}

/** The script of the `tsc` command in a `typescript` package. */
export function tscIn(installed: string): string {
  return join(installed, manifestIn(installed).bin?.tsc ?? "bin/tsc");
}
