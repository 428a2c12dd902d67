import type { Tables } from "../tables.js";
import { revenueOf } from "../terms.js";

/** What profit did green parts make, by the supplier's nation and by year? */
export function q9({ part, supplier, lineitem, partsupp, orders, nation }: Tables) {
  return part
    .filter((p) => p.p_name.includes("green"))
    .join(lineitem, (p, l) => p.p_partkey === l.l_partkey)
    .join(supplier, (l, s) => l.l_suppkey === s.s_suppkey)
    .join(partsupp, (l, ps) => l.l_suppkey === ps.ps_suppkey && l.l_partkey === ps.ps_partkey)
    .join(orders, (l, o) => l.l_orderkey === o.o_orderkey)
    .join(nation, (s, n) => s.s_nationkey === n.n_nationkey)
    .groupByKey((r) => ({ nation: r.n_name, year: r.o_orderdate.getUTCFullYear() }))
    .agg((g) => ({ ...g.key, profit: g.sum((r) => revenueOf(r).minus(r.ps_supplycost.times(r.l_quantity))) }))
    .orderBy(
      (r) => r.nation,
      (r) => r.year,
      "desc",
    );
}
