import { MICROS_PER_MILLI, MICROS_PER_SECOND } from "../../core/calendar.js";
import { BIGINT, DATE, INT, isFloating, TIMESTAMP } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { floorDivide, multiplyWide, powerOfTen, type Wide } from "../../core/wide.js";
import { scaleOf } from "../arithmetic/decimal-types.js";
import { remainderWide, saturating } from "../arithmetic/exact.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { exactly, INTEGRAL, NUMERIC, type TypeFamily } from "../parameters.js";
import { checkedDatetime } from "./shift.js";

function sinceEpoch(suffix: string, unit: string, size: number): SqlFunction {
  return defineFunction({
    name: `unix_${suffix}`,
    summary: `The ${unit} from 1970 to an instant, rounded down.`,
    parameters: { timestamp: exactly(TIMESTAMP) },
    returns: BIGINT,
    failure: "none",
    evaluate: () => (micros: Wide) => floorDivide(micros, size),
    examples: [[`unix_${suffix}(TIMESTAMP '1970-01-01 00:00:02Z')`, String((2 * MICROS_PER_SECOND) / size)]],
  });
}

function afterEpoch(suffix: string, unit: string, size: number, accepts: TypeFamily): SqlFunction {
  const name = `timestamp_${suffix}`;
  return defineFunction({
    name,
    summary: `The instant some ${unit} after the start of 1970 in UTC.`,
    parameters: { [unit]: accepts },
    returns: TIMESTAMP,
    failure: size === 1 ? "none" : "sql",
    nullable: ({ args }) => isFloating(args[0].type),
    evaluate: ({ args: [{ type }] }) => {
      const whole = saturating(BIGINT);
      if (isFloating(type)) return (count: number) => (Number.isFinite(count) ? whole(count * size) : null);
      const one = powerOfTen(scaleOf(type));
      return (count: Wide) => {
        const scaled = multiplyWide(count, size);
        if (remainderWide(scaled, one) === 0) return checkedDatetime(floorDivide(scaled, one), TIMESTAMP, name);
        throw new FiresteelError(
          "ARITHMETIC_OVERFLOW",
          `\`${name}\` takes at most 6 decimals. Round the number first.`,
        );
      };
    },
    examples: [[`unix_${suffix}(${name}(12))`, "12"]],
  });
}

const unixDate = defineFunction({
  name: "unix_date",
  summary: "The days from 1970-01-01 to a date.",
  parameters: { date: exactly(DATE) },
  returns: INT,
  failure: "none",
  emit: (_code, [date]) => date.datum,
  examples: [["unix_date(DATE '1970-02-01')", "31"]],
});

const dateFromUnixDate = defineFunction({
  name: "date_from_unix_date",
  summary: "The date some days after 1970-01-01.",
  parameters: { days: INT },
  returns: DATE,
  failure: "none",
  emit: (_code, [days]) => days.datum,
  examples: [["date_from_unix_date(31)", "1970-02-01"]],
});

export const epochFunctions: readonly SqlFunction[] = [
  unixDate,
  sinceEpoch("seconds", "seconds", MICROS_PER_SECOND),
  sinceEpoch("millis", "milliseconds", MICROS_PER_MILLI),
  sinceEpoch("micros", "microseconds", 1),
  dateFromUnixDate,
  afterEpoch("seconds", "seconds", MICROS_PER_SECOND, { ...NUMERIC, ofOther: undefined }),
  afterEpoch("millis", "milliseconds", MICROS_PER_MILLI, INTEGRAL),
  afterEpoch("micros", "microseconds", 1, INTEGRAL),
];
