import { regrown } from "../../columnar/spares.js";
import type { Accumulation, GroupState } from "../../compile/library.js";
import { library } from "../../functions/registry.js";
import type { AggregateCall } from "../../plan/expression.js";
import type { Loop } from "../loop/loop.js";

/** The accumulators of one loop, with their slots tied to that loop's variables. */
export interface BoundStates {
  readonly accumulations: readonly Accumulation[];
  /** Writes the code that adds a group and makes it the current one. */
  emitNewGroup(): void;
}

/** The state of every group of one task. A group's numbers lie side by side, so a row touches one cache line. */
export class GroupStates {
  count = 0;
  numbers: Float64Array = new Float64Array(0);
  readonly values: unknown[][] = [];

  constructor(private readonly calls: readonly AggregateCall[]) {}

  /** Makes room for `count` groups of `width` numbers. */
  reserve(width: number): Float64Array {
    this.numbers = regrown(this.numbers, Math.max(this.count, 64) * width);
    return this.numbers;
  }

  /** For a loop whose current group is in the variable `group`. */
  bind(loop: Loop, group: string): BoundStates {
    const self = loop.bind(this, "groups");
    const numbers = loop.hoist("state", `${self}.numbers`, "let");
    const initials: string[] = [];
    const place = (slot: number): string =>
      `${numbers}[${initials.length === 1 ? group : `${group} * ${initials.length} + ${slot}`}]`;
    const accumulations = this.start(loop, group, (initial) => {
      const slot = initials.push(initial) - 1;
      return () => place(slot);
    });
    const emitNewGroup = (): void => {
      loop.line(`${group} = ${self}.count++;`);
      if (initials.length === 0) return;
      loop.line(
        `if (${self}.count * ${initials.length} > ${numbers}.length) ${numbers} = ${self}.reserve(${initials.length});`,
      );
      for (const [slot, initial] of initials.entries()) loop.line(`${place(slot)} = ${initial};`);
    };
    return { accumulations, emitNewGroup };
  }

  /** For a loop with one group, whose numbers then live in registers. */
  bindSingle(loop: Loop): readonly Accumulation[] {
    const self = loop.bind(this, "groups");
    let slots = 0;
    const accumulations = this.start(loop, "0", (initial) => {
      const place = `${self}.numbers[${slots++}]`;
      const variable = loop.hoist("state", `+(${self}.count === 0 ? ${initial} : ${place})`, "let");
      loop.afterRows(`${place} = ${variable};`);
      return () => variable;
    });
    loop.afterRows(`${self}.count = 1;`);
    if (this.count === 0) this.reserve(slots);
    return accumulations;
  }

  private start(loop: Loop, group: string, number: GroupState["number"]): Accumulation[] {
    let used = 0;
    const value: GroupState["value"] = () => {
      if (used === this.values.length) this.values.push([]);
      const values = this.values[used++];
      return () => `${loop.bind(values, "values")}[${group}]`;
    };
    return this.calls.map((call) => library.accumulator(call.name).start(call, { number, value }));
  }
}
