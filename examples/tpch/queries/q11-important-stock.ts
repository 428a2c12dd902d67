import type { Tables } from "../tables.js";

/** Which parts make up a notable share of the value of Germany's stock? */
export function q11({ partsupp, supplier, nation }: Tables) {
  const stock = partsupp
    .join(supplier, (ps, s) => ps.ps_suppkey === s.s_suppkey)
    .join(nation, (s, n) => s.s_nationkey === n.n_nationkey && n.n_name === "GERMANY")
    .map((ps) => ({ part: ps.ps_partkey, value: ps.ps_supplycost.times(ps.ps_availqty) }));
  const whole = stock.agg((all) => ({ least: all.sum((s) => s.value)?.times("0.0001") }));
  return stock
    .groupByKey((s) => s.part)
    .agg((g) => ({ part: g.key, value: g.sum((s) => s.value) }))
    .join(whole, (r, { least }) => least !== undefined && r.value.gt(least), "semi")
    .orderBy((r) => r.value, "desc");
}
