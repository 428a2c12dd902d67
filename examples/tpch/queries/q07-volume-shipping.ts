import type { Tables } from "../tables.js";
import { during, revenueOf } from "../terms.js";

/** What did France and Germany ship to each other in 1995 and 1996? */
export function q7({ supplier, lineitem, orders, customer, nation }: Tables) {
  const isInYears = during("1995-01-01", "1997-01-01");
  const origins = nation.map((n) => ({ fromKey: n.n_nationkey, from: n.n_name }));
  const destinations = nation.map((n) => ({ toKey: n.n_nationkey, to: n.n_name }));
  return supplier
    .join(lineitem, (s, l) => s.s_suppkey === l.l_suppkey && isInYears(l.l_shipdate))
    .join(orders, (l, o) => l.l_orderkey === o.o_orderkey)
    .join(customer, (o, c) => o.o_custkey === c.c_custkey)
    .join(origins, (s, n) => s.s_nationkey === n.fromKey)
    .join(destinations, (c, n) => c.c_nationkey === n.toKey)
    .filter(({ from, to }) => (from === "FRANCE" && to === "GERMANY") || (from === "GERMANY" && to === "FRANCE"))
    .groupByKey((r) => ({ from: r.from, to: r.to, year: r.l_shipdate.getUTCFullYear() }))
    .agg((g) => ({ ...g.key, revenue: g.sum(revenueOf) }))
    .orderBy((r) => [r.from, r.to, r.year]);
}
