import type { Tables } from "../tables.js";
import { during, isLate } from "../terms.js";

/** How many of a quarter's orders, at each priority, had a line arrive late? */
export function q4({ orders, lineitem }: Tables) {
  const isInQuarter = during("1993-07-01", "1993-10-01");
  return orders
    .filter((o) => isInQuarter(o.o_orderdate))
    .join(lineitem.filter(isLate), (o, l) => o.o_orderkey === l.l_orderkey, "semi")
    .groupByKey((o) => o.o_orderpriority)
    .agg((g) => ({ priority: g.key, orders: g.count() }))
    .orderBy((r) => r.priority);
}
