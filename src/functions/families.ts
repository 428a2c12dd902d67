import type { SqlFunction } from "./define.js";
import { javascriptFunctions } from "./javascript/index.js";

/** Every function, under its heading in the reference. */
export const FAMILIES: Readonly<Record<string, readonly SqlFunction[]>> = {
  JavaScript: javascriptFunctions,
};
