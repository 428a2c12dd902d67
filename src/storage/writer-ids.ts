import { createHash, randomBytes } from "node:crypto";
import { hostname } from "node:os";
import { once } from "../core/once.js";
import { hasErrno } from "./file-errors.js";

const thisMachine = once(() => createHash("sha256").update(hostname()).digest("hex").slice(0, 8));

/** A new id, which names this machine and process. */
export function newWriterId(): string {
  return `${thisMachine()}-${process.pid}-${randomBytes(6).toString("hex")}`;
}

/** Whether the process that made an id is known to have ended. */
export function hasDied(id: string): boolean {
  const [machine, pid] = id.split("-");
  if (machine !== thisMachine()) return false;
  try {
    // Signal 0 only asks whether the process exists.
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return hasErrno(error, "ESRCH");
  }
}
