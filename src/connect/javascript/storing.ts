import {
  type DataType,
  isDatetime,
  isIntegral,
  isNumeric,
  type MapType,
  type StructType,
  sameType,
  typeSql,
} from "../../core/data-types.js";
import type { Conformance } from "../../encoders/bind.js";
import { scaleOf } from "../../functions/arithmetic/decimal-types.js";
import type { Recoding } from "../../functions/javascript/inlined.js";
import type { Check } from "../../plan/expression.js";
import { call, cast, fieldOf, lambda, literal, struct } from "../plans/terms.js";
import type { Term } from "../protocol/messages.js";
import { hasHalves, ifWhole } from "./code-units.js";
import { textOfDouble } from "./conversions.js";
import { storedTime } from "./dates.js";
import type { Operation } from "./operation.js";
import { shared } from "./sharing.js";
import { sql } from "./template.js";

// Where a value enters or leaves a lambda, and must fit a row type.

/** Spark has no way to raise an error of another class, so the class is in the text. */
const raised = ({ code, detail }: Check["error"]): Term => sql`raise_error(${`[${code}] ${detail}`})`;

/**
 * To Spark a raised error may be NULL. A last argument that is never reached shows it that the value is not, which spares
 * each join a filter on its keys.
 */
function required(value: Term, type: DataType, error: Check["error"]): Term {
  const unreached = type.kind === "string" ? "" : isNumeric(type) || isDatetime(type) ? 0 : undefined;
  return call("coalesce", value, raised(error), ...(unreached === undefined ? [] : [literal(unreached, type)]));
}

export function checked(value: Term, { test, error, type }: Check): Term {
  if (test === "notNull") return required(value, type, error);
  return shared(
    value,
    (x) => sql`CASE WHEN ${x} > 9007199254740991 OR ${x} < -9007199254740991 THEN ${raised(error)} ELSE ${x} END`,
  );
}

/** A nested value with its fields in the row type's order, and its NULLs checked. */
export function conformed(value: Term, steps: Conformance, from: DataType, to: DataType): Term {
  if (from.kind === "void") return cast(steps.kind === "required" ? required(value, from, steps.error) : value, to);
  switch (steps.kind) {
    case "keep":
      return value;
    case "required":
      return conformed(required(value, from, steps.error), steps.value, from, to);
    case "list": {
      if (from.kind === "array" && to.kind === "array")
        return call(
          "transform",
          value,
          lambda((item) => conformed(item, steps.item, from.element, to.element)),
        );
      const [before, after] = [from, to] as MapType[];
      const [keys, values] = (steps.item as Conformance & { kind: "struct" }).fields;
      const withKeys =
        keys.steps.kind === "keep"
          ? value
          : call(
              "transform_keys",
              value,
              lambda((key, _) => conformed(key, keys.steps, before.key, after.key)),
            );
      return call(
        "transform_values",
        withKeys,
        lambda((_, item) => conformed(item, values.steps, before.value, after.value)),
      );
    }
    case "struct": {
      const [before, after] = [from, to].map((type) => (type as StructType).fields);
      return shared(value, (whole) => {
        const fields = steps.fields.map(({ index, steps: own }, i) =>
          conformed(fieldOf(whole, before[index].name), own, before[index].type, after[i].type),
        );
        return sql`CASE WHEN ${whole} IS NOT NULL THEN ${struct(
          after.map(({ name }) => name),
          fields,
        )} END`;
      });
    }
  }
}

/** `js.encode`. Unlike other operations, it may be given a NULL. */
export const encode: Operation = ([{ term, type: own, halves, node }], site) => {
  const { from, to, path, place } = site.node.data as Recoding;
  const { type } = site.node;
  const misfit = (wanted: string): Term =>
    site.raises("INVALID_EXTERNAL_TYPE", `\`${path}\` should be ${wanted}.\n  at ${place}`);
  const unless = (isWrong: Term, wanted: string, value: Term): Term =>
    sql`CASE WHEN ${isWrong} THEN ${misfit(wanted)} ELSE ${value} END`;
  const ifSame = (converted: Term, wanted: string, back = (value: Term): Term => value): Term =>
    shared(converted, (value) => unless(sql`NOT (${back(value)} <=> ${term})`, wanted, value));
  const asText = (value: Term): Term => sql`CAST(${value} AS STRING)`;
  switch (`${from.kind} ${to.kind}`) {
    case "string string": {
      const wanted = "a string with no half of a surrogate pair";
      if (!halves) return term;
      return node.nullable ? unless(hasHalves(term), wanted, term) : sql`coalesce(${ifWhole(term)}, ${misfit(wanted)})`;
    }
    case "dateText string":
      return asText(term);
    case "string dateText":
      return ifSame(cast(term, type, true), 'a date such as "2001-06-01"', asText);
    case "date date":
      return own.kind === "double"
        ? unless(sql`isnan(${term})`, "a valid Date", storedTime(term, type.kind))
        : site.refuse("to another type of time");
    case "bigint bigint":
      return ifSame(cast(term, type, true), "a 64-bit bigint");
    case "decimal decimal": {
      // On Spark a value never outgrows its own type.
      if (sameType(own, type)) return cast(term, type);
      const back = (value: Term): Term =>
        scaleOf(own) > scaleOf(type) ? cast(value, own, true) : sql`CASE WHEN ${value} IS NOT NULL THEN ${term} END`;
      return ifSame(cast(term, type, true), `a number that ${typeSql(type)} holds exactly`, back);
    }
    case "number number":
      if (type.kind === "float" || type.kind === "double") return cast(sql`CAST(${term} AS DOUBLE)`, type);
      if (isIntegral(type))
        return ifSame(
          cast(sql`CASE WHEN abs(CAST(${term} AS DOUBLE)) < ${2 ** 53} THEN ${term} END`, type, true),
          `an integer that ${typeSql(type)} holds`,
        );
      return shared(sql`CAST(${term} AS DOUBLE)`, (x) =>
        ifSame(cast(textOfDouble(x), type, true), `a number that ${typeSql(type)} holds exactly`, (value) =>
          cast(value, own),
        ),
      );
    default:
      return from.kind === to.kind && from.kind !== "any" ? term : site.refuse("to the type that was declared");
  }
};
