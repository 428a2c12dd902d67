import { type ColumnTable, desc, op } from "arquero";
import type { Dataset } from "firesteel";
import type { Customer, Sale } from "./data.js";

/** One question, asked of each engine in its own idiom. Rows come out in the same order, with the same columns. */
export interface Query {
  readonly name: string;
  /** For firesteel and DuckDB alike. */
  readonly sql: string;
  lambdas(sales: Dataset<Sale>, customers: Dataset<Customer>): { collect(): Promise<object[]> };
  arquero(sales: ColumnTable, customers: ColumnTable): ColumnTable;
  arrays(sales: readonly Sale[], customers: readonly Customer[]): object[];
}

/** The sum of `value` and the number of rows, for each key. */
function totals<T, K>(
  rows: readonly T[],
  key: (row: T) => K,
  value: (row: T) => number,
): [K, { sum: number; n: number }][] {
  const groups = rows.reduce((map, row) => {
    const group = map.get(key(row)) ?? { sum: 0, n: 0 };
    group.sum += value(row);
    if (group.n++ === 0) map.set(key(row), group);
    return map;
  }, new Map<K, { sum: number; n: number }>());
  return [...groups];
}

const byKey = ([a]: [string, unknown], [b]: [string, unknown]): number => (a < b ? -1 : 1);

export const QUERIES: readonly Query[] = [
  {
    name: "filter and sum",
    sql: `SELECT sum(price * discount) AS revenue FROM sales
          WHERE discount >= 5e-2 AND discount <= 7e-2 AND quantity < 24`,
    lambdas: (sales) =>
      sales
        .filter((s) => s.discount >= 0.05 && s.discount <= 0.07 && s.quantity < 24)
        .agg((all) => ({ revenue: all.sum((s) => s.price * s.discount) })),
    arquero: (sales) =>
      sales
        .filter((s: Sale) => s.discount >= 0.05 && s.discount <= 0.07 && s.quantity < 24)
        .rollup({ revenue: (s: Sale) => op.sum(s.price * s.discount) }),
    arrays: (sales) => [
      {
        revenue: sales
          .filter((s) => s.discount >= 0.05 && s.discount <= 0.07 && s.quantity < 24)
          .reduce((sum, s) => sum + s.price * s.discount, 0),
      },
    ],
  },
  {
    name: "chained filters and maps",
    sql: `SELECT count(*) AS n, sum(taxed) AS total FROM (
            SELECT net * 12e-1 AS taxed FROM (
              SELECT status, price * (1 - discount) AS net FROM sales WHERE quantity > 5
            ) a WHERE status <> 'returned' AND net > 1000
          ) b WHERE taxed < 100000`,
    lambdas: (sales) =>
      sales
        .filter((s) => s.quantity > 5)
        .map((s) => ({ status: s.status, net: s.price * (1 - s.discount) }))
        .filter((s) => s.status !== "returned")
        .filter((s) => s.net > 1000)
        .map((s) => ({ taxed: s.net * 1.2 }))
        .filter((s) => s.taxed < 100_000)
        .agg((all) => ({ n: all.count(), total: all.sum((s) => s.taxed) })),
    arquero: (sales) =>
      sales
        .filter((s: Sale) => s.quantity > 5)
        .derive({ net: (s: Sale) => s.price * (1 - s.discount) })
        .filter((s: Sale) => s.status !== "returned")
        .filter((s: { net: number }) => s.net > 1000)
        .derive({ taxed: (s: { net: number }) => s.net * 1.2 })
        .filter((s: { taxed: number }) => s.taxed < 100_000)
        .rollup({ n: op.count(), total: op.sum("taxed") }),
    arrays: (sales) => {
      const kept = sales
        .filter((s) => s.quantity > 5)
        .map((s) => ({ status: s.status, net: s.price * (1 - s.discount) }))
        .filter((s) => s.status !== "returned")
        .filter((s) => s.net > 1000)
        .map((s) => ({ taxed: s.net * 1.2 }))
        .filter((s) => s.taxed < 100_000);
      return [{ n: kept.length, total: kept.reduce((sum, s) => sum + s.taxed, 0) }];
    },
  },
  {
    name: "few groups",
    sql: `SELECT region, status, count(*) AS n, avg(price) AS mean FROM sales GROUP BY region, status ORDER BY region, status`,
    lambdas: (sales) =>
      sales
        .groupByKey((s) => ({ region: s.region, status: s.status }))
        .agg((g) => ({ region: g.key.region, status: g.key.status, n: g.count(), mean: g.avg((s) => s.price) }))
        .orderBy((r) => [r.region, r.status]),
    arquero: (sales) =>
      sales
        .groupby("region", "status")
        .rollup({ n: op.count(), mean: op.mean("price") })
        .orderby("region", "status"),
    arrays: (sales) =>
      totals(
        sales,
        (s) => `${s.region} ${s.status}`,
        (s) => s.price,
      )
        .sort(byKey)
        .map(([key, { sum, n }]) => ({ region: key.split(" ")[0], status: key.split(" ")[1], n, mean: sum / n })),
  },
  {
    name: "many groups",
    sql: "SELECT customer, sum(price) AS spent, count(*) AS n FROM sales GROUP BY customer ORDER BY spent DESC LIMIT 10",
    lambdas: (sales) =>
      sales
        .groupByKey((s) => s.customer)
        .agg((g) => ({ customer: g.key, spent: g.sum((s) => s.price), n: g.count() }))
        .orderBy((r) => r.spent, "desc")
        .limit(10),
    arquero: (sales) =>
      sales
        .groupby("customer")
        .rollup({ spent: op.sum("price"), n: op.count() })
        .orderby(desc("spent"))
        .slice(0, 10),
    arrays: (sales) =>
      totals(
        sales,
        (s) => s.customer,
        (s) => s.price,
      )
        .map(([customer, { sum, n }]) => ({ customer, spent: sum, n }))
        .sort((a, b) => b.spent - a.spent)
        .slice(0, 10),
  },
  {
    name: "join",
    sql: `SELECT segment, sum(price) AS spent FROM sales JOIN customers ON customer = key
          WHERE age < 50 GROUP BY segment ORDER BY segment`,
    lambdas: (sales, customers) =>
      sales
        .joinWith(customers, (s, c) => s.customer === c.key)
        .filter(([, c]) => c.age < 50)
        .groupByKey(([, c]) => c.segment)
        .agg((g) => ({ segment: g.key, spent: g.sum(([s]) => s.price) }))
        .orderBy((r) => r.segment),
    arquero: (sales, customers) =>
      sales
        .select("customer", "price")
        .join(
          customers.filter((c: Customer) => c.age < 50),
          ["customer", "key"],
          [["price"], ["segment"]],
        )
        .groupby("segment")
        .rollup({ spent: op.sum("price") })
        .orderby("segment"),
    arrays: (sales, customers) => {
      const segments = new Map(customers.filter((c) => c.age < 50).map((c) => [c.key, c.segment]));
      return totals(
        sales.filter((s) => segments.has(s.customer)),
        (s) => segments.get(s.customer) ?? "",
        (s) => s.price,
      )
        .sort(byKey)
        .map(([segment, { sum }]) => ({ segment, spent: sum }));
    },
  },
  {
    name: "top-k",
    sql: "SELECT id, region, price FROM sales ORDER BY price DESC, id DESC LIMIT 10",
    lambdas: (sales) =>
      sales
        .map((s) => ({ id: s.id, region: s.region, price: s.price }))
        .orderBy((s) => [s.price, s.id], "desc")
        .limit(10),
    arquero: (sales) => sales.select("id", "region", "price").orderby(desc("price"), desc("id")).slice(0, 10),
    arrays: (sales) =>
      sales
        .toSorted((a, b) => b.price - a.price || b.id - a.id)
        .slice(0, 10)
        .map((s) => ({ id: s.id, region: s.region, price: s.price })),
  },
];
