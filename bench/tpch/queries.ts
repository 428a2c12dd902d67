import { readFileSync } from "node:fs";
import { QUERIES } from "../../examples/tpch/queries/index.js";
import { hasSharedData, sharedPath } from "../../test/corpus/shared-data.js";

/** The text is for firesteel, DuckDB and Spark alike. */
export interface Query {
  readonly name: string;
  readonly sql: string;
}

export const TABLES: readonly string[] = "part supplier partsupp customer orders lineitem nation region".split(" ");

/** As the specification asks, the share in query 11 falls with the scale factor. Its typed form has that of 1. */
export function tpchQueries(scale = 1): Query[] {
  if (!hasSharedData) throw new Error("The SQL of the queries is in the test data. Set FIRESTEEL_TEST_DATA.");
  return Object.keys(QUERIES).map((name) => ({
    name,
    sql: readFileSync(sharedPath("conformance", "tpch", `${name}.sql`), "utf8").replace(
      "0.0001000000",
      (0.0001 / scale).toFixed(10),
    ),
  }));
}

/** Work that TPC-H lacks, on its tables. Each gives few rows, so that the time is not that of fetching them. */
export function otherQueries(scale: number): Query[] {
  return Object.entries({
    sort: `SELECT l_extendedprice, l_orderkey, l_linenumber, l_shipdate FROM lineitem
           ORDER BY l_extendedprice, l_orderkey, l_linenumber LIMIT 10 OFFSET ${Math.round(5_000_000 * scale)}`,
    window: `SELECT place, count(*), sum(spent) FROM (
               SELECT rank() OVER byDate AS place, sum(o_totalprice) OVER byDate AS spent FROM orders
               WINDOW byDate AS (PARTITION BY o_custkey ORDER BY o_orderdate)
             ) AS ranked GROUP BY place ORDER BY place`,
    "string-groups": `SELECT o_comment, count(*) AS n, sum(o_totalprice) FROM orders
                      GROUP BY o_comment ORDER BY n DESC, o_comment LIMIT 10`,
    "count-distinct": `SELECT l_shipmode, count(DISTINCT l_partkey) FROM lineitem GROUP BY l_shipmode ORDER BY l_shipmode`,
    // Two thirds of the lines get the same key, which has four matches.
    "skewed-join": `SELECT l_shipmode, count(*), sum(ps_availqty) FROM
                      (SELECT CASE WHEN l_linenumber <= 3 THEN 1 ELSE l_partkey END AS k, l_shipmode FROM lineitem) AS l
                      JOIN partsupp ON k = ps_partkey
                    GROUP BY l_shipmode ORDER BY l_shipmode`,
  }).map(([name, sql]) => ({ name, sql }));
}
