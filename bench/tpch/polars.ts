import type { Expr, LazyDataFrame } from "nodejs-polars";
import { type Engine, type Setup, tableFile } from "./engines.js";
import { TABLES } from "./queries.js";

type Polars = typeof import("nodejs-polars").default;

/** Polars rounds a product of decimals to the scale of its operands, so it computes in doubles here. */
function queriesIn(pl: Polars, table: (name: string) => LazyDataFrame): Record<string, () => LazyDataFrame> {
  const { col, lit } = pl;
  const amount = (name: string): Expr => col(name).cast(pl.Float64);
  const day = (text: string): Expr =>
    lit(Date.parse(text) / 86_400_000)
      .cast(pl.Int32)
      .cast(pl.Date);
  const during = (name: string, first: string, end: string): Expr =>
    col(name)
      .gtEq(day(first))
      .and(col(name).lt(day(end)));
  const revenue = amount("l_extendedprice").mul(lit(1).sub(amount("l_discount")));
  const on = (leftOn: string | string[], rightOn: string | string[]) => ({ leftOn, rightOn });
  return {
    q1: () =>
      table("lineitem")
        .filter(col("l_shipdate").ltEq(day("1998-09-02")))
        .groupBy(["l_returnflag", "l_linestatus"])
        .agg(
          amount("l_quantity").sum().alias("quantity"),
          amount("l_extendedprice").sum().alias("basePrice"),
          revenue.sum().alias("discountedPrice"),
          revenue.mul(amount("l_tax").add(1)).sum().alias("charge"),
          ...["l_quantity", "l_extendedprice", "l_discount"].map((name) => amount(name).mean()),
          col("l_orderkey").count(),
        )
        .sort(["l_returnflag", "l_linestatus"]),
    q3: () =>
      table("customer")
        .filter(col("c_mktsegment").eq(lit("BUILDING")))
        .join(table("orders"), on("c_custkey", "o_custkey"))
        .join(table("lineitem"), on("o_orderkey", "l_orderkey"))
        .filter(
          col("o_orderdate")
            .lt(day("1995-03-15"))
            .and(col("l_shipdate").gt(day("1995-03-15"))),
        )
        .groupBy(["o_orderkey", "o_orderdate", "o_shippriority"])
        .agg(revenue.sum().alias("revenue"))
        .select("o_orderkey", "revenue", "o_orderdate", "o_shippriority")
        .sort([col("revenue").mul(-1), col("o_orderdate")])
        .limit(10),
    q5: () =>
      table("region")
        .filter(col("r_name").eq(lit("ASIA")))
        .join(table("nation"), on("r_regionkey", "n_regionkey"))
        .join(table("customer"), on("n_nationkey", "c_nationkey"))
        .join(table("orders").filter(during("o_orderdate", "1994-01-01", "1995-01-01")), on("c_custkey", "o_custkey"))
        .join(table("lineitem"), on("o_orderkey", "l_orderkey"))
        .join(table("supplier"), on(["l_suppkey", "n_nationkey"], ["s_suppkey", "s_nationkey"]))
        .groupBy("n_name")
        .agg(revenue.sum().alias("revenue"))
        .sort("revenue", true),
    q6: () =>
      table("lineitem")
        .filter(during("l_shipdate", "1994-01-01", "1995-01-01"))
        .filter(amount("l_discount").gtEq(0.05).and(amount("l_discount").ltEq(0.07)).and(amount("l_quantity").lt(24)))
        .select(amount("l_extendedprice").mul(amount("l_discount")).sum()),
    q14: () =>
      table("lineitem")
        .filter(during("l_shipdate", "1995-09-01", "1995-10-01"))
        .join(table("part"), on("l_partkey", "p_partkey"))
        .select(
          pl
            .when(col("p_type").str.startsWith("PROMO"))
            .then(revenue)
            .otherwise(lit(0))
            .sum()
            .mul(100)
            .div(revenue.sum()),
        ),
  };
}

export const POLARS_QUERIES: readonly string[] = ["q1", "q3", "q5", "q6", "q14"];

/** Its number of threads is fixed when it is first loaded. */
export async function polars({ folder, threads, cached }: Setup): Promise<Engine> {
  process.env.POLARS_MAX_THREADS = String(threads);
  const { default: pl } = await import("nodejs-polars");
  const scan = (name: string): LazyDataFrame => pl.scanParquet(tableFile(folder, name));
  const held = new Map(cached ? TABLES.map((name) => [name, scan(name).collectSync()]) : []);
  const queries = queriesIn(pl, (name) => held.get(name)?.lazy() ?? scan(name));
  return { run: async ({ name }) => (await queries[name]().collect()).rows(), close: () => held.clear() };
}
