import type { Datum } from "../core/datum.js";
import { grown, trimmed } from "./buffers.js";
import type { Vector } from "./vector.js";

/** Appends values to one vector. A builder is spent once `finish` has been called. */
export abstract class VectorBuilder<T = Datum> {
  length = 0;
  private nulls: Uint8Array | null = null;

  /** Appends a datum that is not NULL. */
  abstract push(value: T): void;

  abstract finish(): Vector;

  protected abstract pushPlaceholder(): void;

  pushNull(): void {
    this.nulls ??= new Uint8Array(0);
    if (this.length >= this.nulls.length) this.nulls = grown(this.nulls, this.length + 16);
    this.nulls[this.length] = 1;
    this.pushPlaceholder();
  }

  pushDatum(value: T | null): void {
    if (value === null) this.pushNull();
    else this.push(value);
  }

  protected finishNulls(): Uint8Array | null {
    return this.nulls && trimmed(this.nulls, this.length);
  }
}
