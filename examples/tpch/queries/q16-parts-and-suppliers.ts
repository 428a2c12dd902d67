import type { Tables } from "../tables.js";

/** How many suppliers with no complaints against them offer each kind of part? */
export function q16({ partsupp, part, supplier }: Tables) {
  const sizes = new Set([49, 14, 23, 45, 19, 3, 36, 9]);
  const complainedOf = supplier.filter((s) => /Customer.*Complaints/s.test(s.s_comment));
  return partsupp
    .join(part, (ps, p) => ps.ps_partkey === p.p_partkey)
    .filter((p) => p.p_brand !== "Brand#45" && !p.p_type.startsWith("MEDIUM POLISHED") && sizes.has(p.p_size))
    .join(complainedOf, (ps, s) => ps.ps_suppkey === s.s_suppkey, "anti")
    .groupByKey((p) => ({ brand: p.p_brand, type: p.p_type, size: p.p_size }))
    .agg((g) => ({ ...g.key, suppliers: g.countDistinct((ps) => ps.ps_suppkey) }))
    .orderBy(
      (r) => r.suppliers,
      "desc",
      (r) => [r.brand, r.type, r.size],
    );
}
