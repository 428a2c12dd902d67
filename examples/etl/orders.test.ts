// A job's steps are functions of Datasets, so they are tested on a few rows, with no files.
import { Decimal, SparkSession } from "firesteel";
import { expect, test } from "vitest";
import { Order, toSales } from "./orders.js";

const spark = SparkSession.builder().master("local[1]").create();
const order = new Order({
  id: 1,
  placed: "2025-01-03",
  country: "no",
  item: "Flint",
  quantity: 3,
  price: Decimal.from("0.10"),
});

test("a total is exact", async () => {
  const sale = await toSales(spark.createDataset([order], Order)).first();
  expect([sale.country, sale.total.toString()]).toEqual(["NO", "0.30"]);
});

test("an order that was exported twice is sold once", async () => {
  const orders = spark.createDataset([order, order, order.copy({ id: 2 })], Order);
  expect(await toSales(orders).count()).toBe(2);
});

test("an order of nothing is refused", () => {
  expect(() => order.copy({ quantity: 0 })).toThrow(/quantity/);
});
