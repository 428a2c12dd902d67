import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { transferableBuffers } from "../../columnar/share.js";
import { FiresteelError } from "../../core/errors.js";
import { loadFormat } from "../../sources/registry.js";
import { runTask, type TaskHost } from "../task.js";
import { type Reply, type Request, toFailure, type WorkerData } from "./messages.js";

const port = parentPort as MessagePort;
const { cancelled } = workerData as WorkerData;

port.on("message", async (request: Request) => {
  const report = { bytesRead: 0, warnings: [] as [string, string, number?][] };
  const host: TaskHost = {
    countBytes: (bytes) => {
      report.bytesRead += bytes;
    },
    warn: (topic, message, rows) => {
      if (rows !== undefined || !report.warnings.some(([known]) => known === topic))
        report.warnings.push([topic, message, rows]);
    },
    checkpoint: () => {
      if (Atomics.load(cancelled, 0) === 1) throw new FiresteelError("OPERATION_CANCELED", "The task was cancelled.");
    },
  };
  try {
    if (request.kind === "infer") {
      const value = await (await loadFormat(request.format)).inferPart?.(request.part);
      port.postMessage({ value, ...report } satisfies Reply);
    } else {
      const value = await runTask(request.task, host);
      port.postMessage({ value, ...report } satisfies Reply, transferableBuffers(value.batches));
    }
  } catch (thrown) {
    port.postMessage({ failure: toFailure(thrown), ...report } satisfies Reply);
  }
});
