import type { Answer } from "./answers.js";
import type { Difference } from "./run.js";

const fails = (answer: Answer, code: RegExp) => "error" in answer && code.test(answer.error);
const works = (answer: Answer) => !("error" in answer);

/** The known differences, which docs/sql.md lists too. Each test is as narrow as the answers allow. */
const EXPLAINED: Record<string, (difference: Difference) => boolean> = {
  "try_to_number('') is NULL, where Spark crashes": ({ query, ours, sparks }) =>
    query.sql.includes("try_to_number") && works(ours) && fails(sparks, /UNCLASSIFIED/),

  "without ANSI mode, the edge of a RANGE frame does not wrap around": ({ query, kind }) =>
    kind === "rows" && !query.ansi && /ORDER BY [il]\b[^)]* RANGE BETWEEN .* FROM edge/.test(query.sql),

  "a window's sum of DECIMALs overflows as ARITHMETIC_OVERFLOW": ({ query, ours, sparks }) =>
    /(sum|avg)\(.* OVER/.test(query.sql) && fails(ours, /^ARITHMETIC_OVERFLOW/) && fails(sparks, /^NUMERIC_VALUE_OUT/),
};

export function explanationOf(difference: Difference) {
  return Object.keys(EXPLAINED).find((reason) => EXPLAINED[reason](difference));
}
