import { type DataType, typeSql } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import { type ComputedFunction, defineFunction } from "../define.js";
import { ANY } from "../parameters.js";
import { casterOf } from "./caster.js";

export interface StoreTarget {
  readonly name: string;
  readonly type: DataType;
  readonly limit?: { readonly length: number; readonly pads: boolean };
}

export const store: ComputedFunction = defineFunction({
  name: "store",
  summary: "A value cast for a table's column, with the errors of an INSERT.",
  internal: true,
  parameters: { value: ANY },
  returns: ({ data }) => (data as StoreTarget).type,
  failure: "sql",
  nullable: true,
  evaluate({ args, data, settings }) {
    const target = data as StoreTarget;
    const cast = casterOf(args[0].type, target.type, "ansi", settings.timeZone);
    return (datum: Datum): Datum => {
      try {
        return withinLimit(cast(datum), target);
      } catch (error) {
        if (!(error instanceof FiresteelError) || !/^(CAST_OVERFLOW|NUMERIC_VALUE)/.test(error.code)) throw error;
        const detail = `A ${typeSql(args[0].type)} value does not fit the ${typeSql(target.type)} column \`${target.name}\`. Use try_cast to store NULL.`;
        throw new FiresteelError("CAST_OVERFLOW_IN_TABLE_INSERT", detail, { cause: error });
      }
    };
  },
});

/** Only blanks may be cut off. */
function withinLimit(datum: Datum, { name, limit }: StoreTarget): Datum {
  if (limit === undefined || typeof datum !== "string") return datum;
  const characters = [...datum];
  if (characters.length <= limit.length)
    return limit.pads ? datum + " ".repeat(limit.length - characters.length) : datum;
  if (characters.slice(limit.length).every((character) => character === " "))
    return characters.slice(0, limit.length).join("");
  const detail = `The column \`${name}\` holds up to ${limit.length} characters, and a value has ${characters.length}. Shorten it.`;
  throw new FiresteelError("EXCEED_LIMIT_LENGTH", detail);
}
