import type { Tables } from "../tables.js";
import { revenueOf } from "../terms.js";

/** Which ten orders had the most revenue still to ship on a given day? */
export function q3({ customer, orders, lineitem }: Tables) {
  const day = new Date("1995-03-15");
  return customer
    .join(orders, (c, o) => c.c_custkey === o.o_custkey)
    .join(lineitem, (o, l) => o.o_orderkey === l.l_orderkey)
    .filter((r) => r.c_mktsegment === "BUILDING" && r.o_orderdate < day && r.l_shipdate > day)
    .groupByKey((r) => ({ order: r.l_orderkey, date: r.o_orderdate, priority: r.o_shippriority }))
    .agg((g) => ({ order: g.key.order, revenue: g.sum(revenueOf), date: g.key.date, priority: g.key.priority }))
    .orderBy(
      (r) => r.revenue,
      "desc",
      (r) => r.date,
    )
    .limit(10);
}
