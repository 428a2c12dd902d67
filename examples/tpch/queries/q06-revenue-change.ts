import type { Tables } from "../tables.js";
import { during } from "../terms.js";

/** How much more would 1994 have earned without discounts of about 6% on small quantities? */
export function q6({ lineitem }: Tables) {
  const isInYear = during("1994-01-01", "1995-01-01");
  return lineitem
    .filter(
      (l) => isInYear(l.l_shipdate) && l.l_discount.geq("0.05") && l.l_discount.leq("0.07") && l.l_quantity.lt(24),
    )
    .agg((all) => ({ revenue: all.sum((l) => l.l_extendedprice.times(l.l_discount)) }));
}
