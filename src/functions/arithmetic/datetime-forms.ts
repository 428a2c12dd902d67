import { MICROS_PER_DAY } from "../../core/calendar.js";
import {
  BIGINT,
  DATE,
  DAY_TO_SECOND,
  type DataType,
  DOUBLE,
  isDatetime,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  YEAR_TO_MONTH,
} from "../../core/data-types.js";
import { literal } from "../../plan/build-expression.js";
import type { CastMode, Expression } from "../../plan/expression.js";
import { resolveCast } from "../cast/resolve-cast.js";
import { implicitCast } from "../coerce-arguments.js";
import { coerceTo } from "../coercion.js";
import { buildCall, type ComputedFunction, type RewriteContext } from "../define.js";
import { unexpectedType } from "../mismatch.js";
import { type Accepted, ANY_TIMESTAMP, isInterval, isTimestamp, NUMERIC } from "../parameters.js";
import {
  calendarAddition,
  calendarNegation,
  datetimeShift,
  intervalDivision,
  intervalMultiplication,
} from "./interval-calls.js";
import { multiplication, negation, subtraction } from "./operations.js";

const DAYS: DataType = { kind: "day_time_interval", start: "day", end: "day" };

type Operands = readonly [left: Expression, right: Expression];

export interface Arithmetic extends RewriteContext {
  readonly mode: CastMode;
}

/** What an operator means, and how Spark shows it, for operands that are not two numbers or two ANSI intervals. */
export interface Form {
  display(left: string, right: string): string;
  build(operands: Operands, context: Arithmetic): Expression;
}

export function operate(
  fn: ComputedFunction,
  args: readonly Expression[],
  context: Arithmetic,
  type?: DataType,
): Expression {
  return buildCall(fn, args, context.settings, { data: context.mode, type });
}

export function negate(value: Expression, context: Arithmetic): Expression {
  return operate(value.type.kind === "interval" ? calendarNegation : negation, [value], context);
}

function operand(operands: Operands, position: number, wanted: Accepted, context: Arithmetic): Expression {
  const written = operands[position];
  return castInMode(written, implicitCast(written, [wanted], context.settings, context.name, position), context);
}

/** `cast` is the implicit cast of `written`. A try_ function gives NULL for a string that does not convert. */
export function castInMode(written: Expression, cast: Expression, { mode }: Arithmetic): Expression {
  return mode === "try" && written.type.kind === "string" ? resolveCast(written, cast.type, mode) : cast;
}

function refuseString({ type }: Expression, position: number, wanted: string, { name }: Arithmetic): void {
  if (type.kind === "string") throw unexpectedType(name, position, wanted, type);
}

function swapped(form: Form | undefined): Form | undefined {
  return (
    form && {
      display: (left, right) => form.display(right, left),
      build: ([left, right], context) => form.build([right, left], context),
    }
  );
}

/** A date, a timestamp or a string that holds one, moved by an interval. */
function shift(operator: "+" | "-", start: DataType, interval: DataType): Form {
  const isDayTime = interval.kind === "day_time_interval";
  const staysDate = start.kind === "date" && (!isDayTime || (interval.start === "day" && interval.end === "day"));
  return {
    display: (left, right) => {
      const days = `extractansiintervaldays(${right})`;
      if (staysDate && isDayTime) return `date_add(${left}, ${operator === "+" ? days : `(- ${days})`})`;
      return `${left} ${operator} ${right}`;
    },
    build: (operands, context) => {
      const from = operand(operands, 0, staysDate ? DATE : ANY_TIMESTAMP, context);
      const moved = operate(
        datetimeShift,
        [from, operator === "+" ? operands[1] : negate(operands[1], context)],
        context,
      );
      return isDatetime(start) ? moved : coerceTo(moved, start.kind === "void" ? TIMESTAMP : start, context.settings);
    },
  };
}

function byDays(name: "date_add" | "date_sub"): Form {
  return {
    display: (left, right) => `${name}(${left}, ${right})`,
    build: (operands, context) => {
      refuseString(operands[1], 1, "INT", context);
      return context.apply(name, ...operands);
    },
  };
}

/** `left` plus or minus `right`, where `left` is the point in time if there is one. */
function movement(operator: "+" | "-", left: DataType, right: DataType): Form | undefined {
  if (left.kind === "interval" && (right.kind === "interval" || right.kind === "void")) {
    return {
      display: (a, b) => `(${a} ${operator} ${b})`,
      build: (operands, context) => {
        const other = operand(operands, 1, left, context);
        return operate(calendarAddition, [operands[0], operator === "+" ? other : negate(other, context)], context);
      },
    };
  }
  if (isDatetime(left) && isInterval(right)) return shift(operator, left, right);
  const isIntervalPair = right.kind === "day_time_interval" && (left.kind === right.kind || left.kind === "void");
  const needsTimestamp = right.kind === "interval" || (right.kind === "day_time_interval" && !isIntervalPair);
  return needsTimestamp ? shift(operator, left, right) : undefined;
}

export function additionForm(left: DataType, right: DataType): Form | undefined {
  const moved = movement("+", left, right) ?? swapped(movement("+", right, left));
  if (moved !== undefined) return moved;
  if (left.kind === "date") return byDays("date_add");
  return right.kind === "date" ? swapped(byDays("date_add")) : undefined;
}

const inParentheses = (left: string, right: string): string => `(${left} - ${right})`;

/** Spark measures between wall-clock times, so a day is 24 hours even when the clocks change. */
const timestampDifference: Form = {
  display: inParentheses,
  build: (operands, context) => {
    if (!context.settings.ansi) for (const i of [0, 1]) refuseString(operands[i], i, "TIMESTAMP", context);
    const zoneless = operands.some(({ type }) => type.kind === "timestamp_ntz");
    const timestamps = [0, 1].map((i) => operand(operands, i, zoneless ? TIMESTAMP_NTZ : TIMESTAMP, context));
    const locals = timestamps.map((timestamp) => coerceTo(timestamp, TIMESTAMP_NTZ, context.settings));
    return operate(subtraction, locals, context, DAY_TO_SECOND);
  },
};

const dateDifference: Form = {
  display: inParentheses,
  build: (operands, context) => {
    if (!context.settings.ansi) refuseString(operands[1], 1, "DATE", context);
    const dates = [0, 1].map((i) => operand(operands, i, DATE, context));
    const days = operate(subtraction, dates, context, BIGINT);
    return operate(multiplication, [days, literal(MICROS_PER_DAY, BIGINT)], context, DAYS);
  },
};

export function subtractionForm(left: DataType, right: DataType): Form | undefined {
  const moved = movement("-", left, right);
  if (moved !== undefined) return moved;
  if (isTimestamp(left) || isTimestamp(right)) return timestampDifference;
  if (right.kind === "date" || (left.kind === "date" && right.kind === "string")) return dateDifference;
  return left.kind === "date" ? byDays("date_sub") : undefined;
}

function scalingForm(operator: "*" | "/", interval: DataType): Form | undefined {
  if (!isInterval(interval)) return undefined;
  const fn = operator === "*" ? intervalMultiplication : intervalDivision;
  const isCalendar = interval.kind === "interval";
  const type = isCalendar ? interval : interval.kind === "year_month_interval" ? YEAR_TO_MONTH : DAY_TO_SECOND;
  return {
    display: (left, right) => (isCalendar ? `${fn.name}(${left}, ${right})` : `(${left} ${operator} ${right})`),
    build: (operands, context) =>
      operate(fn, [operands[0], operand(operands, 1, isCalendar ? DOUBLE : NUMERIC, context)], context, type),
  };
}

export function multiplicationForm(left: DataType, right: DataType): Form | undefined {
  return scalingForm("*", left) ?? swapped(scalingForm("*", right));
}

export function divisionForm(left: DataType): Form | undefined {
  return scalingForm("/", left);
}
