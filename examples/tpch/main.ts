// The TPC-H queries as typed lambdas, with exact decimals.
//
//   pip install tpchgen-cli
//   tpchgen-cli --scale-factor 1 --format parquet --output-dir tpch
//   firesteel run --strict examples/tpch/main.ts tpch [q1 q6 ...]
import { SparkSession } from "firesteel";
import { QUERIES } from "./queries/index.js";
import { readTables } from "./tables.js";

const [folder, ...chosen] = process.argv.slice(2);
if (folder === undefined || !chosen.every((name) => Object.hasOwn(QUERIES, name))) {
  console.error("Give a folder of TPC-H tables in Parquet, and then any of q1 to q22.");
  process.exit(2);
}

const spark = SparkSession.builder().appName("tpch").getOrCreate();
const tables = readTables(spark, folder);

for (const name of chosen.length > 0 ? chosen : Object.keys(QUERIES)) {
  console.log(name);
  await QUERIES[name](tables).show(10);
}
