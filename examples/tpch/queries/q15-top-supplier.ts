import type { Tables } from "../tables.js";
import { during, revenueOf } from "../terms.js";

/** Which suppliers earned the most in a quarter? */
export function q15({ supplier, lineitem }: Tables) {
  const isInQuarter = during("1996-01-01", "1996-04-01");
  const earnings = lineitem
    .filter((l) => isInQuarter(l.l_shipdate))
    .groupByKey((l) => l.l_suppkey)
    .agg((g) => ({ supplier: g.key, revenue: g.sum(revenueOf) }));
  const best = earnings.agg((all) => ({ most: all.max((e) => e.revenue) }));
  return supplier
    .join(earnings, (s, e) => s.s_suppkey === e.supplier)
    .join(best, (e, { most }) => most !== null && e.revenue.equals(most), "semi")
    .select("s_suppkey", "s_name", "s_address", "s_phone", "revenue")
    .orderBy((s) => s.s_suppkey);
}
