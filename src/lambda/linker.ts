import { notImplemented } from "../core/errors.js";

export class Linker {
  readonly reports: { place: string; role: string; tier: string; reason?: string }[] = [];
  constructor(
    readonly functions: unknown,
    readonly settings: unknown,
    readonly warn: unknown,
  ) {}
}

export function userFunction(_fn: unknown, role: string): never {
  throw notImplemented(`A lambda in ${role}`);
}
