import { datumOrNull } from "../../compile/value.js";
import type { DataType } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import type { Shape } from "../../core/shape.js";
import { decoderFor } from "../../encoders/decode.js";
import type { SqlFunction } from "../define.js";
import { defineJavaScript } from "./operation.js";
import { type PlainFunction, resultEncoder, type Signature, writeCall } from "./plain-call.js";
import { instantiate, type Program } from "./program.js";

/** The `data` of `js.encode`, which reads a value as one shape and stores it as another, if it fits. */
export interface Recoding {
  readonly from: Shape;
  readonly to: Shape;
  readonly path: string;
  readonly place: string;
}

const instances = new WeakMap<Program, [PlainFunction, Signature]>();

export const codecFunctions: readonly SqlFunction[] = [
  // `data` is a program for a function and its signature.
  defineJavaScript(
    "inlined",
    (code, values, { type, nullable, data }) => {
      const program = data as Program;
      const instance = instances.get(program) ?? (instantiate(program) as [PlainFunction, Signature]);
      instances.set(program, instance);
      return code.fromDatum(type, writeCall(code, ...instance, values.map(datumOrNull)), nullable);
    },
    true,
  ),
  defineJavaScript(
    "encode",
    (code, [value], { args, type, nullable, data }) => {
      const { from, to, path, place } = data as Recoding;
      const isMillis = from.kind === "date" && args[0].type.kind === "double";
      const decode = isMillis
        ? (millis: Datum): Date | null => (millis === null ? null : new Date(millis as number))
        : decoderFor({ ...from, missing: "null" }, args[0].type, path);
      const datum = code.constant("v", datumOrNull(value));
      const recoded = `${code.bind(resultEncoder(to, place, path), "encode")}(${code.bind(decode, "decode")}(${datum}))`;
      const fits = from.kind === to.kind ? fitsAsItIs(datum, args[0].type, type) : undefined;
      return code.fromDatum(type, fits === undefined ? recoded : `${fits} ? ${datum} : ${recoded}`, nullable);
    },
    true,
  ),
];

/** Every decimal of this precision has room for any safe integer. */
const SAFE_DIGITS = 16;

/** A test that spares nearly every decimal and string the way through an object. */
function fitsAsItIs(datum: string, from: DataType, to: DataType): string | undefined {
  if (from.kind === "string" && to.kind === "string") return `${datum}?.isWellFormed()`;
  const isRoomy =
    from.kind === "decimal" && to.kind === "decimal" && from.scale === to.scale && to.precision >= SAFE_DIGITS;
  return isRoomy ? `typeof ${datum} === "number"` : undefined;
}
