// A case class with a getter, a group and a window, over a million made-up sensor readings.
import { caseClass, type SparkSession } from "firesteel";
import { z } from "zod";

class Reading extends caseClass({ device: z.string(), minute: z.int(), celsius: z.number(), battery: z.int() }) {
  get needsCharging(): boolean {
    return this.battery < 10;
  }
}

export async function devices(spark: SparkSession): Promise<void> {
  const readings = spark
    .sql(`SELECT concat('sensor-', id % 4) AS device, id DIV 4 AS minute,
                 20 + pmod(hash(id), 150) / 10 AS celsius, pmod(hash(id, 1), 100) AS battery
          FROM range(1000000)`)
    .as(Reading)
    .cache();

  await readings
    .groupByKey((r) => r.device)
    .agg((g) => ({ device: g.key, hottest: g.max((r) => r.celsius), low: g.countIf((r) => r.needsCharging) }))
    .orderBy((row) => row.device)
    .show();

  await readings
    .window((r) => r.device)
    .orderBy((r) => r.minute)
    .map((r, w) => ({ device: r.device, minute: r.minute, rise: r.celsius - (w.lag((p) => p.celsius) ?? r.celsius) }))
    .filter((r) => r.rise > 14.85)
    .orderBy((r) => [r.minute, r.device])
    .show(3);
}
