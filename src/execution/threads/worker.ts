import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { countShared, sharedSoFar } from "../../columnar/ballast.js";
import { shareLargeArrays } from "../../columnar/share.js";
import { storedSize } from "../../columnar/size.js";
import { FiresteelError } from "../../core/errors.js";
import { loadFormat } from "../../sources/registry.js";
import { runTask, type Stage, type Task, type TaskHost } from "../task.js";
import { type Order, REST, type Reply, toFailure, type WorkerData } from "./messages.js";

const port = parentPort as MessagePort;
const { slots } = workerData as WorkerData;
let lastStage: Stage | undefined;
let earlier = Promise.resolve();

port.on("message", (message: Order | typeof REST) => {
  if (message === REST) lastStage = undefined;
  else {
    if (message.kind === "task") {
      lastStage = message.stage ?? lastStage;
      countShared(passingBytes(message.task, message.stage));
    }
    earlier = earlier.then(carryOut.bind(undefined, message, lastStage));
  }
});

/** About how much of what has come with a task will be garbage after the query. */
function passingBytes({ morsels, part }: Omit<Task, "stage">, stage: Stage | undefined): number {
  const batches = [...morsels, ...(part?.morsels ?? [])].flatMap((morsel) =>
    morsel.kind === "batch" && !morsel.isLasting ? [morsel.batch] : [],
  );
  const tables = (stage?.tables ?? []).map(({ batch }) => batch);
  return [...batches, ...tables].reduce((bytes, batch) => bytes + storedSize(batch), 0);
}

async function carryOut(order: Order, stage: Stage | undefined): Promise<void> {
  const { slot, ticket } = order;
  if (Atomics.compareExchange(slots, slot, ticket, -ticket) !== ticket) return;
  const [startedAt, sharedBefore] = [performance.now(), sharedSoFar()];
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
  const reply = (outcome: Pick<Reply, "value" | "failure">): void => {
    const costs = { milliseconds: performance.now() - startedAt, sharedBytes: sharedSoFar() - sharedBefore };
    port.postMessage({ ...outcome, ...report, ...costs } satisfies Reply);
  };
  try {
    if (order.kind === "infer") {
      reply({ value: await (await loadFormat(order.format)).inferPart?.(order.part) });
    } else {
      const value = await runTask({ ...order.task, stage: stage as Stage }, host);
      reply({ value: { ...value, batches: shareLargeArrays(value.batches) } });
    }
  } catch (thrown) {
    reply({ failure: toFailure(thrown) });
  }
}
