import { mariadb, postgres } from "./databases.js";
import { s3 } from "./s3.js";
import { spark, sparkCluster } from "./spark.js";

const SERVICES = new Map(Object.entries({ spark, "spark-cluster": sparkCluster, s3, postgres, mariadb }));
const USAGE = `Usage: npm run services -- start NAME... | stop [NAME...] | status [NAME...]
Names: ${[...SERVICES.keys()].join(", ")}`;

const [command, ...names] = process.argv.slice(2);
const isKnown = ["stop", "status"].includes(command) || (command === "start" && names.length > 0);
if (!isKnown || !names.every((name) => SERVICES.has(name))) {
  console.error(USAGE);
  process.exit(2);
}

for (const [name, service] of SERVICES) {
  if (names.length > 0 && !names.includes(name)) continue;
  try {
    if (command === "start") await service.start();
    if (command === "stop") await service.stop();
    const address = service.address();
    console.log(`${name}: ${address === undefined ? "stopped" : `running at ${address}`}`);
  } catch (error) {
    console.error(`${name}: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
