import type { Answer } from "./answers.js";
import type { Difference } from "./run.js";

const fails = (answer: Answer, code: RegExp) => "error" in answer && code.test(answer.error);
const works = (answer: Answer) => !("error" in answer);

/** The known differences, which docs/sql.md lists too. Each test is as narrow as the answers allow. */
const EXPLAINED: Record<string, (difference: Difference) => boolean> = {
  "try_to_number('') is NULL, where Spark crashes or gives 0": ({ query, kind, ours, sparks }) =>
    /try_to_number.* FROM edge/.test(query.sql) && works(ours) && (kind === "rows" || fails(sparks, /UNCLASSIFIED/)),

  "without ANSI mode, the edge of a RANGE frame does not wrap around": ({ query, kind }) =>
    kind === "rows" && !query.ansi && /ORDER BY [il]\b[^)]* RANGE BETWEEN .* FROM edge/.test(query.sql),

  "`div` of DECIMALs raises an error where Spark wraps around": ({ ours, sparks }) =>
    "error" in ours && /ARITHMETIC_OVERFLOW.*`div`/.test(ours.message) && works(sparks),

  "an empty match of a regular expression never splits a surrogate pair": ({ query, kind }) =>
    kind === "rows" && /regexp_.*s\*'.* FROM edge/.test(query.sql),

  "format_string prints BINARY and nested values as CAST does, not as Java objects": ({ query, kind }) =>
    kind === "rows" && /format_string\(.*(\ba\b|array|X'|BINARY|encode)/.test(query.sql),

  "percentile_approx of a DECIMAL has the scale of its type": ({ query, ours, sparks }) => {
    const [a, b] = [ours, sparks].map((answer) => "rows" in answer && answer.rows.flat().map(Number).sort().join());
    return query.sql.includes("percentile_approx") && a !== false && a === b;
  },

  "a value that the result does not need is not computed, so it cannot fail": ({ query, ours, sparks }) =>
    /named_struct\('p'.*\)\.p|DISTINCT .* FILTER|WHERE id < 0|\bnothing\b|\bNULL[,)]/.test(query.sql) &&
    works(ours) &&
    fails(sparks, /OVERFLOW|OUT_OF_(RANGE|BOUNDS)|BY_ZERO|CAST_INVALID_INPUT|INVALID_.*INDEX/),

  "structs can be compared though both the names and the types of their fields differ": ({ ours, sparks }) =>
    works(ours) && "error" in sparks && /BINARY_OP_DIFF_TYPES.*"\(named_struct\(/.test(sparks.message),

  "a window's sum of DECIMALs overflows as ARITHMETIC_OVERFLOW": ({ query, ours, sparks }) =>
    /(sum|avg)\(.* OVER/.test(query.sql) && fails(ours, /^ARITHMETIC_OVERFLOW/) && fails(sparks, /^NUMERIC_VALUE_OUT/),
};

export function explanationOf(difference: Difference) {
  return Object.keys(EXPLAINED).find((reason) => EXPLAINED[reason](difference));
}
