import type { LinkedFunction } from "../snapshot.js";
import type { Cell } from "./symbolic.js";

/** The variables of one block or call. A name that no scope has is one of `owner`'s free variables. */
export class Scope {
  readonly cells = new Map<string, Cell>();

  constructor(
    readonly owner: LinkedFunction,
    readonly parent?: Scope,
  ) {}

  child(): Scope {
    return new Scope(this.owner, this);
  }

  find(name: string): Cell | undefined {
    return this.cells.get(name) ?? this.parent?.find(name);
  }
}
