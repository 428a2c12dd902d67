import type { Tables } from "../tables.js";

/** How many customers have placed no order, one, two and so on, special requests aside? */
export function q13({ customer, orders }: Tables) {
  return customer
    .join(orders, (c, o) => c.c_custkey === o.o_custkey && !/special.*requests/s.test(o.o_comment), "left")
    .groupByKey((c) => c.c_custkey)
    .agg((g) => ({ orders: g.count((o) => o.o_orderkey) }))
    .groupByKey((c) => c.orders)
    .agg((g) => ({ orders: g.key, customers: g.count() }))
    .orderBy((r) => [r.customers, r.orders], "desc");
}
