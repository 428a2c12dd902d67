import { MICROS_PER_DAY } from "../../core/calendar.js";
import {
  arrayType,
  BIGINT,
  CALENDAR_INTERVAL,
  type DataType,
  field,
  isIntegral,
  STRING,
  structType,
} from "../../core/data-types.js";
import { FiresteelError, notImplemented } from "../../core/errors.js";
import { addWide, multiplyWide, subtractWide, type Wide } from "../../core/wide.js";
import { getField, literal, makeStruct } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { parseCalendarInterval } from "../../text/intervals.js";
import { remainderWide } from "../arithmetic/exact.js";
import { resolveCast } from "../cast/resolve-cast.js";
import { implicitCast } from "../coerce-arguments.js";
import { buildCall, defineFunction, type RewriteContext, type SqlFunction, typeOfFirst } from "../define.js";
import { mismatch } from "../mismatch.js";
import {
  ANY,
  ANY_TIMESTAMP,
  isAnsiInterval,
  isTimestamp,
  oneOf,
  optional,
  type TypeFamily,
  text,
} from "../parameters.js";

// `window` and `session_window` change which rows there are, so the analyzer plans them. It calls the internal
// function of the same name for the window, or the array of windows, that one row asks for.

const WINDOW: TypeFamily = {
  kind: "family",
  name: "a time window",
  has: (type) =>
    type.kind === "struct" &&
    type.fields.map(({ name }) => name).join() === "start,end" &&
    type.fields.every((bound) => isTimestamp(bound.type)),
};

const windowType = (time: DataType): DataType => structType([field("start", time), field("end", time)]);

function latestStart(time: Wide, slide: Wide, offset: Wide): Wide {
  const past = remainderWide(subtractWide(time, offset), slide);
  return subtractWide(time, past < 0 ? addWide(past, slide) : past);
}

const windowStart = defineFunction({
  name: "window_start",
  internal: true,
  summary: "The start of the last window that holds a time.",
  parameters: { time: ANY_TIMESTAMP, slide: BIGINT, offset: BIGINT },
  returns: typeOfFirst,
  failure: "none",
  evaluate: () => latestStart,
});

const slidingWindows = defineFunction({
  name: "sliding_windows",
  internal: true,
  summary: "The windows that hold a time, the latest first.",
  parameters: { time: ANY_TIMESTAMP, slide: BIGINT, offset: BIGINT, size: BIGINT },
  returns: ({ args }) => arrayType(windowType(args[0].type), false),
  failure: "none",
  evaluate: () => (time: Wide, slide: Wide, offset: Wide, size: Wide) => {
    const windows: Wide[][] = [];
    for (let at = latestStart(time, slide, offset); addWide(at, size) > time; at = subtractWide(at, slide)) {
      windows.push([at, addWide(at, size)]);
    }
    return windows;
  },
});

const addMicros = defineFunction({
  name: "add_micros",
  internal: true,
  summary: "A timestamp some microseconds later.",
  parameters: { time: ANY_TIMESTAMP, micros: BIGINT },
  returns: typeOfFirst,
  failure: "none",
  evaluate: () => addWide,
});

function later(time: Expression, micros: Wide, { settings }: RewriteContext): Expression {
  return buildCall(addMicros, [time, literal(micros, BIGINT)], settings);
}

function durationOf(written: Expression, { fold }: RewriteContext): Wide {
  const constant = fold(written);
  const value = constant.kind === "Literal" ? constant.value : null;
  if (value !== null && isIntegral(constant.type)) return value as Wide;
  const parts = typeof value === "string" ? parseCalendarInterval(value) : undefined;
  if (parts?.[0] === 0) return addWide(multiplyWide(parts[1], MICROS_PER_DAY), parts[2]);
  const detail = "A window's duration must be a constant string such as '10 minutes', in weeks or smaller units.";
  throw new FiresteelError("CANNOT_PARSE_INTERVAL", `${detail} To group by month, use date_trunc.`);
}

const MAX_WINDOWS_OF_A_ROW = 1_000_000;

function gridOf(durations: readonly Expression[], context: RewriteContext): Record<"size" | "slide" | "offset", Wide> {
  const [size, slide = size, offset = 0] = durations.map((duration) => durationOf(duration, context));
  if (size <= 0 || slide <= 0) throw mismatch("VALUE_OUT_OF_RANGE", "window", "its durations must be positive.");
  if (slide > size || offset >= slide || -offset >= slide) {
    const detail = "the slide must be no longer than the window, and the start time shorter than the slide.";
    throw mismatch("PARAMETER_CONSTRAINT_VIOLATION", "window", detail);
  }
  if (size <= multiplyWide(slide, MAX_WINDOWS_OF_A_ROW)) return { size, slide, offset };
  throw new FiresteelError("FIRESTEEL_QUERY_TOO_LARGE", "Each row is in over a million windows. Lengthen the slide.");
}

const WINDOW_PARAMETERS = {
  time: oneOf(ANY_TIMESTAMP, WINDOW),
  windowDuration: text(ANY),
  slideDuration: text(optional(ANY)),
  startTime: text(optional(ANY)),
};

const windowsOfRow = defineFunction({
  name: "window",
  internal: true,
  summary: "A row's window, or an array of them if they overlap.",
  parameters: WINDOW_PARAMETERS,
  rewrite: ([written, ...durations], context) => {
    const time = WINDOW.has(written.type) ? context.apply("window_time", written) : written;
    const { size, slide, offset } = gridOf(durations, context);
    const args = [time, literal(slide, BIGINT), literal(offset, BIGINT)];
    if (slide < size) return buildCall(slidingWindows, [...args, literal(size, BIGINT)], context.settings);
    const start = buildCall(windowStart, args, context.settings);
    return makeStruct(["start", "end"], [start, later(start, size, context)]);
  },
});

const SESSION_PARAMETERS = { time: ANY_TIMESTAMP, gapDuration: text(ANY) };

const sessionOfRow = defineFunction({
  name: "session_window",
  internal: true,
  summary: "The session that a row would have by itself.",
  parameters: SESSION_PARAMETERS,
  rewrite: ([time, written], { name, settings, apply }) => {
    const gap = isAnsiInterval(written.type)
      ? written
      : implicitCast(written, [CALENDAR_INTERVAL, STRING], settings, name, 1);
    const interval = gap.type.kind === "string" ? resolveCast(gap, CALENDAR_INTERVAL, "try") : gap;
    return makeStruct(["start", "end"], [time, apply("+", time, interval)]);
  },
});

function misplaced(_args: readonly Expression[], { name }: RewriteContext): never {
  throw notImplemented(`\`${name}\` outside a select list or GROUP BY`, "Select it first, and then use its column.");
}

const EXAMPLE = "'2024-02-29 13:05:00'";

const timeWindow = defineFunction({
  name: "window",
  summary:
    "Gives a row once for each window of time that holds it, as a struct of `start` and `end`. Windows start every `slideDuration` from 1970 in UTC plus `startTime`. A row with a NULL time is dropped.",
  parameters: WINDOW_PARAMETERS,
  rewrite: misplaced,
  examples: [[`window(${EXAMPLE}, '10 minutes')`, "{2024-02-29 13:00:00, 2024-02-29 13:10:00}"]],
});

const sessionWindow = defineFunction({
  name: "session_window",
  summary:
    "As a grouping key, puts rows in one session until `gapDuration` passes with none. It is a struct of `start` and `end`.",
  parameters: SESSION_PARAMETERS,
  rewrite: misplaced,
  examples: [[`session_window(${EXAMPLE}, '1 hour').end`, "2024-02-29 14:05:00"]],
});

const windowTime = defineFunction({
  name: "window_time",
  summary: "The last microsecond of a time window.",
  parameters: { window: WINDOW },
  rewrite: ([window], context) => later(getField(window, 1), -1, context),
  examples: [[`window_time(window(${EXAMPLE}, '1 hour'))`, "2024-02-29 13:59:59.999999"]],
});

export const timeWindowFunctions: readonly SqlFunction[] = [
  timeWindow,
  sessionWindow,
  windowTime,
  windowsOfRow,
  sessionOfRow,
  windowStart,
  slidingWindows,
  addMicros,
];
