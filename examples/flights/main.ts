// Which airports sent off the most long flights that came in over two hours late, from June 2001 on?
import { SparkSession } from "firesteel";
import { Airport, dataFile, Flight } from "./tables.js";
import { toKilometres } from "./units.js";

const [output = "out/worst-airports"] = process.argv.slice(2);

const spark = SparkSession.builder().appName("flights").getOrCreate();
const flights = spark.read.parquet(dataFile("flights-3m.parquet")).as(Flight);
const airports = spark.read.option("header", true).csv(dataFile("airports.csv")).as(Airport);
const since = new Date("2001-06-01");

const worst = flights
  .filter((f) => f.date >= since && f.isLongHaul && f.delay > 120)
  .groupByKey((f) => f.origin)
  .agg((g) => ({
    origin: g.key,
    flights: g.count(),
    worstDelay: g.max((f) => f.delay),
    meanKm: g.avg((f) => toKilometres(f.distance)),
  }))
  .joinWith(airports, (late, airport) => late.origin === airport.iata)
  .map(([late, airport]) => ({
    airport: late.origin,
    city: `${airport.city}, ${airport.state}`,
    flights: late.flights,
    worstDelay: late.worstDelay,
    meanKm: Math.round(late.meanKm ?? 0),
  }))
  .orderBy((row) => row.flights, "desc")
  .limit(10);

await worst.show(10, false);
await worst.explain("analyze");
await worst.write.mode("overwrite").parquet(output);
console.log(`Wrote ${output}`);
