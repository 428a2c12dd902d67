import { isAbsolute, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { FiresteelError } from "./errors.js";
import { OWN_URL } from "./own-url.js";

const OWN_FOLDER = fileURLToPath(new URL("..", OWN_URL));
/** With source maps on, the frames of the compiled package name its sources. */
const OWN_FOLDERS = [OWN_FOLDER, OWN_FOLDER.replace(/dist[\\/](?=src[\\/]$)/, "")];
const FRAME = /^\s+at (?:async )?(?:.*? \()?(.+?):(\d+):(\d+)\)?$/;
const METHOD = /^\s+at (?:async )?[A-Z]\w*\.(\w+) /;

function fileOf(location: string | undefined): string | undefined {
  const file = location?.startsWith("file:") ? fileURLToPath(location) : location;
  return file !== undefined && isAbsolute(file) ? file : undefined;
}

const isOwn = (file: string): boolean => OWN_FOLDERS.some((own) => file.startsWith(own));

/** Where the user's code called ours. The stack is only read if somebody asks. */
export class CallSite {
  readonly #trace = new Error();

  /** `file:line:column`, if the stack shows it. */
  get place(): string | undefined {
    for (const frame of this.#trace.stack?.split("\n") ?? []) {
      const [, location, line, column] = FRAME.exec(frame) ?? [];
      const file = fileOf(location);
      if (file === undefined || isOwn(file)) continue;
      const near = relative(process.cwd(), file);
      return `${near.startsWith("..") ? file : near}:${line}:${column}`;
    }
    return undefined;
  }

  /** The name of our method that the user's code called, if the stack shows it. */
  get method(): string | undefined {
    let method: string | undefined;
    for (const frame of this.#trace.stack?.split("\n") ?? []) {
      const file = fileOf(FRAME.exec(frame)?.[1]);
      if (file === undefined) continue;
      if (!isOwn(file)) break;
      method = METHOD.exec(frame)?.[1] ?? method;
    }
    return method;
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
