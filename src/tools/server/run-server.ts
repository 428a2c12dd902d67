import { SparkSession } from "../../api/spark-session.js";
import { scriptPath } from "../options.js";
import type { ServeRequest } from "./serve.js";
import { isLoopback, startServer } from "./server.js";

/** Serves until the process is told to stop. */
export async function runServer({ init, settings, ...options }: ServeRequest): Promise<void> {
  // The program's own `getOrCreate()` gives this session.
  const spark = SparkSession.builder().config(settings).getOrCreate();
  if (init !== undefined) await (await import("../../../codegen/loader/install.js")).runToEnd(scriptPath(init));
  const server = await startServer(spark, options);
  const { address, port } = server.address;
  if (!isLoopback(address) && options.tls === undefined)
    console.warn("firesteel: passwords and rows cross the network as they are. Give --tls-cert and --tls-key.");
  const host = address.includes(":") ? `[${address}]` : address;
  console.log(`Serving SQL at jdbc:hive2://${host}:${port}${options.tls ? "/;ssl=true" : ""}`);
  const signals = ["SIGINT", "SIGTERM"];
  const stop = async (): Promise<void> => {
    // A second signal ends the process at once.
    for (const signal of signals) process.off(signal, stop);
    await server.close();
    process.exit();
  };
  for (const signal of signals) process.on(signal, stop);
}
