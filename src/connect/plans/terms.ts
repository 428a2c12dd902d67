import { type DataType, decimalType, MAX_PRECISION, quoteIfNeeded, withNulls } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { Decimal } from "../../core/decimal.js";
import { fitsInt64, type Wide } from "../../core/wide.js";
import type { Message, Term } from "../protocol/messages.js";
import { SIMPLE_TYPES, typeMessage } from "../protocol/types.js";

export function call(name: string, ...args: readonly Term[]): Term {
  return callOn(name, args);
}

/** For lists that may be too long to spread. */
export function callOn(name: string, args: readonly Term[], isDistinct?: boolean): Term {
  return { unresolved_function: { function_name: name, arguments: args, is_distinct: isDistinct } };
}

/** `a op b op c` for an associative operator, as a tree that stays shallow. */
export function balanced(name: string, terms: readonly Term[]): Term {
  const half = terms.length >> 1;
  return half === 0 ? terms[0] : call(name, balanced(name, terms.slice(0, half)), balanced(name, terms.slice(half)));
}

export function cast(expr: Term, type: DataType, isTry = false): Term {
  return { cast: { expr, type: typeMessage(withNulls(type)), eval_mode: isTry ? "try" : undefined } };
}

export const identifier = (parts: readonly string[]): string => parts.map(quoteIfNeeded).join(".");

export const column = (name: string): Term => ({ unresolved_attribute: { unparsed_identifier: identifier([name]) } });

export const alias = (expr: Term, ...name: readonly string[]): Term => ({ alias: { expr, name } });

export const text = (string: string): Term => ({ literal: { string } });

export const integer = (value: number): Term => ({ literal: { integer: value } });

export const double = (value: number): Term => ({ literal: { double: value } });

export const fieldOf = (child: Term, name: string): Term => ({
  unresolved_extract_value: { child, extraction: text(name) },
});

export function struct(names: readonly string[], values: readonly Term[]): Term {
  return callOn(
    "named_struct",
    values.flatMap((value, i) => [text(names[i]), value]),
  );
}

let variables = 0;

/** Its name is its own, so a term means the same under any lambda. */
export const newVariable = (): Term => ({ unresolved_named_lambda_variable: { name_parts: [`v${++variables}`] } });

export function lambdaOver(parameters: readonly Term[], body: Term): Term {
  const names = parameters.map((parameter) => parameter.unresolved_named_lambda_variable as Message<"Variable">);
  return { lambda_function: { function: body, arguments: names } };
}

export function lambda(body: (...parameters: Term[]) => Term): Term {
  const parameters = Array.from({ length: body.length }, newVariable);
  return lambdaOver(parameters, body(...parameters));
}

export function sortOrder(child: Term, key: { descending: boolean; nullsFirst: boolean }): Message<"SortOrder"> {
  return {
    child,
    direction: key.descending ? "descending" : "ascending",
    null_ordering: key.nullsFirst ? "first" : "last",
  };
}

/** `ofText` is applied to each string in the value. */
export function literal(value: Datum, type: DataType, ofText = (string: string): string => string): Term {
  if (value === null) return { literal: { null: typeMessage(withNulls(type)) } };
  const items = value as readonly Datum[];
  switch (type.kind) {
    case "string":
      return text(ofText(value as string));
    case "decimal": {
      const { precision, scale } = type;
      return {
        literal: { decimal: { value: new Decimal(BigInt(value as Wide), scale).toString(), precision, scale } },
      };
    }
    case "bigint":
      return fitsInt64(value as Wide)
        ? { literal: { long: value as Wide } }
        : literal(value, decimalType(MAX_PRECISION, 0));
    case "year_month_interval":
    case "day_time_interval":
      return cast({ literal: { [type.kind]: value } }, type);
    case "interval": {
      const [months, days, microseconds] = value as number[];
      return { literal: { calendar_interval: { months, days, microseconds } } };
    }
    case "array": {
      const array = callOn(
        "array",
        items.map((item) => literal(item, type.element, ofText)),
      );
      return items.length === 0 ? cast(array, type) : array;
    }
    case "map": {
      const pairs = items as readonly (readonly Datum[])[];
      const parts = pairs.flatMap(([key, item]) => [literal(key, type.key, ofText), literal(item, type.value, ofText)]);
      return cast(callOn("map", parts), type);
    }
    case "struct":
      return struct(
        type.fields.map(({ name }) => name),
        items.map((item, i) => literal(item, type.fields[i].type, ofText)),
      );
    default:
      typeMessage(type);
      return { literal: { [SIMPLE_TYPES[type.kind as keyof typeof SIMPLE_TYPES]]: value } };
  }
}
