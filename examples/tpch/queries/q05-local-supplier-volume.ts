import type { Tables } from "../tables.js";
import { during, revenueOf } from "../terms.js";

/** How much did each nation of Asia buy from its own suppliers in 1994? */
export function q5({ customer, orders, lineitem, supplier, nation, region }: Tables) {
  const isInYear = during("1994-01-01", "1995-01-01");
  return customer
    .join(orders, (c, o) => c.c_custkey === o.o_custkey)
    .join(lineitem, (o, l) => o.o_orderkey === l.l_orderkey)
    .join(supplier, (r, s) => r.l_suppkey === s.s_suppkey && r.c_nationkey === s.s_nationkey)
    .join(nation, (s, n) => s.s_nationkey === n.n_nationkey)
    .join(region, (n, r) => n.n_regionkey === r.r_regionkey)
    .filter((r) => r.r_name === "ASIA" && isInYear(r.o_orderdate))
    .groupByKey((r) => r.n_name)
    .agg((g) => ({ nation: g.key, revenue: g.sum(revenueOf) }))
    .orderBy((r) => r.revenue, "desc");
}
