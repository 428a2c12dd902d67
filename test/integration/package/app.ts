// Compiled as an ES module and as CommonJS.
import { caseClass, SparkSession } from "firesteel";
import { sum } from "firesteel/functions";
import { z } from "zod";

class Item extends caseClass({ id: z.int() }) {
  get isEven(): boolean {
    return this.id % 2 === 0;
  }
}

async function main(): Promise<void> {
  const spark = SparkSession.builder().master("local[2]").config("firesteel.lambdas.strict", true).getOrCreate();
  const threads = new Set<unknown>();
  spark.listenerManager.register({
    onSuccess: (query) => {
      for (const stage of query.metrics().stages) for (const task of stage.tasks) threads.add(task.thread);
    },
  });
  const evens = spark
    .range(2_000_000)
    .toDF("id")
    .as(Item)
    .filter((item) => item.isEven);
  await evens.write.mode("overwrite").parquet("evens");
  const total = await spark.read.parquet("evens").agg(sum("id")).first();
  console.log(`${total.getLong(0)} ${threads.size > 1 ? "on threads" : "on one thread"}`);
}

void main();
