import type { Tables } from "../tables.js";
import { during, revenueOf } from "../terms.js";

/** Which twenty customers returned the most of what they ordered in a quarter? */
export function q10({ customer, orders, lineitem, nation }: Tables) {
  const isInQuarter = during("1993-10-01", "1994-01-01");
  return customer
    .join(orders, (c, o) => c.c_custkey === o.o_custkey && isInQuarter(o.o_orderdate))
    .join(lineitem, (o, l) => o.o_orderkey === l.l_orderkey && l.l_returnflag === "R")
    .join(nation, (c, n) => c.c_nationkey === n.n_nationkey)
    .groupByKey((r) => ({
      id: r.c_custkey,
      name: r.c_name,
      balance: r.c_acctbal,
      nation: r.n_name,
      address: r.c_address,
      phone: r.c_phone,
      comment: r.c_comment,
    }))
    .agg((g) => {
      const { id, name, ...details } = g.key;
      return { id, name, revenue: g.sum(revenueOf), ...details };
    })
    .orderBy((r) => r.revenue, "desc")
    .limit(20);
}
