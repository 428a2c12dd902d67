import { fork } from "node:child_process";
import { once } from "node:events";
import type { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { sendCrowd } from "../../test/support/hive-crowd.js";
import { printTable } from "../support/measure.js";
import { MEMORY_HEADER } from "./memory-use.js";

const CLIENTS = 50;
const ROUNDS = 40;

/** The memory of `firesteel serve`, as crowd after crowd comes and goes. */
export async function crowd(): Promise<void> {
  const [cli, init] = ["../../dist/src/tools/cli.js", "report-memory.ts"].map((path) =>
    fileURLToPath(new URL(path, import.meta.url)),
  );
  const server = fork(cli, ["serve", "--port", "0", "--init", init], {
    execArgv: ["--expose-gc"],
    stdio: ["ignore", "pipe", "inherit", "ipc"],
  });
  try {
    const port = Number(/:(\d+)$/m.exec(String(await once(server.stdout as Readable, "data")))?.[1]);
    const rows: string[][] = [];
    for (let round = 1; round <= ROUNDS; round++) {
      await sendCrowd(port, CLIENTS, round);
      if (round % (ROUNDS / 5) !== 0) continue;
      server.send("memory");
      const [use] = await once(server, "message");
      rows.push([String(round * CLIENTS), ...use]);
    }
    printTable([`Clients, ${CLIENTS} at once`, ...MEMORY_HEADER], rows);
  } finally {
    server.kill();
  }
}
