import type { Accumulation, Slot } from "../../compile/library.js";
import { datumOrNull, isTrue, type Value } from "../../compile/value.js";
import { datumKey } from "../../core/datum.js";
import { library } from "../../functions/registry.js";
import type { AggregateCall } from "../../plan/expression.js";
import type { Loop } from "../loop/loop.js";

/** An accumulator whose state is in local variables, and can be emptied. */
export class FrameState {
  private readonly resets: string[] = [];
  private readonly accumulation: Accumulation;
  private readonly seen: Slot | undefined;

  constructor(
    private readonly loop: Loop,
    private readonly call: AggregateCall,
  ) {
    const slot = (initial: string): Slot => {
      const variable = loop.hoist("state", initial, "let");
      this.resets.push(`${variable} = ${initial};`);
      return () => variable;
    };
    this.accumulation = library.accumulator(call.name).start(call, { number: slot, value: () => slot("undefined") });
    this.seen = call.distinct ? slot("new Set()") : undefined;
  }

  emitReset(): void {
    for (const line of this.resets) this.loop.line(line);
  }

  /** Adds the row for which the loop's columns are now defined. */
  emitAddRow(): void {
    const { loop, seen } = this;
    const { args, filtered } = this.call;
    loop.block(filtered ? `if (${isTrue(loop.evaluate(args[args.length - 1]))})` : "", () => {
      const values = (filtered ? args.slice(0, -1) : args).map((arg) => loop.evaluate(arg));
      const update = (): void => this.accumulation.update(loop, values);
      if (seen === undefined) return update();
      const key = `${loop.bind(datumKey)}([${values.map(datumOrNull).join(", ")}])`;
      loop.block(`if (${seen()}.size < ${seen()}.add(${key}).size)`, update);
    });
  }

  /** Writes what `use` writes, in a block of its own, since the result changes with the state. */
  withResult(isFinal: boolean, use: (result: Value) => void): void {
    this.loop.block("", () => use(this.accumulation.finish(this.loop, isFinal)));
  }
}
