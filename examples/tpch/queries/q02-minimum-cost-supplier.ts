import type { Tables } from "../tables.js";

/** Who in Europe sells each brass part of size 15 most cheaply? */
export function q2({ part, supplier, partsupp, nation, region }: Tables) {
  const offers = partsupp
    .join(supplier, (ps, s) => ps.ps_suppkey === s.s_suppkey)
    .join(nation, (s, n) => s.s_nationkey === n.n_nationkey)
    .join(region, (n, r) => n.n_regionkey === r.r_regionkey && r.r_name === "EUROPE");
  const cheapest = offers
    .groupByKey((o) => o.ps_partkey)
    .agg((g) => ({ part: g.key, cost: g.min((o) => o.ps_supplycost) }));
  return part
    .filter((p) => p.p_size === 15 && p.p_type.endsWith("BRASS"))
    .join(offers, (p, o) => p.p_partkey === o.ps_partkey)
    .join(cheapest, (o, least) => o.p_partkey === least.part && o.ps_supplycost.equals(least.cost))
    .select("s_acctbal", "s_name", "n_name", "p_partkey", "p_mfgr", "s_address", "s_phone", "s_comment")
    .orderBy(
      (r) => r.s_acctbal,
      "desc",
      (r) => [r.n_name, r.s_name, r.p_partkey],
    )
    .limit(100);
}
