import type { Code } from "../../compile/code.js";
import { present, type Value } from "../../compile/value.js";
import { civilFromDays, MICROS_PER_DAY, MICROS_PER_MILLI, weekdayOf } from "../../core/calendar.js";
import { floorDivide, MAX_SAFE } from "../../core/wide.js";
import { formatDate } from "../../text/datetimes.js";
import { emitExact, ifNumbers } from "../arithmetic/emit-exact.js";
import type { SqlFunction } from "../define.js";
import { defineJavaScript, operation } from "./operation.js";

export const MILLIS_PER_DAY: number = MICROS_PER_DAY / MICROS_PER_MILLI;

/** The quotient of a safe integer and 1000 is never close enough to the next integer to be rounded up to it. */
function emitMillis(code: Code, micros: Value): Value {
  const x = code.hold(micros);
  const slow = (): string => `Number(${code.bind(floorDivide)}(${x}, ${MICROS_PER_MILLI}))`;
  return present(code.constant("v", ifNumbers(code, [micros], `Math.floor(${x} / ${MICROS_PER_MILLI})`, slow)));
}

const toMicros = (code: Code, millis: Value): Value =>
  emitExact(code, "*", { ...millis, magnitude: MAX_SAFE }, present(String(MICROS_PER_MILLI), MICROS_PER_MILLI));

const days = (millis: string): string => `Math.floor(${millis} / ${MILLIS_PER_DAY})`;

const civil =
  (part: string) =>
  ([millis]: readonly string[], code: Code): string =>
    `${code.bind(civilFromDays)}(${days(millis)}).${part}`;

const clock =
  (unit: number, count: number) =>
  ([millis]: readonly string[]): string =>
    `(Math.floor(${millis} / ${unit}) - ${count} * Math.floor(${millis} / ${unit * count})) | 0`;

/** The UTC getters of a valid date, from its milliseconds, without making a `Date`. */
export const UTC_GETTERS: Readonly<Record<string, (args: readonly string[], code: Code) => string>> = {
  getUTCFullYear: civil("year + 0"),
  getUTCMonth: civil("month - 1"),
  getUTCDate: civil("day"),
  getUTCDay: ([millis], code) => `(${code.bind(weekdayOf)}(${days(millis)}) + 1) % 7`,
  getUTCHours: clock(3_600_000, 24),
  getUTCMinutes: clock(60_000, 60),
  getUTCSeconds: clock(1000, 60),
  getUTCMilliseconds: clock(1, 1000),
};

export const dateFunctions: readonly SqlFunction[] = [
  defineJavaScript("getTime", (code, [value], { args }) =>
    args[0].type.kind === "date" ? `${value.datum} * ${MILLIS_PER_DAY}` : emitMillis(code, value),
  ),
  // The argument is the time of a valid date.
  defineJavaScript("timestamp", (code, [millis]) => toMicros(code, millis)),
  operation("Date", (args) => `new Date(${args.join(", ")}).getTime()`),
  operation("dateText", ([day], code) => `${code.bind(formatDate)}(${day})`),
  ...Object.entries(UTC_GETTERS).map(([name, write]) => operation(`date.${name}`, write)),
];
