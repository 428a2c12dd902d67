import { MICROS_PER_DAY } from "../../core/calendar.js";
import { arrayType, type DataType, isDatetime, isIntegral } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { Settings } from "../../core/settings.js";
import { addWide, multiplyWide, type Wide } from "../../core/wide.js";
import type { Expression } from "../../plan/expression.js";
import { joinMicros, splitMicros } from "../../text/datetimes.js";
import type { CalendarInterval } from "../../text/intervals.js";
import { asCalendarInterval } from "../arithmetic/interval-calls.js";
import { coerceTo, commonType } from "../coercion.js";
import { addToInstant, zoneFor } from "../datetime/shift.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { mismatch } from "../mismatch.js";
import { ANY, isInterval, optional } from "../parameters.js";
import { checkedLength } from "./element-types.js";

const SHORTEST_MONTH = 28;

function toOneType(args: readonly Expression[], settings: Settings): Expression[] {
  const step = args.length === 3 && isInterval(args[2].type) ? args.slice(2) : [];
  const rest = args.slice(0, args.length - step.length);
  const type = commonType(
    rest.map((arg) => arg.type),
    settings,
  );
  if (type !== undefined && (isIntegral(type) ? step.length === 0 : isDatetime(type) && rest.length === 2)) {
    return [...rest.map((arg) => coerceTo(arg, type, settings)), ...step];
  }
  throw mismatch(
    "SEQUENCE_WRONG_INPUT_TYPES",
    "sequence",
    "it takes integers, or two dates or timestamps and an interval.",
  );
}

function badStep(detail: string): FiresteelError {
  return new FiresteelError("FIRESTEEL_INVALID_ARGUMENT", `The step of \`sequence\` ${detail}`);
}

function lengthOf(start: Wide, stop: Wide, step: Wide): number {
  if (start === stop) return 1;
  if (step === 0 || step > 0 !== start < stop) throw badStep("never leads from its start to its stop. Check its sign.");
  return checkedLength("sequence", Number((BigInt(stop) - BigInt(start)) / BigInt(step)) + 1);
}

function integers(start: Wide, stop: Wide, step: Wide = start <= stop ? 1 : -1): Wide[] {
  return Array.from({ length: lengthOf(start, stop, step) }, (_, i) => addWide(start, multiplyWide(i, step)));
}

/** Each is reckoned from the start, so that a short month does not shorten those after it. */
function datetimes(type: DataType, settings: Settings): (start: Wide, stop: Wide, step: CalendarInterval) => Wide[] {
  const zone = zoneFor(type, settings);
  const isDate = type.kind === "date";
  const toInstant = (value: Wide): Wide => (isDate ? zone.toInstant(joinMicros(value as number, 0)) : value);
  return (start, stop, [months, days, micros]) => {
    if (isDate && months === 0 && days === 0)
      throw badStep("must be at least a day for dates. Cast them to TIMESTAMP.");
    if (months === 0 && (isDate ? micros : days) === 0) return integers(start, stop, isDate ? days : micros);
    const [first, last] = [toInstant(start), toInstant(stop)];
    const roughStep = addWide(multiplyWide(months * SHORTEST_MONTH + days, MICROS_PER_DAY), micros);
    // Months and days vary in length, so this only checks the direction and the size.
    lengthOf(first, last, roughStep);
    const result: Wide[] = [];
    for (let instant = first, i = 1; roughStep > 0 ? instant <= last : instant >= last; i++) {
      result.push(isDate ? splitMicros(zone.toLocal(instant)).days : instant);
      if (roughStep === 0) break;
      checkedLength("sequence", i);
      instant = addToInstant(first, [months * i, days * i, multiplyWide(micros, i)], zone);
    }
    return result;
  };
}

const sequence = defineFunction({
  name: "sequence",
  summary:
    "The integers, dates or timestamps from `start` to `stop`, both included. The step is 1 or a day, up or down, unless given.",
  parameters: { start: ANY, stop: ANY, step: optional(ANY) },
  prepare: (args, { settings }) => toOneType(args, settings),
  returns: ({ args }) => arrayType(args[0].type, false),
  failure: "sql",
  evaluate: ({ args, settings }) => {
    if (isIntegral(args[0].type)) return integers;
    const between = datetimes(args[0].type, settings);
    return (start: Wide, stop: Wide, step?: Wide | CalendarInterval) =>
      between(
        start,
        stop,
        step === undefined ? [0, start <= stop ? 1 : -1, 0] : asCalendarInterval(args[2].type)(step as never),
      );
  },
  examples: [["sequence(10, 1, -4)", "[10, 6, 2]"]],
});

export const sequenceFunctions: readonly SqlFunction[] = [sequence];
