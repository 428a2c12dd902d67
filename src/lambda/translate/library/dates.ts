import { UTC_GETTERS } from "../../../functions/javascript/dates.js";
import { STANDARD_FUNCTIONS } from "../../../functions/javascript/standard-library.js";
import { jsColumn } from "../calls.js";
import { doubleOf, textExpression, toNumber } from "../coerce.js";
import type { Machine } from "../machine.js";
import { mutate } from "../mutation.js";
import { computed, plainDataOf, typeOf } from "../parts.js";
import { timeOf } from "../scalars.js";
import { COMPUTED_DATE, INTEGER, NUMBER } from "../shapes.js";
import { column, constant, isColumnOf, type Symbolic } from "../symbolic.js";
import type { Handler, Handlers } from "./handler.js";
import { callOnContents } from "./standard.js";

/** `new Date(...)`. */
export function newDate(m: Machine, args: readonly Symbolic[]): Symbolic {
  if (args.length === 0) return m.allocate(constant(new Date(m.settings.startedAt)));
  const fromParts = (parts: readonly Symbolic[]): Symbolic => {
    const values = parts.map((part) => plainDataOf(m, part));
    if (!values.includes(undefined))
      return computed(m, () =>
        Reflect.construct(
          Date,
          values.map((part) => part?.value),
        ),
      );
    const [first] = parts;
    if (parts.length === 1 && isColumnOf(first, "date")) return column(COMPUTED_DATE, timeOf(first.expression));
    const isText = parts.length === 1 && typeOf(first) === "string";
    return jsColumn(
      "Date",
      isText ? [textExpression(m, first)] : parts.map((part) => doubleOf(m, part)),
      COMPUTED_DATE,
    );
  };
  return m.allocate(args.length === 1 ? m.allContents(args, fromParts) : fromParts(args));
}

/** A date from a column is valid. One that the lambda computed may not be, and then its parts are NaN. */
function reader(path: string, name: string): Handler {
  return (m, receiver, args) =>
    m.allContents([receiver, ...args], (contents) => {
      const [date] = contents;
      if (!isColumnOf(date, "date")) return callOnContents(m, path, contents);
      if (date.expression.type.kind === "double") {
        return callOnContents(m, path, contents, {
          mayThrow: name === "toISOString",
          ...(name.startsWith("get") && { shape: NUMBER }),
        });
      }
      return Object.hasOwn(UTC_GETTERS, name)
        ? jsColumn(`date.${name}`, [timeOf(date.expression)], INTEGER)
        : callOnContents(m, path, contents);
    });
}

function setter(path: string): Handler {
  return (m, receiver, args) =>
    mutate(m, receiver, (date, replace) => {
      const time = callOnContents(m, path, [date, ...args.map((arg) => toNumber(m, arg))]);
      if (time.kind === "constant") replace(constant(new Date(time.value as number)));
      else replace(column(COMPUTED_DATE, doubleOf(m, time)));
      return time;
    });
}

const getTime: Handler = (m, receiver) => toNumber(m, receiver);

export const dateHandlers: Handlers = {
  ...Object.fromEntries(
    STANDARD_FUNCTIONS.filter(({ path }) => path.startsWith("Date.prototype.")).map(({ path, name }) => [
      path,
      name.startsWith("set") ? setter(path) : reader(path, name),
    ]),
  ),
  "Date.prototype.getTime": getTime,
  "Date.prototype.valueOf": getTime,
  "Date.now": (m) => constant(m.settings.startedAt),
};
