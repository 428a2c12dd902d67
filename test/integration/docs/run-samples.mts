// Runs each sample that is named, in a folder and a session of its own.
import { SparkSession } from "firesteel";
import { broadcast, explode, from_json, window } from "firesteel/functions";
import * as given from "./given.js";

const root = process.cwd();
for (const name of process.argv.slice(2)) {
  const values = await given.enter(`${root}/${name}`);
  Object.assign(globalThis, { SparkSession, broadcast, explode, from_json, window }, given, values);
  await import(`./${name}.ts`).catch((error) => console.error(`${name}: ${error.message}`));
  await SparkSession.builder().getOrCreate().stop();
}
