import type { Tables } from "../tables.js";
import { during, NO_REVENUE, revenueOf } from "../terms.js";

/** What percentage of a month's revenue came from promotions? */
export function q14({ lineitem, part }: Tables) {
  const isInMonth = during("1995-09-01", "1995-10-01");
  return lineitem
    .filter((l) => isInMonth(l.l_shipdate))
    .join(part, (l, p) => l.l_partkey === p.p_partkey)
    .agg((all) => {
      const promoted = all.sum((r) => (r.p_type.startsWith("PROMO") ? revenueOf(r) : NO_REVENUE));
      const total = all.sum(revenueOf);
      return { percent: promoted && total && promoted.times(100).dividedBy(total, 6) };
    });
}
