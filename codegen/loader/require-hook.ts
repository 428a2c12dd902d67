import fs from "node:fs";
import type { BuildStep } from "../build-step.js";
import { isFiresteelFile } from "../packages.js";
import { withInlineMap } from "./hook-steps.js";

type Handler = (module: NodeJS.Module, path: string) => unknown;

/**
 * Puts the build step in front of tsx's handlers for `require`. firesteel's own files go to `nodeHandler`: tsx would
 * turn them into a second, CommonJS copy.
 */
export function hookRequire(extensions: NodeJS.RequireExtensions, nodeHandler: Handler, step: BuildStep): void {
  let transforming = false;
  const transform = (path: string): string | undefined => {
    transforming = true;
    try {
      const { output } = step.transformFileSync(path, fs.readFileSync(path, "utf8"));
      return output && withInlineMap(output);
    } finally {
      transforming = false;
    }
  };
  for (const extension of [".js", ".mjs", ".jsx", ".ts", ".tsx"]) {
    const tsxHandler = extensions[extension] as Handler;
    extensions[extension] = (module, path): unknown => {
      if (transforming || isFiresteelFile(path)) return nodeHandler(module, path);
      const code = step.handles(path) ? transform(path) : undefined;
      return code === undefined ? tsxHandler(module, path) : readingAs(path, code, () => tsxHandler(module, path));
    };
  }
}

/** tsx's handler takes no source, and reads the file itself. This answers that one read, before any user's code runs. */
function readingAs(path: string, code: string, load: () => unknown): unknown {
  const { readFileSync } = fs;
  const once = (...args: Parameters<typeof readFileSync>): unknown => {
    if (args[0] !== path) return readFileSync(...args);
    fs.readFileSync = readFileSync;
    return code;
  };
  fs.readFileSync = once as typeof readFileSync;
  try {
    return load();
  } finally {
    if (fs.readFileSync === once) fs.readFileSync = readFileSync;
  }
}
