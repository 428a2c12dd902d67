import type { Order, Tables } from "../tables.js";
import { during, isLate } from "../terms.js";

/** Of the lines that left in time by mail or ship and came late in 1994, how many were urgent? */
export function q12({ orders, lineitem }: Tables) {
  const isInYear = during("1994-01-01", "1995-01-01");
  const isUrgent = (o: Order): boolean => o.o_orderpriority === "1-URGENT" || o.o_orderpriority === "2-HIGH";
  return orders
    .join(lineitem, (o, l) => o.o_orderkey === l.l_orderkey)
    .filter((l) => ["MAIL", "SHIP"].includes(l.l_shipmode))
    .filter((l) => isLate(l) && l.l_shipdate < l.l_commitdate && isInYear(l.l_receiptdate))
    .groupByKey((l) => l.l_shipmode)
    .agg((g) => ({ mode: g.key, urgent: g.countIf(isUrgent), others: g.countIf((o) => !isUrgent(o)) }))
    .orderBy((r) => r.mode);
}
