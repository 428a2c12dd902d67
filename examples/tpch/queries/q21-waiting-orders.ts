import type { LineItem, Tables } from "../tables.js";
import { isLate } from "../terms.js";

/** How often was each supplier in Saudi Arabia the only one of several to keep an order waiting? */
export function q21({ supplier, lineitem, orders, nation }: Tables) {
  const late = lineitem.filter(isLate);
  const isOtherSupplier = (a: LineItem, b: LineItem): boolean =>
    a.l_orderkey === b.l_orderkey && a.l_suppkey !== b.l_suppkey;
  return supplier
    .join(nation, (s, n) => s.s_nationkey === n.n_nationkey && n.n_name === "SAUDI ARABIA")
    .join(late, (s, l) => s.s_suppkey === l.l_suppkey)
    .join(orders, (l, o) => l.l_orderkey === o.o_orderkey && o.o_orderstatus === "F")
    .join(lineitem, isOtherSupplier, "semi")
    .join(late, isOtherSupplier, "anti")
    .groupByKey((s) => s.s_name)
    .agg((g) => ({ supplier: g.key, waits: g.count() }))
    .orderBy(
      (r) => r.waits,
      "desc",
      (r) => r.supplier,
    )
    .limit(100);
}
