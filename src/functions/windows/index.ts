import type { SqlFunction } from "../define.js";
import { OFFSET_OPERATIONS, offsetFunctions } from "./offsets.js";
import type { WindowOperation } from "./operation.js";
import { RANKING_OPERATIONS, rankingFunctions } from "./ranking.js";

/** The functions that need OVER. Each rewrites into a call of an operation, as an aggregate does of an accumulator. */
export const windowFunctions: readonly SqlFunction[] = [...rankingFunctions, ...offsetFunctions];

export const WINDOW_OPERATIONS: ReadonlyMap<string, WindowOperation> = new Map(
  Object.entries({ ...RANKING_OPERATIONS, ...OFFSET_OPERATIONS }),
);

export function isWindowFunction(name: string): boolean {
  return windowFunctions.some((fn) => fn.name === name);
}
