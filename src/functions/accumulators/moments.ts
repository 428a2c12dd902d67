import type { Code } from "../../compile/code.js";
import type { Accumulation, Accumulator, Slot } from "../../compile/library.js";
import { present, type Value } from "../../compile/value.js";
import { DOUBLE, field, type StructType, structType } from "../../core/data-types.js";
import { mergeStates, phaseOf } from "./merge-again.js";

// Welford's updates and Chan's merges, which stay accurate where sums of squares would cancel. The operations are
// in Spark's order, so that the last digits agree.

/** The count, the mean, and the sums of powers of the deviations from it. */
export type Moments = readonly [n: number, mean: number, m2: number, m3: number, m4: number];

/** The count, both means, and the sums of the products of deviations. */
export type Comoments = readonly [n: number, meanX: number, meanY: number, xy: number, xx: number, yy: number];

function doubles(names: readonly string[]): StructType {
  return structType(names.map((name) => field(name, DOUBLE, false)));
}

export const SECOND_MOMENTS: StructType = doubles(["n", "mean", "m2"]);
export const FOURTH_MOMENTS: StructType = doubles(["n", "mean", "m2", "m3", "m4"]);
export const COMOMENTS: StructType = doubles(["n", "meanX", "meanY", "xy", "xx", "yy"]);

/** Writes the code that adds `inputs` to `state`. Both are sources of numbers. */
type Step = (code: Code, state: readonly string[], inputs: readonly string[]) => void;

/** An accumulator whose state is the doubles of the call's struct type. It skips rows with a NULL. */
function ofDoubles(addRow: Step, addPartial: Step): Accumulator {
  return {
    start: (call, state): Accumulation => {
      const slots: Slot[] = (call.type as StructType).fields.map(() => state.number("0"));
      const places = (): string[] => slots.map((slot) => slot());
      const merge = (code: Code, partial: Value): void => {
        const inputs = slots.map((_, i) => code.constant("part", `${code.hold(partial)}[${i}]`));
        code.block(`if (${inputs[0]} > 0)`, () => addPartial(code, places(), inputs));
      };
      return {
        update: (code, args) =>
          code.unlessNull(args, () =>
            phaseOf(call).merges
              ? merge(code, args[0])
              : addRow(
                  code,
                  places(),
                  args.map((arg) => code.hold(arg)),
                ),
          ),
        finish: (code) => present(code.constant("moments", `[${places().join(", ")}]`)),
      };
    },
    merge: mergeStates,
  };
}

/** Gives `SECOND_MOMENTS` or `FOURTH_MOMENTS` of a DOUBLE, whichever is the call's type. */
export const momentsAccumulator: Accumulator = ofDoubles(
  (code, [n, mean, m2, m3, m4], [x]) => {
    const d = code.constant("delta", `${x} - ${mean}`);
    const s = code.constant("share", `${d} / ++${n}`);
    code.line(`${mean} += ${s};`);
    code.line(`${m2} += ${d} * (${d} - ${s});`);
    if (m3 === undefined) return;
    code.line(`${m3} = ${m3} - 3 * ${s} * ${m2} + ${d} * (${d} * ${d} - ${s} * ${s});`);
    code.line(
      `${m4} = ${m4} - 4 * ${s} * ${m3} - 6 * (${s} * ${s}) * ${m2} + ${d} * (${d} * (${d} * ${d}) - ${s} * (${s} * ${s}));`,
    );
  },
  (code, [n, mean, m2, m3, m4], [b, meanB, m2B, m3B, m4B]) => {
    const a = code.constant("count", n);
    const d = code.constant("delta", `${meanB} - ${mean}`);
    const s = code.constant("share", `${d} / (${n} += ${b})`);
    code.line(`${mean} += ${s} * ${b};`);
    if (m3 !== undefined) {
      const spread = `${s} * ${s} * ${s} * ${d} * ${a} * ${b} * (${a} * ${a} - ${a} * ${b} + ${b} * ${b})`;
      const ofSquares = `6 * ${s} * ${s} * (${a} * ${a} * ${m2B} + ${b} * ${b} * ${m2})`;
      code.line(`${m4} = ${m4} + ${m4B} + ${spread} + ${ofSquares} + 4 * ${s} * (${a} * ${m3B} - ${b} * ${m3});`);
      const skew = `${s} * ${s} * ${d} * ${a} * ${b} * (${a} - ${b})`;
      code.line(`${m3} = ${m3} + ${m3B} + ${skew} + 3 * ${s} * (${a} * ${m2B} - ${b} * ${m2});`);
    }
    code.line(`${m2} = ${m2} + ${m2B} + ${d} * ${s} * ${a} * ${b};`);
  },
);

/** Gives `COMOMENTS` of two DOUBLEs. */
export const comomentsAccumulator: Accumulator = ofDoubles(
  (code, [n, meanX, meanY, xy, xx, yy], [x, y]) => {
    const [dx, dy] = [code.constant("dx", `${x} - ${meanX}`), code.constant("dy", `${y} - ${meanY}`)];
    code.line(`${meanX} += ${dx} / ++${n};`);
    code.line(`${meanY} += ${dy} / ${n};`);
    code.line(`${xy} += ${dx} * (${y} - ${meanY});`);
    code.line(`${xx} += ${dx} * (${x} - ${meanX});`);
    code.line(`${yy} += ${dy} * (${y} - ${meanY});`);
  },
  (code, [n, meanX, meanY, xy, xx, yy], [b, meanXB, meanYB, xyB, xxB, yyB]) => {
    const a = code.constant("count", n);
    const [dx, dy] = [code.constant("dx", `${meanXB} - ${meanX}`), code.constant("dy", `${meanYB} - ${meanY}`)];
    const [sx, sy] = [code.constant("share", `${dx} / (${n} += ${b})`), code.constant("share", `${dy} / ${n}`)];
    code.line(`${meanX} += ${sx} * ${b};`);
    code.line(`${meanY} += ${sy} * ${b};`);
    code.line(`${xy} = ${xy} + ${xyB} + ${dx} * ${sy} * ${a} * ${b};`);
    code.line(`${xx} = ${xx} + ${xxB} + ${dx} * ${sx} * ${a} * ${b};`);
    code.line(`${yy} = ${yy} + ${yyB} + ${dy} * ${sy} * ${a} * ${b};`);
  },
);
