import type { Tables } from "../tables.js";
import { during, NO_REVENUE, revenueOf } from "../terms.js";

/** What share of America's market for one type of part did Brazil have in 1995 and 1996? */
export function q8({ part, supplier, lineitem, orders, customer, nation, region }: Tables) {
  const isInYears = during("1995-01-01", "1997-01-01");
  const origins = nation.map((n) => ({ fromKey: n.n_nationkey, from: n.n_name }));
  return part
    .filter((p) => p.p_type === "ECONOMY ANODIZED STEEL")
    .join(lineitem, (p, l) => p.p_partkey === l.l_partkey)
    .join(supplier, (l, s) => l.l_suppkey === s.s_suppkey)
    .join(orders, (l, o) => l.l_orderkey === o.o_orderkey && isInYears(o.o_orderdate))
    .join(customer, (o, c) => o.o_custkey === c.c_custkey)
    .join(nation, (c, n) => c.c_nationkey === n.n_nationkey)
    .join(region, (n, r) => n.n_regionkey === r.r_regionkey && r.r_name === "AMERICA")
    .join(origins, (s, n) => s.s_nationkey === n.fromKey)
    .groupByKey((r) => r.o_orderdate.getUTCFullYear())
    .agg((g) => ({
      year: g.key,
      share: g.sum((r) => (r.from === "BRAZIL" ? revenueOf(r) : NO_REVENUE)).dividedBy(g.sum(revenueOf), 6),
    }))
    .orderBy((r) => r.year);
}
