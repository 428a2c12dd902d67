import { inspect } from "node:util";
import type { Datum } from "../core/datum.js";

// A column of type `object` holds JavaScript values as they are, with `null` as its NULL.

/** What it holds for `undefined`, which no datum is. */
const UNDEFINED = Object.freeze({ [inspect.custom]: () => "undefined" });

export function datumOfObject(value: unknown): Datum {
  return (value === undefined ? UNDEFINED : value) as Datum;
}

export function objectOfDatum(datum: Datum): unknown {
  return (datum as unknown) === UNDEFINED ? undefined : datum;
}
