import type { Expression } from "../../plan/expression.js";
import type { Loop } from "../loop/loop.js";

/** After a join, a row's keys often come from the very rows that the last one's came from. It is then in that group. */
export class SameRows {
  /** The last group, and then its row in each of the keys' sources. */
  private readonly last: Int32Array;

  constructor(private readonly keys: readonly Expression[]) {
    this.last = new Int32Array(1 + keys.length).fill(-1);
  }

  /** `find` writes the code that sets `group`. */
  emit(loop: Loop, group: string, find: () => void): void {
    const rows = [...new Set(this.keys.map((key) => loop.originOf(key)?.source.row))];
    if (!loop.repeatsRows || rows.includes(undefined)) {
      find();
      return;
    }
    const last = loop.bind(this.last, "last");
    loop.block(`if (${rows.map((row, i) => `${row} !== ${last}[${i + 1}]`).join(" || ")})`, () => {
      find();
      for (const [i, value] of [group, ...rows].entries()) loop.line(`${last}[${i}] = ${value};`);
    });
    loop.line(`else ${group} = ${last}[0];`);
  }

  afterBatch(): void {
    this.last.fill(-1);
  }
}
