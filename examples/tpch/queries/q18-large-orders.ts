import type { Tables } from "../tables.js";

/** Who placed the hundred dearest orders of over 300 items? */
export function q18({ customer, orders, lineitem }: Tables) {
  const large = lineitem
    .groupByKey((l) => l.l_orderkey)
    .agg((g) => ({ order: g.key, quantity: g.sum((l) => l.l_quantity) }))
    .filter((r) => r.quantity.gt(300));
  return orders
    .join(large, (o, r) => o.o_orderkey === r.order)
    .join(customer, (o, c) => o.o_custkey === c.c_custkey)
    .select("c_name", "c_custkey", "o_orderkey", "o_orderdate", "o_totalprice", "quantity")
    .orderBy(
      (o) => o.o_totalprice,
      "desc",
      (o) => o.o_orderdate,
    )
    .limit(100);
}
