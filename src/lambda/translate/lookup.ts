import { DOUBLE, isIntegral } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { toWide } from "../../core/wide.js";
import { isWellFormed } from "../../encoders/encode-scalar.js";
import { inRangeOf } from "../../functions/arithmetic/exact.js";
import { FALSE, isIn } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { formatDate, parseDate } from "../../text/datetimes.js";
import { isObject } from "../snapshot.js";
import { fall, orFall, Untranslatable } from "../untranslatable.js";
import { isDoubtful, jsColumn, widen } from "./calls.js";
import { choose, flag } from "./choose.js";
import { equals } from "./compare.js";
import { anyOf } from "./logic.js";
import type { Machine } from "./machine.js";
import { expressionOf } from "./materialize.js";
import { narrowest } from "./numbers.js";
import { plainDataOf } from "./parts.js";
import { EXACTLY, shapeOf } from "./shape-of.js";
import { constant, isColumnOf, list, type Symbolic, UNDEFINED } from "./symbolic.js";

// Membership and look-up in a collection that is known at plan time. Keys compare as they do in a `Map`.

/** Longer tables of values that no column can hold are not worth a test for each key. */
const MAX_CHAIN = 64;

interface Probe {
  readonly expression: Expression;
  /** The datum that equals a constant, if one does. */
  datumOf(value: unknown): Datum | undefined;
}

function probeFor(m: Machine, key: Symbolic): Probe | undefined {
  if (isColumnOf(key, "boolean", "string")) {
    const datumOf = (value: unknown): Datum | undefined => {
      if (typeof value === "string" && !isWellFormed(value)) fall("it has a string with half of a surrogate pair");
      return typeof value === key.shape.kind ? (value as Datum) : undefined;
    };
    return { expression: key.expression, datumOf };
  }
  if (isColumnOf(key, "dateText")) {
    const datumOf = (value: unknown): Datum | undefined => {
      const days = typeof value === "string" ? parseDate(value) : undefined;
      return days !== undefined && formatDate(days) === value ? days : undefined;
    };
    return { expression: key.expression, datumOf };
  }
  if (!isColumnOf(key, "number", "bigint")) return undefined;
  const number = narrowest(m, key.expression);
  if (!isIntegral(number.type)) {
    return {
      expression: widen(number, DOUBLE),
      datumOf: (value) => (typeof value === "number" ? value + 0 : undefined),
    };
  }
  const inRange = inRangeOf(number.type);
  const datumOf = (value: unknown): Datum | undefined => {
    if (typeof value !== key.shape.kind || !(typeof value === "bigint" || Number.isInteger(value))) return undefined;
    const datum = toWide(BigInt(value as number));
    return isDoubtful(number) ? datum : inRange(datum);
  };
  return { expression: number, datumOf };
}

/** Whether the key is one of the values, as an IN, which a scan can use. */
export function isAmong(m: Machine, key: Symbolic, values: readonly unknown[]): Symbolic {
  return m.alternatives(
    key,
    (leaf) => {
      if (leaf.kind === "constant") return constant(values.includes(leaf.value));
      const probe = probeFor(m, leaf);
      if (probe === undefined) {
        return flag(anyOf(...values.filter(isObject).map((value) => equals(m, "strict", leaf, constant(value)))));
      }
      const datums = [...new Set(values.map(probe.datumOf))].filter((datum) => datum !== undefined);
      return flag(datums.length === 0 ? FALSE : isIn(probe.expression, datums));
    },
    () => constant(false),
  );
}

export type Entry = readonly [key: unknown, value: Symbolic];

/** The value of the entry with the key, or `undefined`. No two entries have one key. */
export function lookUp(m: Machine, key: Symbolic, entries: readonly Entry[]): Symbolic {
  return m.alternatives(
    key,
    (leaf) => {
      if (leaf.kind === "constant") return entries.find(([own]) => [own].includes(leaf.value))?.[1] ?? UNDEFINED;
      const probe = probeFor(m, leaf);
      const reachable = entries.filter(([own]) =>
        probe === undefined ? isObject(own) : probe.datumOf(own) !== undefined,
      );
      if (reachable.length === 0) return UNDEFINED;
      const table = probe && orFall(() => hashed(m, probe, reachable));
      if (table !== undefined && !(table instanceof Untranslatable)) return table;
      if (reachable.length > MAX_CHAIN) fall(`${m.quote} looks up values that no one column can hold`);
      return reachable.reduceRight<Symbolic>(
        (rest, [own, value]) => choose(equals(m, "sameValueZero", leaf, constant(own)), value, rest),
        UNDEFINED,
      );
    },
    () => UNDEFINED,
  );
}

function hashed(m: Machine, { expression, datumOf }: Probe, entries: readonly Entry[]): Symbolic | undefined {
  const values = entries.map(([, value]) => (value.kind === "constant" ? value : plainDataOf(m, value)));
  if (values.includes(undefined)) return undefined;
  const all = list(entries.map(([, value]) => value));
  const shape = shapeOf(m, all, EXACTLY);
  const datums = expressionOf(m, all, { shape });
  if (shape.kind !== "array" || datums.kind !== "Literal") return undefined;
  const data = new Map(entries.map(([key], i) => [datumOf(key) as Datum, (datums.value as Datum[])[i]]));
  const { element } = shape;
  if (element.missing !== "null")
    return jsColumn("lookup", [expression], { ...element, missing: "undefined" }, { data });
  return choose(isIn(expression, [...data.keys()]), jsColumn("lookup", [expression], element, { data }), UNDEFINED);
}
