import { withPlace } from "../../core/call-site.js";
import { type DataType, DOUBLE, isNumeric } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import type { Settings } from "../../core/settings.js";
import type { Shape } from "../../core/shape.js";
import { bindValue } from "../../encoders/bind.js";
import { structEncoder } from "../../encoders/encode-by-type.js";
import { objectOfDatum } from "../../encoders/held-objects.js";
import { shapeOfType } from "../../encoders/shape-types.js";
import { resolveCast } from "../../functions/cast/resolve-cast.js";
import { sessionMode } from "../../functions/coercion.js";
import { capturedOf } from "../../lambda/captured.js";
import type { Linker } from "../../lambda/linker.js";
import { lowerValue } from "../../lambda/lower.js";
import type { Lowered } from "../../lambda/lowered.js";
import { isScalar } from "../../lambda/translate/shapes.js";
import { ifElse, isNull, literal, or } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { ExpressionIds } from "../../plan/expression-ids.js";
import { memoized } from "../../plan/expression-tree.js";
import type { Udf } from "../../plan/typed-plan.js";
import type { Resolved } from "../resolved.js";
import { batchCall } from "./batch-udfs.js";

/** An argument as its parameter's type has it. A single value of another kind is cast, as for a built-in. */
function argumentFor(value: Expression, wanted: Shape | undefined, position: number, settings: Settings): Lowered {
  const natural = shapeOfType(value.type, value.nullable);
  if (wanted === undefined || wanted.kind === "any") return { shape: natural, expression: value };
  const fits = !isScalar(wanted) || wanted.kind === natural.kind || (wanted.kind === "number" && isNumeric(value.type));
  const cast = fits || !isScalar(wanted) ? value : resolveCast(value, wanted.type, sessionMode(settings));
  return { shape: wanted, expression: bindValue({ ...wanted, missing: "null" }, cast, `argument ${position + 1}`) };
}

function converted({ shape, expression }: Lowered, type: DataType | undefined, udf: Udf, linker: Linker): Expression {
  const place = linker.placeOf(udf.user);
  if (shape.kind !== "any") {
    // A number is a DOUBLE in whichever tier the function runs.
    const wanted = type ?? (shape.kind === "number" ? DOUBLE : undefined);
    return wanted === undefined ? expression : resolveCast(expression, wanted, "ansi");
  }
  if (type === undefined) {
    const detail = `The result of the function at ${place} has no known SQL type. Give one, as in udf(fn, "double").`;
    throw new FiresteelError("FIRESTEEL_NO_SCHEMA", detail);
  }
  const encode = structEncoder({ fields: [{ name: udf.name, type, nullable: true }] }, "");
  const run = (result: Datum): Datum => {
    try {
      return (encode([objectOfDatum(result)]) as Datum[])[0];
    } catch (error) {
      throw withPlace(error, place);
    }
  };
  return { kind: "Invoke", type, nullable: true, args: [expression], label: "encode", run };
}

function scalarCall(udf: Udf, values: readonly Expression[], linker: Linker): Expression {
  const captured = capturedOf(udf.user.fn);
  const most =
    captured === undefined || captured.tree.rest !== undefined ? values.length : captured.tree.parameters.length;
  if (values.length > most || (captured !== undefined && values.length < requiredCount(udf))) {
    throw new FiresteelError(
      "WRONG_NUM_ARGS.WITHOUT_SUGGESTION",
      `\`${udf.name}\` takes ${most} arguments, and is given ${values.length}.`,
    );
  }
  const declared = captured?.parameters() ?? [];
  const args = values.map((value, i) =>
    argumentFor(value, udf.parameterShapes?.[i] ?? declared[i]?.shape, i, linker.settings),
  );
  const result = converted(lowerValue(linker, udf.user, args), udf.returnType, udf, linker);
  const refused = args.filter(({ shape, expression }) => shape.missing === "never" && expression.nullable);
  return refused.length === 0
    ? result
    : ifElse(or(refused.map(({ expression }) => isNull(expression))), literal(null, result.type), result);
}

/** The parameters before the first that has a default or may be undefined. */
function requiredCount({ user: { fn } }: Udf): number {
  const optional =
    capturedOf(fn)
      ?.parameters()
      .findIndex(({ shape }) => shape !== undefined && shape.missing !== "never") ?? -1;
  return optional < 0 ? fn.length : Math.min(optional, fn.length);
}

/** The calls of one analysis. Two with the same arguments are one expression, so that GROUP BY can match them. */
const calls = new WeakMap<Linker, { ids: ExpressionIds; byUdf: Map<Udf, Map<string, Expression>> }>();

/** A column keeps its id above an outer join, where a call that was made for it below would miss its NULLs. */
const nullableParts: (expression: Expression) => number = memoized(({ nullable, args }) =>
  args.reduce((count, arg) => count + nullableParts(arg), Number(nullable)),
);

/** As in Spark, a NULL for a parameter that cannot be missing makes the result NULL. */
export function resolveUdfCall(udf: Udf, args: readonly Resolved[], linker: Linker): Resolved {
  const { ids, byUdf } = calls.get(linker) ?? {
    ids: new ExpressionIds(),
    byUdf: new Map<Udf, Map<string, Expression>>(),
  };
  calls.set(linker, { ids, byUdf });
  const known = byUdf.get(udf) ?? new Map<string, Expression>();
  const values = args.map(({ expression }) => expression);
  const key = values.map((value) => `${ids.of(value)} ${nullableParts(value)}`).join();
  const expression = known.get(key) ?? (udf.takesVectors ? batchCall : scalarCall)(udf, values, linker);
  byUdf.set(udf, known.set(key, expression));
  return {
    expression,
    text: () => `${udf.name}(${args.map((arg) => arg.text()).join(", ")})`,
    aggregates: args.some((arg) => arg.aggregates),
  };
}
