import { z } from "zod";
import type { DecimalType } from "../../../core/data-types.js";
import { Decimal } from "../../../core/decimal.js";
import { declaredShapes } from "../../../encoders/zod-shapes.js";
import { FALSE, TRUE } from "../../../plan/build-expression.js";
import type { Expression } from "../../../plan/expression.js";
import { fall } from "../../untranslatable.js";
import { toNumber, truthy } from "../coerce.js";
import { equals, relate } from "../compare.js";
import { allOf, negate, truth } from "../logic.js";
import { isAmong } from "../lookup.js";
import type { Machine } from "../machine.js";
import { getMember } from "../members.js";
import { isPrimitive, prototypeOf, typeOf } from "../parts.js";
import { iterated } from "../sequences.js";
import { constant, isColumnOf, type Symbolic } from "../symbolic.js";

// zod's tests as conditions. The value is one that `Machine.contents` has opened.

const holds = (m: Machine, test: unknown, value: Symbolic): Expression => truthy(m, m.call(constant(test), [value]));

function fitsDecimal(m: Machine, value: Symbolic, { precision, scale }: DecimalType): Expression {
  if (isPrimitive(value) || prototypeOf(value) !== Decimal.prototype) return FALSE;
  const type = value.kind === "column" ? (value.expression.type as DecimalType) : undefined;
  if (type !== undefined && type.scale <= scale && type.precision - type.scale <= precision - scale) return TRUE;
  const call = (name: keyof Decimal, self: Symbolic, ...args: Symbolic[]): Symbolic =>
    m.call(constant(Decimal.prototype[name]), args, self);
  const order = call("compareTo", call("abs", value), constant(10n ** BigInt(precision - scale)));
  return allOf(
    truthy(m, call("equals", call("round", value, constant(scale)), value)),
    relate(m, "<", order, constant(0)),
  );
}

/** Whether the value has a schema's type, if the schema is for a single value and changes none. */
export function passesType(m: Machine, schema: z.core.$ZodType, value: Symbolic): Expression | undefined {
  const declared = declaredShapes.get(schema)?.("");
  if (declared?.kind === "number") return truth(typeOf(value) === "number");
  if (declared?.kind === "decimal") return fitsDecimal(m, value, declared.type as DecimalType);
  const { def, values, traits } = (schema as z.core.$ZodTypes)._zod;
  if ("coerce" in def && def.coerce) return undefined;
  // `z.int()` and `z.email()` are checks as well as types.
  const own = (): Expression =>
    traits.has("$ZodCheck") ? passesCheck(m, schema as unknown as z.core.$ZodCheck, value) : TRUE;
  switch (def.type) {
    case "string":
    case "boolean":
    case "bigint":
      return typeOf(value) === def.type ? own() : FALSE;
    case "number":
      return typeOf(value) === "number" ? allOf(holds(m, Number.isFinite, value), own()) : FALSE;
    case "date":
      return !isPrimitive(value) && prototypeOf(value) === Date.prototype
        ? negate(holds(m, Number.isNaN, toNumber(m, value)))
        : FALSE;
    case "enum":
    case "literal":
      return truthy(m, isAmong(m, value, [...(values ?? [])]));
    default:
      return undefined;
  }
}

const INTEGER_RANGES: Readonly<Record<string, readonly [number, number]>> = {
  int32: [-(2 ** 31), 2 ** 31 - 1],
  uint32: [0, 2 ** 32 - 1],
};

/** The formats that their pattern alone decides. */
const PATTERN_FORMATS = new Set([
  "regex",
  "email",
  "uuid",
  "guid",
  "date",
  "time",
  "datetime",
  "lowercase",
  "uppercase",
]);

/** Versions of zod differ in how they measure a string. */
const countsCodePoints = (): boolean => z.string().max(1).safeParse("\u{10000}").success;

export function passesCheck(m: Machine, check: z.core.$ZodCheck<never>, value: Symbolic): Expression {
  const { def } = (check as z.core.$ZodChecks | z.core.$ZodCustom)._zod;
  const length = (): Symbolic =>
    getMember(m, typeOf(value) === "string" && countsCodePoints() ? iterated(m, value) : value, constant("length"));
  const unknown = (): never =>
    fall("it runs a zod check that has no translation", "Return a plain object, and use validate().");
  switch (def.check) {
    case "greater_than":
      return relate(m, def.inclusive ? ">=" : ">", value, constant(def.value));
    case "less_than":
      return relate(m, def.inclusive ? "<=" : "<", value, constant(def.value));
    case "min_length":
      return relate(m, ">=", length(), constant(def.minimum));
    case "max_length":
      return relate(m, "<=", length(), constant(def.maximum));
    case "length_equals":
      return equals(m, "strict", length(), constant(def.length));
    case "number_format": {
      if (def.format === "safeint") return holds(m, Number.isSafeInteger, value);
      const [min, max] = INTEGER_RANGES[def.format] ?? unknown();
      return allOf(
        holds(m, Number.isInteger, value),
        relate(m, ">=", value, constant(min)),
        relate(m, "<=", value, constant(max)),
      );
    }
    case "string_format":
      if (def.format === "date" && isColumnOf(value, "dateText")) return TRUE;
      return PATTERN_FORMATS.has(def.format)
        ? truthy(m, m.call(constant(RegExp.prototype.test), [value], constant(def.pattern)))
        : unknown();
    case "custom":
      return "fn" in def ? holds(m, def.fn, value) : unknown();
    default:
      return unknown();
  }
}
