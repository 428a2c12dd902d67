import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { caseClass, Decimal, decimal, Encoders, Row } from "firesteel";
import { col } from "firesteel/functions";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { scratchFolder } from "../support/scratch.js";
import { newSession, physicalPlan, tuples } from "../support/sessions.js";
import { expectSameRows } from "../support/tiers.js";

class Sale extends caseClass({
  shop: z.string(),
  item: z.string(),
  units: z.int32().min(0),
  price: z.number().nullable(),
}) {
  get revenue() {
    return this.units * (this.price ?? 0);
  }
}
const SALES = [
  ["north", "tea", 2, 1.5],
  ["south", "tea", 1, null],
  ["north", "jam", 4, 3],
  ["north", "tea", 4, 2],
  ["west", "oil", 0, 8],
].map(([shop, item, units, price]) => new Sale({ shop, item, units, price }));

const spark = newSession();
const sales = spark.createDataset(SALES, Sale);

/** The query gives these rows in every tier and on threads, and all of its lambdas can be translated. */
async function gives(query, expected, isOrdered = false) {
  const tiers = await expectSameRows(SALES, Sale, query, { expected, isOrdered, onThreads: true });
  expect(tiers.filter((tier) => tier !== "translated")).toEqual([]);
}

describe("groups", () => {
  const byShop = (all) => all.groupByKey((s) => s.shop);

  test.each([
    [
      "counts",
      (g) => [g.count(), g.count((s) => s.price), g.countIf((s) => s.units > 1), g.countDistinct((s) => s.item)],
      [3, 3, 3, 2],
      [1, 0, 0, 1],
    ],
    [
      "totals",
      (g) => [g.sum((s) => s.units), g.avg((s) => s.price), g.sum((s) => s.revenue) / g.count()],
      [10, 6.5 / 3, 23 / 3],
      [1, null, 0],
    ],
    [
      "picks",
      (g) => [g.min((s) => s.item), g.max((s) => s.price), g.first((s) => s.price), g.last((s) => s.item)],
      ["jam", 3, 1.5, "tea"],
      ["tea", null, null, "tea"],
    ],
    ["rows", (g) => [g.maxBy((s) => s.units).price, g.minBy((s) => s.price)?.units ?? -1], [2, 2], [null, -1]],
    ["tests", (g) => [g.some((s) => s.price), g.every((s) => s.item === "tea")], [true, false], [false, true]],
    [
      "spreads",
      (g) => [
        g.median((s) => s.price),
        g.percentile((s) => s.units, 0.25),
        g.stddev((s) => s.price * 2 + 1) > 1,
        g.variance((s) => s.shop.length),
      ],
      [2, 3, true, 0],
      [null, 1, false, null],
    ],
    [
      "lists",
      (g) => [
        g.collect((s) => s.price).join(),
        g
          .collectSet((s) => g.key + s.item)
          .sort()
          .join(),
      ],
      ["1.5,3,2", "northjam,northtea"],
      ["", "southtea"],
    ],
  ])("%s", (_, summary, north, south) =>
    gives(
      (all) => byShop(all.filter((s) => s.units > 0)).agg((g) => ({ shop: g.key, values: summary(g) })),
      [
        { shop: "north", values: north },
        { shop: "south", values: south },
      ],
    ),
  );

  test("over no rows, there is one row of nulls and zeros", () =>
    gives(
      (all) =>
        all
          .filter((s) => s.units > 9)
          .agg((g) => ({ n: g.count(), sum: g.sum((s) => s.units), all: g.every(() => false) })),
      [{ n: 0, sum: null, all: true }],
    ));

  test("a compound key is compared by value", () =>
    gives(
      (all) => all.groupByKey((s) => ({ tea: s.item === "tea", even: s.units % 2 })).count(),
      [
        [{ tea: true, even: 0 }, 2],
        [{ tea: true, even: 1 }, 1],
        [{ tea: false, even: 0 }, 2],
      ],
    ));

  test("a key may be missing", () =>
    gives((all) => all.groupByKey((s) => (s.price > 2 ? "dear" : null)).keys(), ["dear", null]));

  test("mapValues and reduceGroups keep source order", () =>
    gives(
      (all) =>
        byShop(all)
          .mapValues((s) => s.item)
          .reduceGroups((a, b) => `${a}+${b}`),
      [
        ["north", "tea+jam+tea"],
        ["south", "tea"],
        ["west", "oil"],
      ],
    ));

  test("reduceGroups gives rows of the row type", () =>
    gives(
      (all) =>
        byShop(all)
          .reduceGroups((a, b) => (b.revenue > a.revenue ? b : a))
          .map(([, best]) => best),
      [SALES[2], SALES[1], SALES[4]],
    ));

  test("mapGroups and flatMapGroups are given the rows", async () => {
    await gives(
      (all) =>
        byShop(all)
          .mapValues((s) => s.price)
          .mapGroups((shop, prices) => `${shop}:${prices.length}:${prices.at(-1)}`),
      ["north:3:2", "south:1:null", "west:1:8"],
    );
    await gives((all) => byShop(all).flatMapGroups((_, rows) => rows.slice(1)), SALES.slice(2, 4));
  });

  test("cogroup has the keys of both sides", () =>
    gives(
      (all, session) =>
        all
          .groupByKey((s) => s.units)
          .cogroup(
            session.range(3, 5).groupByKey((n) => n / 1),
            (units, left, right) => (units > 1 ? [[units, left.length, right.length]] : []),
          ),
      [
        [2, 1, 0],
        [3, 0, 1],
        [4, 2, 1],
      ],
    ));

  class MeanUnits {
    zero() {
      return { sum: 0, count: 0 };
    }
    reduce(buffer, sale) {
      buffer.sum += sale.units;
      buffer.count++;
      return buffer;
    }
    merge(a, b) {
      return { sum: a.sum + b.sum, count: a.count + b.count };
    }
    finish({ sum, count }) {
      return sum / count;
    }
  }
  const meanUnits = new MeanUnits();

  test("an Aggregator works by key, over all rows, and among other aggregates", async () => {
    await gives(
      (all) => byShop(all).agg(meanUnits),
      [
        ["north", 10 / 3],
        ["south", 1],
        ["west", 0],
      ],
    );
    await gives((all) => all.agg(meanUnits), [2.2]);
    await gives((all) => all.limit(0).agg((g) => [g.count(), g.aggregate(meanUnits)]), [[0, Number.NaN]]);
  });

  test("Decimals and bigints add exactly", async () => {
    const Entry = z.object({ amount: decimal(20, 2), id: z.bigint() });
    const rows = ["0.10", "0.25"].map((amount) => ({ amount: Decimal.from(amount), id: 2n ** 60n + 1n }));
    const totals = (all) => all.agg((g) => `${g.sum((e) => e.amount)} ${g.avg((e) => e.amount)} ${g.sum((e) => e.id)}`);
    await expectSameRows(rows, Entry, totals, { expected: [`0.35 0.175000 ${2n ** 61n + 2n}`] });
  });
});

test("reduce and foreach", async () => {
  const items = [];
  await sales.foreach(async (s) => items.push(s.item));
  expect(await sales.map((s) => s.item).reduce((a, b) => a + b)).toBe(items.join(""));
  expect(await spark.range(100_000).reduce((a, b) => a + b)).toBe(4_999_950_000);
  await expect(sales.limit(0).reduce((a) => a)).rejects.toThrow("found no rows");
});

describe("fields", () => {
  const first = (change) => (all) => change(all.limit(1));

  test.each([
    ["select", (all) => all.select("revenue", "shop"), { revenue: 3, shop: "north" }],
    ["drop", (all) => all.drop("shop", "price"), { item: "tea", units: 2 }],
    ["rename", (all) => all.select("shop", "units").withColumnRenamed("shop", "at"), { at: "north", units: 2 }],
    [
      "withColumn",
      (all) =>
        all
          .select("units")
          .withColumn("twice", (s) => s.units * 2)
          .withColumn("units", String),
      { units: "[object Object]", twice: 4 },
    ],
    [
      "a map's result",
      (all) =>
        all
          .map((s) => ({ a: s.units, b: 1 }))
          .drop("b")
          .withColumn("c", (r) => [r.a]),
      { a: 2, c: [2] },
    ],
  ])("%s keeps the rows typed", async (_, change, row) => {
    await expectSameRows(SALES, Sale, first(change), { expected: [row] });
  });

  test("columns and paths give a DataFrame, whose lambdas see Rows", async () => {
    const frame = sales.select("item", col("units").plus(1).as("more")).withColumn("big", (row) => row.getInt(1) > 4);
    expect(await tuples(frame.filter((row) => row.getAs("item") === "tea"))).toEqual([
      ["tea", 3, false],
      ["tea", 2, false],
      ["tea", 5, true],
    ]);
    expect(await sales.select("shop").toDF().as(Encoders.STRING).first()).toBe("north");
    expect(
      await sales.toDF().select("shop", "units").as(Encoders.tuple(Encoders.STRING, Encoders.INT)).first(),
    ).toEqual(["north", 2]);
  });

  test("copy validates", async () => {
    const fewer = (all) => all.map((s) => s.copy({ units: s.units - 1 }));
    await gives((all) => fewer(all.limit(4)), fewer(SALES.slice(0, 4)), true);
    await expect(fewer(sales).collect()).rejects.toThrow("`Sale.units` is not valid");
  });
});

describe("joins and sets", () => {
  const Shop = z.object({ name: z.string() });
  const shops = (session) => session.createDataset([{ name: "west" }, { name: "east" }], Shop);
  const joined = (type) => (all, session) =>
    all.filter((s) => s.units < 2).joinWith(shops(session), (s, shop) => s.shop === shop.name, type);
  const [both, left, right] = [
    [SALES[4], { name: "west" }],
    [SALES[1], null],
    [null, { name: "east" }],
  ];

  test.each([
    ["inner", [both]],
    ["left", [both, left]],
    ["right", [both, right]],
    ["full", [both, left, right]],
    ["semi", [SALES[4]]],
    ["anti", [SALES[1]]],
  ])("%s", (type, rows) => gives(joined(type), rows));

  test.each([
    ["inner", [both]],
    ["left", [both, left]],
    ["right", [both, right]],
    ["full", [both, left, right]],
  ])("%s, with the fields of both sides in one row", (type, pairs) => {
    const noSale = { shop: null, item: null, units: null, price: null };
    return gives(
      (all, session) => all.filter((s) => s.units < 2).join(shops(session), (s, shop) => s.shop === shop.name, type),
      pairs.map(([sale, shop]) => ({ ...(sale ?? noSale), name: shop?.name ?? null })),
    );
  });

  test("a lambda after an outer join sees null in the fields that had no match", () =>
    gives(
      (all, session) =>
        shops(session)
          .join(all, (shop, s) => s.shop === shop.name, "left")
          .map((r) => `${r.name} ${r.units} ${r.item?.length}`),
      ["west 0 3", "east null undefined"],
    ));

  test("join with a lambda refuses rows that it cannot merge", async () => {
    await expect(sales.join(sales, (a, b) => a.item === b.item).collect()).rejects.toThrow(
      /Both sides of join\(\) have the field `shop`/,
    );
    const units = sales.map((s) => s.units);
    await expect(sales.join(units, (s, n) => s.units === n).collect()).rejects.toThrow("Use joinWith()");
  });

  test("equal missing values match, by hash", async () => {
    const pairs = (all) => all.joinWith(all, (a, b) => a.price === b.price && a.units === b.units);
    await gives(
      pairs,
      SALES.map((s) => [s, s]),
    );
    expect(await physicalPlan(pairs(sales))).toMatch(/HashJoin.*price.*units/);
  });

  const a = (all) => all.map((s) => ({ item: s.item, n: s.units }));
  const b = (all) => all.limit(2).map((s) => ({ n: s.price === null ? null : s.units / 1, item: s.item }));

  test("typed rows match by field name, whatever their columns' order and types", async () => {
    await gives((all) => a(all).union(b(all)), [...a(SALES), { item: "tea", n: 2 }, { item: "tea", n: null }], true);
    await gives((all) => a(all).intersect(b(all)), [{ item: "tea", n: 2 }]);
    await gives((all) => b(all).exceptAll(a(all)), [{ item: "tea", n: null }]);
  });

  test("distinct and dropDuplicates compare by value", async () => {
    await gives(
      (all) => all.map((s) => ({ at: [s.shop] })).distinct(),
      [{ at: ["north"] }, { at: ["south"] }, { at: ["west"] }],
    );
    await gives(
      (all) => a(all).dropDuplicates("item"),
      [
        { item: "tea", n: 2 },
        { item: "jam", n: 4 },
        { item: "oil", n: 0 },
      ],
    );
    expect(
      await spark
        .createDataset(
          [
            { a: 1, b: 2 },
            { b: 2, a: 1 },
          ],
          z.record(z.string(), z.int()),
        )
        .distinct()
        .count(),
    ).toBe(1);
  });
});

test("orderBy takes several keys, with missing values least", () =>
  gives(
    (all) =>
      all.orderBy(
        (s) => s.item,
        "desc",
        (s) => [s.price, s.shop],
      ),
    [1, 0, 3, 4, 2].map((i) => SALES[i]),
    true,
  ));

describe("windows", () => {
  const north = (all) =>
    all
      .filter((s) => s.shop === "north")
      .window((s) => s.shop)
      .orderBy((s) => s.units, "desc");

  test("rank rows, and see their neighbours and those up to their last tie", () =>
    gives(
      (all) =>
        north(all).map((s, w) => [
          s.item,
          w.rowNumber(),
          w.rank(),
          w.denseRank(),
          w.lag((r) => r.item),
          w.sum((r) => r.units),
          w.countDistinct((r) => r.item),
        ]),
      [
        ["jam", 1, 1, 1, null, 8, 2],
        ["tea", 2, 1, 1, "jam", 8, 2],
        ["tea", 3, 3, 2, "tea", 10, 2],
      ],
      true,
    ));

  test("take a frame of rows", () =>
    gives(
      (all) =>
        north(all)
          .rowsBetween(1, 2)
          .map((_, w) => w.sum((r) => r.price)),
      [3.5, 1.5, null],
      true,
    ));

  test("are all of the rows by default", () =>
    gives((all) => all.window().map((s, w) => s.units / w.max((r) => r.units)), [0.5, 0.25, 1, 1, 0], true));
});

describe("mapPartitions", () => {
  test("waits for an async function, and keeps the order", async () => {
    const doubled = spark.range(20_000).mapPartitions(async (ids) => ids.map((id) => ({ id, run: ids.length })));
    expect(await tuples(doubled.where("id % 8192 = 0").toDF())).toEqual([
      [0, 8192],
      [8192, 8192],
      [16384, 3616],
    ]);
  });

  test("stops a generator when enough rows have come", async () => {
    let isClosed = false;
    const endless = spark.range(1).mapPartitions(async function* () {
      try {
        for (let n = 0; ; n++) yield n;
      } finally {
        isClosed = true;
      }
    });
    expect([await endless.take(2), isClosed]).toEqual([[0, 1], true]);
  });
});

test("validate sorts a messy file into valid rows and rejected ones", async () => {
  const path = join(scratchFolder(), "sales.csv");
  writeFileSync(path, "shop,item,units,price\nnorth,tea,2,1.5\n,jam,-1,\nwest,oil,1,cheap\n");
  const { valid, rejected } = spark.read.csv(path).as(Sale).validate();
  expect(await valid.collect()).toStrictEqual([SALES[0]]);
  expect(await rejected.map((r) => [r.row.item, ...r.reasons]).collect()).toEqual([
    ["jam", expect.stringMatching(/^shop: /), expect.stringMatching(/^units: /)],
    ["oil", expect.stringContaining("west,oil,1,cheap")],
  ]);
  expect(
    await sales
      .map((s) => s.units)
      .validate(z.int().min(2))
      .rejected.map((r) => r.row)
      .collect(),
  ).toEqual([1, 0]);
});

test("an RDD counts words", async () => {
  const lines = newSession({ "firesteel.lambdas.strict": true }).sparkContext.parallelize(["a b", "b"], 3);
  const counts = lines
    .flatMap((line) => line.split(" "))
    .map((word): [string, number] => [word, 1])
    .reduceByKey((x, y) => x + y);
  expect([lines.getNumPartitions(), await counts.collect()]).toEqual([
    3,
    [
      ["a", 1],
      ["b", 2],
    ],
  ]);
  expect(await sales.rdd.filter((s) => s.units > 2).count()).toBe(2);
});

test("equals sees inside a Set, a RegExp and a URL", () => {
  class Box extends caseClass({ item: z.unknown() }) {}
  for (const make of [(text) => new Set([text]), (text) => new RegExp(text), (text) => new URL(`file:///${text}`)]) {
    const [a, same, other] = ["a", "a", "b"].map((text) => new Box({ item: make(text) }));
    expect([a.equals(same), a.equals(other)]).toEqual([true, false]);
  }
});

test("validate() finds the row type through repartition() and hint()", async () => {
  const rows = newSession().createDataset([1, -1], z.int().min(0));
  expect(await rows.repartition(2).hint("broadcast").validate().valid.collect()).toEqual([1]);
});

describe("an object that hides its state", () => {
  class Money {
    #cents: number;
    constructor(cents: number) {
      this.#cents = cents;
    }
    equals(other: Money) {
      return this.#cents === other.#cents;
    }
  }
  class Euros extends Money {
    currency = "EUR";
    doubled(n: number) {
      return 2 * n;
    }
  }
  const amounts = new WeakMap();
  class Compiled {
    constructor(cents: number) {
      amounts.set(this, cents);
    }
  }
  const [cheap, dear] = [new Euros(1), new Euros(2)];

  test.each([Money, Euros, Compiled])("is refused wherever it would be compared: %o", async (Class) => {
    const held = sales.map((s) => ({ shop: s.shop, cost: new Class(s.units) }));
    for (const query of [
      sales.groupByKey((s) => new Class(s.units)).count(),
      held.distinct(),
      held.dropDuplicates("cost"),
      held.intersect(held),
      held.orderBy((h) => h.cost),
      held.agg((all) => all.countDistinct((h) => h.cost)),
      held.window((h) => h.cost).map((_, w) => w.count()),
    ])
      await expect(query.collect()).rejects.toThrow(`of ${Class.name} cannot be compared`);
    expect(() => spark.createDataFrame([{ cost: new Class(1) }])).toThrow("public fields only");
  });

  test("is not copied when a lambda captures it", async () => {
    const costs = await sales.map((s) => (s.units > 1 ? dear : cheap)).collect();
    expect(costs.map((cost) => cost.equals(dear))).toEqual([true, false, true, true, false]);
    const groups = sales.groupByKey((s) => (s.units > 1 ? dear : cheap)).count();
    await expect(groups.collect()).rejects.toThrow("cannot be compared");
  });

  test("is joined, and is equal in a Row, by its own equals", async () => {
    const costs = spark.range(3).map((n) => new Money(n));
    expect(await costs.joinWith(costs, (a, b) => a.equals(b)).count()).toBe(3);
    const [one, same, other] = [1, 1, 2].map((cents) => new Row(["cost"], [new Money(cents)]));
    expect([one.equals(same), one.equals(other)]).toEqual([true, false]);
  });
});

test("NaN equals nothing, even if it was read from text", async () => {
  const nan = (s) => (s.price ?? 0) / 0 - Number.POSITIVE_INFINITY;
  await gives((all) => all.filter((s) => Number(s.item) === nan(s)), []);
  await gives((all) => all.filter((s) => s.item.split("e").map(Number).indexOf(nan(s)) >= 0), []);
  await gives((all) => all.joinWith(all, (a, b) => Number(a.item) === Number(b.shop), "semi"), []);
});

test("every step that makes rows takes their type", async () => {
  const total = { zero: () => 0, reduce: (n, s) => n + s.units, merge: (a, b) => a + b, finish: (n) => n };
  for (const [query, types, rows] of [
    [sales.agg((all) => ({ n: all.count() }), z.object({ n: z.int32() })), ["int"], [{ n: 5 }]],
    [sales.agg(total, Encoders.INT), ["int"], [11]],
    [
      sales
        .where("shop = 'south'")
        .groupByKey((s) => s.shop)
        .agg(total, Encoders.INT),
      ["string", "int"],
      [["south", 1]],
    ],
    [
      sales
        .limit(1)
        .rdd.map((s) => s.units / 2, Encoders.FLOAT)
        .toDS(),
      ["float"],
      [1],
    ],
    [
      sales
        .limit(1)
        .rdd.flatMap((s) => [s.units / 2], Encoders.FLOAT)
        .toDS(),
      ["float"],
      [1],
    ],
  ] as const) {
    expect((await query.dtypes()).map(([, type]) => type)).toEqual(types);
    expect(await query.collect()).toEqual(rows);
  }
  expect(await tuples(sales.agg({ units: "max" }))).toEqual([[4]]);
});
