import { SourceWriter } from "../../compile/source-writer.js";
import { withPlace } from "../../core/call-site.js";
import type { DataType } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import { type Shape, spreadsIntoColumns } from "../../core/shape.js";
import { decoderFor, isOwnDatum } from "../../encoders/decode.js";
import { type Encoder, encoderFor } from "../../encoders/encode.js";
import { lambdaFailure } from "./failure.js";
import { guarded } from "./operation.js";

/** How a function that was not translated meets the engine. */
export interface Signature {
  readonly place: string;
  readonly inputs: readonly { readonly shape: Shape; readonly type: DataType }[];
  /** A `verdict` is only tested. `items` are what `flatMap` takes from a result. */
  readonly gives: "verdict" | "value" | "items";
  /** The shape of the value, or of each item. */
  readonly shape: Shape;
  /** Whether the first input is `this`. */
  readonly takesThis?: boolean;
}

export type PlainFunction = (...args: never[]) => unknown;

const COLUMN = Symbol.for("firesteel.column");

const pathOf = (shape: Shape): string => (spreadsIntoColumns(shape) ? "" : "value");

/** Encodes what the lambda at `place` gave, and names the lambda if that does not fit. */
export function resultEncoder(shape: Shape, place: string, path = pathOf(shape)): Encoder {
  const encode = encoderFor(shape, path);
  return (value) => {
    try {
      return encode(value);
    } catch (error) {
      throw withPlace(error, place);
    }
  };
}

/** Refuses the results that always come from a mistake, and that would otherwise count as true or be stored. */
function checkResult(result: unknown, place: string): unknown {
  if (typeof result !== "object" || result === null) return result;
  const refuse = (what: string, wayOut: string): never => {
    throw new FiresteelError("FIRESTEEL_INVALID_LAMBDA", `The function at ${place} gave a ${what}. ${wayOut}`);
  };
  if (COLUMN in result) refuse("Column", "Pass the Column itself, without a function around it.");
  if (typeof Reflect.get(result, "then") === "function") {
    Promise.resolve(result).catch(() => undefined);
    refuse("Promise", "For asynchronous work, use mapPartitions.");
  }
  return result;
}

/** As for an array's `flatMap`, a string or anything that cannot be iterated is one item. */
function itemsOfResult(result: unknown): unknown[] {
  if (Array.isArray(result)) return result.flat(0);
  return typeof result === "object" && result !== null && Symbol.iterator in result
    ? [...(result as Iterable<unknown>)]
    : [result];
}

/** Turns any result into its datum. */
function finisher({ place, gives, shape }: Signature): Encoder {
  const encode = resultEncoder(shape, place);
  const itemsOf = (result: unknown): unknown[] => {
    try {
      return itemsOfResult(result);
    } catch (thrown) {
      throw lambdaFailure(place, thrown);
    }
  };
  return (given) => {
    const result = checkResult(given, place);
    if (gives === "verdict") return Boolean(result);
    return gives === "value" ? encode(result) : itemsOf(result).map((item) => encode(item));
  };
}

/** The `typeof` of the results that are their own datums, if there are any. */
function directType({ gives, shape }: Signature): "boolean" | "number" | undefined {
  if (gives === "verdict" || (gives === "value" && shape.kind === "boolean")) return "boolean";
  return gives === "value" && shape.kind === "number" && shape.type.kind === "double" ? "number" : undefined;
}

/** Writes a call of the function on the sources of some datums, and gives the source of its result's datum. */
export function writeCall(
  writer: SourceWriter,
  fn: PlainFunction,
  signature: Signature,
  datums: readonly string[],
): string {
  const args = signature.inputs.map(({ shape, type }, i) => {
    const decode = writer.bind(decoderFor(shape, type, pathOf(shape)), "decode");
    return writer.constant(
      "argument",
      isOwnDatum(shape, type) ? `${datums[i]} ?? ${decode}(null)` : `${decode}(${datums[i]})`,
    );
  });
  const result = guarded(
    writer,
    `${writer.bind(fn, "lambda")}${signature.takesThis ? ".call" : ""}(${args.join(", ")})`,
    signature.place,
  );
  const finished = `${writer.bind(finisher(signature), "encode")}(${result})`;
  const direct = directType(signature);
  return direct === undefined ? finished : `typeof ${result} === "${direct}" ? ${result} : ${finished}`;
}

/** The function as one of datums. */
export function overDatums(fn: PlainFunction, signature: Signature): (...datums: Datum[]) => Datum {
  const writer = new SourceWriter();
  const datums = signature.inputs.map(() => writer.name("datum"));
  writer.block(`return (${datums.join(", ")}) =>`, () =>
    writer.line(`return ${writeCall(writer, fn, signature, datums)};`),
  );
  return writer.compile<undefined, (...datums: Datum[]) => Datum>()(undefined);
}
