// One query as lambdas, as a DataFrame and in SQL. All three get the same plan.
import type { SparkSession } from "firesteel";
import { col, count, desc } from "firesteel/functions";
import { dataFile, Flight } from "../flights/tables.js";

export async function threeWays(spark: SparkSession): Promise<void> {
  const flights = spark.read.parquet(dataFile("flights-3m.parquet")).as(Flight);
  flights.createOrReplaceTempView("flights");

  await flights
    .filter((f) => f.delay > 120)
    .groupByKey((f) => f.origin)
    .agg((g) => ({ origin: g.key, late: g.count() }))
    .orderBy((row) => row.late, "desc")
    .show(3);

  await flights
    .toDF()
    .where(col("delay").gt(120))
    .groupBy("origin")
    .agg(count("*").as("late"))
    .orderBy(desc("late"))
    .show(3);

  await spark.sql("SELECT origin, count(*) AS late FROM flights WHERE delay > 120 GROUP BY 1 ORDER BY 2 DESC").show(3);
}
