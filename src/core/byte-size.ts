import { totalmem } from "node:os";

const UNITS = "bkmgtp";

/** A size as Spark writes it, such as `512m` or `10MB`, in bytes. A kilobyte has 1024. */
export function parseByteSize(text: string): number | undefined {
  const match = /^(\d{1,18})(?:([kmgtp])b?|b)?$/.exec(text.trim().toLowerCase());
  return match === null ? undefined : Number(match[1]) * 1024 ** UNITS.indexOf(match[2] ?? "b");
}

let bytes: number | undefined;

/** The memory of the machine, or of the container if that has less. */
export function machineMemory(): number {
  bytes ??= Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  return bytes;
}
