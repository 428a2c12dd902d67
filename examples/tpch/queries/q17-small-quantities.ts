import type { Tables } from "../tables.js";

/** How much revenue a year comes from unusually small orders of some parts? */
export function q17({ lineitem, part }: Tables) {
  const limits = lineitem
    .groupByKey((l) => l.l_partkey)
    .agg((g) => ({ part: g.key, small: g.avg((l) => l.l_quantity).times("0.2") }));
  return lineitem
    .join(part, (l, p) => l.l_partkey === p.p_partkey && p.p_brand === "Brand#23" && p.p_container === "MED BOX")
    .join(limits, (l, limit) => l.p_partkey === limit.part && l.l_quantity.lt(limit.small))
    .agg((all) => ({ yearly: all.sum((l) => l.l_extendedprice)?.dividedBy(7, 6) ?? null }));
}
