import type { Conformance } from "../../encoders/bind.js";
import { call, cast, text } from "../plans/terms.js";
import { COLLECTION_OPERATIONS } from "./collections.js";
import { COMPARISON_OPERATIONS } from "./comparisons.js";
import { DATE_OPERATIONS } from "./dates.js";
import { EXACT_OPERATIONS } from "./exact.js";
import { NUMBER_OPERATIONS } from "./numbers.js";
import { NUMERAL_OPERATIONS } from "./numerals.js";
import type { Operation, Operations } from "./operation.js";
import { PATTERN_OPERATIONS } from "./patterns.js";
import { sharedAll } from "./sharing.js";
import { conformed, encode } from "./storing.js";
import { STRING_OPERATIONS } from "./strings.js";
import { sql } from "./template.js";

const JAVASCRIPT: Operations = {
  ...NUMBER_OPERATIONS,
  ...NUMERAL_OPERATIONS,
  ...EXACT_OPERATIONS,
  ...COMPARISON_OPERATIONS,
  ...STRING_OPERATIONS,
  ...PATTERN_OPERATIONS,
  ...DATE_OPERATIONS,
  ...COLLECTION_OPERATIONS,
  encode,
  throw: ([what], site) =>
    cast(
      site.raises(
        "FAILED_EXECUTE_UDF",
        sql`concat(${`The function at ${site.node.data} threw `}, coalesce(${what.term}, 'null'))`,
      ),
      site.type,
    ),
};

const asItIs: Operation = (args, { node }) => call(node.name, ...args.map(({ term }) => term));

const percentile: Operation = ([values, fraction]) =>
  sharedAll([sql`sort_array(${values.term})`, sql`(size(${values.term}) - 1) * ${fraction.term}`], (sorted, at) =>
    sharedAll(
      [sql`get(${sorted}, CAST(floor(${at}) AS INT))`, sql`get(${sorted}, CAST(ceil(${at}) AS INT))`],
      (below, above) =>
        sql`CASE WHEN ${below} = ${above} THEN ${below} ELSE (ceil(${at}) - ${at}) * ${below} + (${at} - floor(${at})) * ${above} END`,
    ),
  );

/** The library's other functions that a typed step can come to. */
const SQL: Operations = {
  "%": asItIs,
  startswith: asItIs,
  endswith: asItIs,
  contains: asItIs,
  like: ([value, pattern], { node }) => call("like", value.term, pattern.term, text(node.data as string)),
  "/": ([a, b], { node }) => cast(call(node.data === "try" ? "try_divide" : "/", a.term, b.term), node.type),
  conform: ([value], { node }) => conformed(value.term, node.data as Conformance, value.type, node.type),
  // On Spark, the moments of a column are its variance.
  statistic: ([{ term }], site) =>
    site.node.data === "var_samp" ? term : site.node.data === "stddev_samp" ? sql`sqrt(${term})` : site.refuse(),
  percentile,
};

export const OPERATIONS: ReadonlyMap<string, Operation> = new Map([
  ...Object.entries(JAVASCRIPT).map(([name, operation]) => [`js.${name}`, operation] as const),
  ...Object.entries(SQL),
]);

/** Those whose term is NULL by itself if an argument is. */
export const PASSES_NULL: ReadonlySet<string> = new Set([
  ..."add subtract multiply negate negated abs bigint.sign getTime dateText trim trimStart trimEnd toUpperCase toLowerCase"
    .split(" ")
    .map((name) => `js.${name}`),
  ..."conform startswith endswith contains like % /".split(" "),
]);

/** Those that can make half of a surrogate pair out of whole strings. */
export const CUTS_PAIRS =
  /^js\.(slice|substring|substr|charAt|at|element|pad\w+|replace\w*|split|match|exec|String\.fromCharCode)$/;
