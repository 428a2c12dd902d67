import type { Tables } from "../tables.js";

/** In some countries, how many customers have a high balance and have never ordered? */
export function q22({ customer, orders }: Tables) {
  const codes = ["13", "31", "23", "29", "30", "18", "17"];
  const prospects = customer.withColumn("code", (c) => c.c_phone.slice(0, 2)).filter((c) => codes.includes(c.code));
  const usual = prospects.filter((c) => c.c_acctbal.gt(0)).agg((all) => ({ mean: all.avg((c) => c.c_acctbal) }));
  return prospects
    .join(usual, (c, { mean }) => mean !== null && c.c_acctbal.gt(mean), "semi")
    .join(orders, (c, o) => c.c_custkey === o.o_custkey, "anti")
    .groupByKey((c) => c.code)
    .agg((g) => ({ code: g.key, customers: g.count(), balance: g.sum((c) => c.c_acctbal) }))
    .orderBy((r) => r.code);
}
