import type { Tables } from "../tables.js";
import { revenueOf } from "../terms.js";

/** How much was billed, shipped and returned, up to 90 days before the last shipment? */
export function q1({ lineitem }: Tables) {
  const lastDay = new Date("1998-09-02");
  return lineitem
    .filter((l) => l.l_shipdate <= lastDay)
    .groupByKey((l) => ({ returnFlag: l.l_returnflag, lineStatus: l.l_linestatus }))
    .agg((g) => ({
      ...g.key,
      quantity: g.sum((l) => l.l_quantity),
      basePrice: g.sum((l) => l.l_extendedprice),
      discountedPrice: g.sum(revenueOf),
      charge: g.sum((l) => revenueOf(l).times(l.l_tax.plus(1))),
      meanQuantity: g.avg((l) => l.l_quantity),
      meanPrice: g.avg((l) => l.l_extendedprice),
      meanDiscount: g.avg((l) => l.l_discount),
      lines: g.count(),
    }))
    .orderBy((r) => [r.returnFlag, r.lineStatus]);
}
