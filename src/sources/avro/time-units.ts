import { floorDivide, multiplyWide, type Wide } from "../../core/wide.js";

const NANOS = { millis: 1e6, micros: 1000, nanos: 1 };

/** That of a timestamp. As in Spark, one in nanoseconds is read as a BIGINT. */
export type TimeUnit = keyof typeof NANOS;

/** It rounds down, and may give more than 64 bits. */
export function unitConverter(from: TimeUnit, to: TimeUnit): (time: Wide) => Wide {
  const [factor, divisor] = [NANOS[from] / NANOS[to], NANOS[to] / NANOS[from]];
  return factor >= 1 ? (time) => multiplyWide(time, factor) : (time) => floorDivide(time, divisor);
}
