import type { SqlFunction } from "../define.js";

export const javascriptFunctions: readonly SqlFunction[] = [];
