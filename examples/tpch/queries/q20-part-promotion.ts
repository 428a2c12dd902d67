import type { Tables } from "../tables.js";
import { during } from "../terms.js";

/** Who in Canada holds over half a year's shipments of a forest part in stock? */
export function q20({ supplier, nation, partsupp, part, lineitem }: Tables) {
  const isInYear = during("1994-01-01", "1995-01-01");
  const shipped = lineitem
    .filter((l) => isInYear(l.l_shipdate))
    .groupByKey((l) => ({ part: l.l_partkey, supplier: l.l_suppkey }))
    .agg((g) => ({ ...g.key, half: g.sum((l) => l.l_quantity).times("0.5") }));
  const excess = partsupp
    .join(part, (ps, p) => ps.ps_partkey === p.p_partkey && p.p_name.startsWith("forest"), "semi")
    .join(shipped, (ps, s) => ps.ps_partkey === s.part && ps.ps_suppkey === s.supplier && s.half.lt(ps.ps_availqty));
  return supplier
    .join(nation, (s, n) => s.s_nationkey === n.n_nationkey && n.n_name === "CANADA")
    .join(excess, (s, ps) => s.s_suppkey === ps.ps_suppkey, "semi")
    .select("s_name", "s_address")
    .orderBy((s) => s.s_name);
}
