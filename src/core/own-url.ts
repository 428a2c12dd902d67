import { pathToFileURL } from "node:url";

const isCommonJs = typeof __filename === "string" && !("__filename" in globalThis);

/**
 * The URL of this file, or of the bundle that holds it. In a CommonJS bundle, `import.meta.url` is missing, or names a
 * file on the machine that made it.
 */
export const OWN_URL: string = isCommonJs ? pathToFileURL(__filename).href : import.meta.url;

/** Loads the packages that read a file of their own, and so cannot go in a bundle. */
export function installedPackages(): NodeJS.Require {
  // With an import of createRequire, webpack would try to follow the call.
  return process.getBuiltinModule("node:module").createRequire(OWN_URL);
}
