import { isDeepStrictEqual } from "node:util";
import { containsKind, OBJECT, sameType } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import { type Shape, spreadsIntoColumns } from "../../core/shape.js";
import { decoderFor } from "../../encoders/decode.js";
import { encoderFor } from "../../encoders/encode.js";
import { datumOfObject, objectOfDatum } from "../../encoders/held-objects.js";
import { typeOfShape } from "../../encoders/shape-types.js";
import type { Linker } from "../../lambda/linker.js";
import type { Lowered } from "../../lambda/lowered.js";
import { ANY_SHAPE } from "../../lambda/plain-tiers.js";
import { resultOf, symbolicOf } from "../../lambda/results.js";
import { translate, withoutTree } from "../../lambda/translate/functions.js";
import { unifyOrFall } from "../../lambda/translate/shape-of.js";
import { withoutClasses } from "../../lambda/translate/shapes.js";
import { orFall, Untranslatable } from "../../lambda/untranslatable.js";
import type { Expression } from "../../plan/expression.js";

/** The value as the JavaScript object that it decodes to. */
export function asObject({ shape, expression }: Lowered): Lowered {
  if (shape.kind === "any") return { shape: ANY_SHAPE, expression };
  const decode = decoderFor(shape, expression.type, "");
  const run = (datum: Datum): Datum => datumOfObject(decode(datum));
  return {
    shape: ANY_SHAPE,
    expression: { kind: "Invoke", type: OBJECT, nullable: true, args: [expression], label: "as an object", run },
  };
}

/**
 * Values of one TypeScript type in one shape and column type. They may come with their fields in other orders, or in
 * other columns: a number may be an INT on one side and a DOUBLE on the other. Instances of different classes become
 * plain objects.
 */
export function inOneShape(linker: Linker, values: readonly Lowered[]): readonly Lowered[] {
  const [first] = values;
  const isAlike = ({ shape, expression }: Lowered): boolean =>
    sameType(expression.type, first.expression.type) && isDeepStrictEqual(shape, first.shape);
  if (values.every(isAlike)) return values;
  if (values.some(({ expression }) => containsKind(expression.type, "object"))) return values.map(asObject);
  const columns = values.map(symbolicOf);
  const converted = (shapes: readonly Shape[]): Lowered[] | Untranslatable =>
    orFall(() => {
      const inferred = shapes.reduce((a, b) => unifyOrFall(a, b, false));
      return translate(withoutTree("a union"), linker.snapshot, linker.settings, (m) =>
        columns.map((value) => resultOf(m, value, { inferred })),
      );
    });
  const exact = converted(columns.map(({ shape }) => shape));
  const result = exact instanceof Untranslatable ? converted(columns.map(({ shape }) => withoutClasses(shape))) : exact;
  if (!(result instanceof Untranslatable)) return result;
  throw new FiresteelError(
    "INCOMPATIBLE_COLUMN_TYPE",
    `The two sides do not have one type: ${result.reason.replace(/^it has/, "they have")}.`,
  );
}

/** The reverse of `asObject`. */
export function encodedAs(object: Expression, shape: Shape): Lowered {
  const encode = encoderFor(shape, spreadsIntoColumns(shape) ? "" : "value");
  const run = (datum: Datum): Datum => encode(objectOfDatum(datum));
  const nullable = shape.missing !== "never";
  return {
    shape,
    expression: { kind: "Invoke", type: typeOfShape(shape), nullable, args: [object], label: "encode", run },
  };
}
