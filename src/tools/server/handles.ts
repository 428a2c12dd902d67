import { Buffer } from "node:buffer";
import { randomBytes } from "node:crypto";
import { FiresteelError } from "../../core/errors.js";
import type { Identifier } from "./protocol.js";

/** The sessions or the operations of one connection. No other connection can name them. */
export class Handles<T> {
  readonly items = new Map<string, T>();

  constructor(
    private readonly noun: string,
    private readonly limit: number,
  ) {}

  add(make: () => T): Identifier {
    if (this.items.size >= this.limit)
      throw new FiresteelError(
        "FIRESTEEL_SERVER_FULL",
        `A connection can have ${this.limit} open ${this.noun}s. Close some.`,
      );
    const id = { guid: randomBytes(16), secret: randomBytes(16) };
    this.items.set(keyOf(id), make());
    return id;
  }

  get({ id }: { readonly id: Identifier }): T {
    const item = this.items.get(keyOf(id));
    if (item !== undefined) return item;
    throw new FiresteelError("INVALID_HANDLE", `This connection has no such ${this.noun}. It may have been closed.`);
  }

  remove(item: T): void {
    for (const [key, each] of this.items) if (each === item) this.items.delete(key);
  }
}

function keyOf({ guid, secret }: Identifier): string {
  return Buffer.concat([guid, secret]).toString("hex");
}
