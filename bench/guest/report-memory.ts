/** The `--init` program of the server that `crowd.ts` starts. */
import { memoryUse } from "./memory-use.js";

process.on("message", async () => process.send?.(await memoryUse()));
