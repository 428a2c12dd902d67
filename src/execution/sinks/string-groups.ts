import { Interner } from "../../columnar/interner.js";
import type { Vector } from "../../columnar/vector.js";
import type { Value } from "../../compile/value.js";
import type { DataType } from "../../core/data-types.js";
import { emitKeyWords } from "../loop/key-words.js";
import type { Loop } from "../loop/loop.js";

/** The groups of a key that is one string. A string's number in the interner is its group, and the interner holds the keys. */
export class StringGroups {
  private readonly strings: Interner;
  private nullGroup = -1;

  constructor(
    private readonly type: DataType,
    expected: number,
  ) {
    this.strings = new Interner(undefined, expected);
  }

  /** Writes the code that sets `group`. A new key gets the next number. */
  emitFind(loop: Loop, key: Value, group: string): void {
    if (key.isNull !== "false") loop.line(`if (${key.isNull}) ${group} = ${loop.bind(this, "keys")}.groupOfNull();`);
    loop.unlessNull([key], () => {
      const [id] = emitKeyWords(loop, { type: this.type, hasNulls: false }, key, this.strings, true);
      loop.line(`${group} = ${id};`);
    });
  }

  groupOfNull(): number {
    if (this.nullGroup < 0) this.nullGroup = this.strings.skipId();
    return this.nullGroup;
  }

  finish(): Vector {
    const nulls = this.nullGroup < 0 ? null : new Uint8Array(this.strings.size);
    if (nulls !== null) nulls[this.nullGroup] = 1;
    return { ...this.strings.finish(), isText: this.type.kind === "string", nulls };
  }
}
