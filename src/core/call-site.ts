import { isAbsolute, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { FiresteelError } from "./errors.js";
import { OWN_URL } from "./own-url.js";

const OWN_FOLDER = fileURLToPath(new URL("..", OWN_URL));
/** With source maps on, the frames of the compiled package name its sources. */
const OWN_FOLDERS = [OWN_FOLDER, OWN_FOLDER.replace(/dist[\\/](?=src[\\/]$)/, "")];
const FRAME = /^\s+at (?:async )?(?:.*? \()?(.+?):(\d+):(\d+)\)?$/;

/** Where the user's code called ours. The stack is only read if somebody asks. */
export class CallSite {
  readonly #trace = new Error();

  /** `file:line:column`, if the stack shows it. */
  get place(): string | undefined {
    for (const frame of this.#trace.stack?.split("\n") ?? []) {
      const [, location, line, column] = FRAME.exec(frame) ?? [];
      const file = location?.startsWith("file:") ? fileURLToPath(location) : location;
      if (file === undefined || !isAbsolute(file) || OWN_FOLDERS.some((own) => file.startsWith(own))) continue;
      const near = relative(process.cwd(), file);
      return `${near.startsWith("..") ? file : near}:${line}:${column}`;
    }
    return undefined;
  }
}

const placed = new WeakSet<FiresteelError>();

/** `error` with `place` on a line of its own, unless it has been given a place already or is not ours. */
export function withPlace(error: unknown, place: string | undefined): unknown {
  if (!(error instanceof FiresteelError) || place === undefined || placed.has(error)) return error;
  const result = new FiresteelError(error.code, `${error.detail}\n  at ${place}`, { cause: error.cause });
  placed.add(result);
  return result;
}
