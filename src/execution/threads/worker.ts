import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { transferableBuffers } from "../../columnar/share.js";
import { FiresteelError } from "../../core/errors.js";
import { loadFormat } from "../../sources/registry.js";
import { runTask, type Stage, type TaskHost } from "../task.js";
import { type Order, REST, type Reply, toFailure, type WorkerData } from "./messages.js";

const port = parentPort as MessagePort;
const { slots } = workerData as WorkerData;
let lastStage: Stage | undefined;
let earlier = Promise.resolve();

port.on("message", (message: Order | typeof REST) => {
  if (message === REST) lastStage = undefined;
  else {
    if (message.kind === "task") lastStage = message.stage ?? lastStage;
    earlier = earlier.then(carryOut.bind(undefined, message, lastStage));
  }
});

async function carryOut(order: Order, stage: Stage | undefined): Promise<void> {
  const { slot, ticket } = order;
  if (Atomics.compareExchange(slots, slot, ticket, -ticket) !== ticket) return;
  const startedAt = performance.now();
  const report = { ticket, bytesRead: 0, warnings: [] as [string, string, number?][] };
  const host: TaskHost = {
    countBytes: (bytes) => {
      report.bytesRead += bytes;
    },
    warn: (topic, message, rows) => {
      if (rows !== undefined || !report.warnings.some(([known]) => known === topic))
        report.warnings.push([topic, message, rows]);
    },
    checkpoint: () => {
      if (Atomics.load(slots, slot) !== -ticket)
        throw new FiresteelError("OPERATION_CANCELED", "The task was cancelled.");
    },
  };
  const reply = (outcome: Pick<Reply, "value" | "failure">, moved?: ArrayBuffer[]): void =>
    port.postMessage({ ...outcome, ...report, milliseconds: performance.now() - startedAt } satisfies Reply, moved);
  try {
    if (order.kind === "infer") {
      reply({ value: await (await loadFormat(order.format)).inferPart?.(order.part) });
    } else {
      const value = await runTask({ ...order.task, stage: stage as Stage }, host);
      reply({ value }, transferableBuffers(value.batches));
    }
  } catch (thrown) {
    reply({ failure: toFailure(thrown) });
  }
}
