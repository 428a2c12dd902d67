import type { Tables } from "../tables.js";
import { revenueOf } from "../terms.js";

/** What did three ranges of parts earn when flown and delivered in person? */
export function q19({ lineitem, part }: Tables) {
  const ranges = [
    { brand: "Brand#12", containers: ["SM CASE", "SM BOX", "SM PACK", "SM PKG"], quantity: 1, maxSize: 5 },
    { brand: "Brand#23", containers: ["MED BAG", "MED BOX", "MED PKG", "MED PACK"], quantity: 10, maxSize: 10 },
    { brand: "Brand#34", containers: ["LG CASE", "LG BOX", "LG PACK", "LG PKG"], quantity: 20, maxSize: 15 },
  ];
  return lineitem
    .filter((l) => ["AIR", "AIR REG"].includes(l.l_shipmode) && l.l_shipinstruct === "DELIVER IN PERSON")
    .join(part, (l, p) => l.l_partkey === p.p_partkey)
    .filter((r) =>
      ranges.some(
        ({ brand, containers, quantity, maxSize }) =>
          r.p_brand === brand &&
          containers.includes(r.p_container) &&
          r.l_quantity.geq(quantity) &&
          r.l_quantity.leq(quantity + 10) &&
          r.p_size >= 1 &&
          r.p_size <= maxSize,
      ),
    )
    .agg((all) => ({ revenue: all.sum(revenueOf) }));
}
