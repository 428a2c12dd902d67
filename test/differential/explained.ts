import type { Difference } from "./run.js";

/** The known differences, which docs/sql.md lists too. Each test is as narrow as the answers allow. */
const EXPLAINED: Record<string, (difference: Difference) => boolean> = {};

export function explanationOf(difference: Difference) {
  return Object.keys(EXPLAINED).find((reason) => EXPLAINED[reason](difference));
}
