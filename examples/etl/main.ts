// From a messy CSV export to a table that is partitioned by country. No bad row is lost: each is kept with its reasons.
import { fileURLToPath } from "node:url";
import { SparkSession } from "firesteel";
import { Order, toSales } from "./orders.js";

const [warehouse = "out/warehouse"] = process.argv.slice(2);

const spark = SparkSession.builder().appName("etl").config("spark.sql.warehouse.dir", warehouse).getOrCreate();
const input = fileURLToPath(new URL("orders.csv", import.meta.url));
const { valid, rejected } = spark.read.option("header", true).csv(input).as(Order).validate();

await toSales(valid).write.mode("overwrite").partitionBy("country").saveAsTable("sales");
await rejected.write.mode("overwrite").saveAsTable("rejected_orders");

await spark.sql("SELECT country, count(*) AS sales, sum(total) AS total FROM sales GROUP BY 1 ORDER BY 1").show();
await spark.sql("SELECT row.id, reasons FROM rejected_orders ORDER BY 1").show(20, false);
