import { cpSync } from "node:fs";
import { Decimal } from "firesteel";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch.js";
import { newSession, tuples } from "../support/sessions.js";
import { tiersOf } from "../support/tiers.js";
import { halvings, report } from "./fixtures/0.1/compiled-library.js";

// What version 0.1 stored: a warehouse, and `library.ts` as `firesteel build` compiled it. These files never change.

function open() {
  const folder = scratchFolder();
  cpSync(new URL("fixtures/0.1/warehouse", import.meta.url), folder, { recursive: true });
  return newSession({ "spark.sql.warehouse.dir": folder, "spark.sql.session.timeZone": "UTC" });
}

test("a warehouse of 0.1 opens whole", async () => {
  const spark = open();
  const rows = (sql) => tuples(spark.sql(sql));
  expect(await rows("SELECT big, exact, string(at), string(day), hex(bytes), nested.a.b FROM kinds")).toEqual([
    [
      9007199254740993n,
      Decimal.from("12345678901234567890.12"),
      "2024-03-10 10:00:00.000001",
      "1500-01-01",
      "00FF",
      true,
    ],
  ]);
  expect(await rows("SELECT * FROM notes")).toEqual([[1, "a;b"]]);
  expect(await rows("SELECT count(*) FROM buckets a JOIN buckets b USING (id)")).toEqual([[6n]]);
  expect((await rows("SHOW CREATE TABLE travel.trips")).join()).toMatch(/The number.*PARTITIONED BY \(city\).*fares/s);
  await spark.sql("INSERT INTO travel.trips (id, city) VALUES (10, 'Oslo')");
  expect(await rows("SELECT * FROM travel.tipped ORDER BY id")).toEqual([
    [2, 1.5],
    [9, 2],
    [10, 0.5],
  ]);
});

test("lambdas that 0.1 compiled keep their tiers and their recorded types", async () => {
  const spark = open();
  const fares = report(spark.table("travel.trips").orderBy("id"), "night");
  expect(await fares.collect()).toEqual([
    { label: "Oslo-1", fare: 3 },
    { label: "Bodø-9", fare: 11 },
  ]);
  expect(await tiersOf(fares)).toEqual(["translated", "translated"]);
  const counts = spark.createDataset([1, 9]).map(halvings);
  expect([await counts.collect(), await tiersOf(counts)]).toEqual([[0, 4], [expect.stringMatching(/^inlined/)]]);
});
