import { Buffer } from "node:buffer";
import { once } from "node:events";
import { escapeControls } from "../../text/table.js";

/** Waits while the reader is behind. */
export async function writeOut(text: Uint8Array | string): Promise<void> {
  // On a terminal, a value must not move the cursor or send a command.
  const shown = process.stdout.isTTY
    ? Buffer.from(text)
        .toString()
        .replace(/[^\n\t]+/g, escapeControls)
    : text;
  if (!process.stdout.write(shown)) await once(process.stdout, "drain");
}

/** A reader such as `head` that has seen enough is no error. */
export function endOnClosedPipe(): void {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") console.error(`firesteel: the output cannot be written: ${error.message}`);
    process.exit(error.code === "EPIPE" ? 0 : 1);
  });
}
