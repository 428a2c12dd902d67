import { withPlace } from "../../core/call-site.js";
import type { DataType } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import { type Shape, spreadsIntoColumns } from "../../core/shape.js";
import { decoderFor } from "../../encoders/decode.js";
import { type Encoder, encoderFor } from "../../encoders/encode.js";
import { lambdaFailure } from "./failure.js";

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
export function itemsOfResult(result: unknown): unknown[] {
  if (Array.isArray(result)) return result.flat(0);
  return typeof result === "object" && result !== null && Symbol.iterator in result
    ? [...(result as Iterable<unknown>)]
    : [result];
}

/** The function as one of datums. */
export function overDatums(
  fn: PlainFunction,
  { place, inputs, gives, shape, takesThis }: Signature,
): (...datums: Datum[]) => Datum {
  const decoders = inputs.map((input) => decoderFor(input.shape, input.type, pathOf(input.shape)));
  const encode = resultEncoder(shape, place);
  const call = (takesThis ? Function.prototype.call.bind(fn) : fn) as (...args: unknown[]) => unknown;
  const guarded = <A, R>(work: (argument: A) => R, argument: A): R => {
    try {
      return work(argument);
    } catch (thrown) {
      throw lambdaFailure(place, thrown);
    }
  };
  const finish = (given: unknown): Datum => {
    const result = checkResult(given, place);
    if (gives === "verdict") return Boolean(result);
    return gives === "value" ? encode(result) : guarded(itemsOfResult, result).map((item) => encode(item));
  };
  const [decode] = decoders;
  if (decoders.length === 1) return (datum) => finish(guarded(call, decode(datum)));
  const spread = (args: unknown[]): unknown => call(...args);
  return (...datums) =>
    finish(
      guarded(
        spread,
        datums.map((datum, i) => decoders[i](datum)),
      ),
    );
}
