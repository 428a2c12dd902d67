import { realpathSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { startServer } from "../../src/tools/server/server.js";
import { HiveClient } from "./hive-client.js";
import { scratchFolder } from "./scratch.js";
import { newSession } from "./sessions.js";

/** A server on loopback that lasts until the current test ends. `prepare` acts as `--init`, and may give options. */
export async function testServer(options = {}, prepare = (_spark, _folder): any => undefined) {
  const folder = realpathSync(scratchFolder());
  const spark = newSession({ "spark.sql.warehouse.dir": join(folder, "warehouse") });
  const server = await startServer(spark, { port: 0, ...options, ...(await prepare(spark, folder)) });
  onTestFinished(() => server.close());
  const { port } = server.address;
  return { folder, spark, server, port, open: (login = {}) => HiveClient.open(port, login) };
}
