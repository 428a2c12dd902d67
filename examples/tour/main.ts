// A tour of typed Datasets. Each stop is a file.
import { SparkSession } from "firesteel";
import { billing } from "./billing.js";
import { devices } from "./devices.js";
import { threeWays } from "./three-ways.js";

const spark = SparkSession.builder().appName("tour").getOrCreate();

await billing(spark);
await devices(spark);
await threeWays(spark);
