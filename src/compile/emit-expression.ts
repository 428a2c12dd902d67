import { encodeUtf8 } from "../columnar/utf8.js";
import { BOOLEAN } from "../core/data-types.js";
import { FiresteelError, internalError, notImplemented } from "../core/errors.js";
import type { Attribute, Check, Expression, Literal } from "../plan/expression.js";
import type { Code } from "./code.js";
import { emitPerEntry } from "./dictionary-memo.js";
import { emitCompare, emitIn } from "./emit-comparison.js";
import { emitCase, emitCoalesce, emitConnective } from "./emit-conditional.js";
import { datumOrNull, nullValue, present, type Value } from "./value.js";

export function emitExpression(code: Code, expression: Exclude<Expression, Attribute>): Value {
  return emitPerEntry(code, expression, () => emitNode(code, expression));
}

function emitNode(code: Code, expression: Exclude<Expression, Attribute>): Value {
  const { type, args, nullable } = expression;
  const datums = (): string => args.map((arg) => datumOrNull(code.evaluate(arg))).join(", ");
  switch (expression.kind) {
    case "Literal":
      return emitLiteral(code, expression);
    case "And":
    case "Or":
      return emitConnective(code, args, expression.kind === "Or");
    case "Not": {
      const { isNull, datum } = code.evaluate(args[0]);
      return { isNull, datum: `!${datum}` };
    }
    case "IsNull":
      return present(code.evaluate(args[0]).isNull);
    case "Coalesce":
      return emitCoalesce(code, expression);
    case "Case":
      return emitCase(code, expression);
    case "Compare":
      return emitCompare(code, expression.operator, args[0].type, code.evaluate(args[0]), code.evaluate(args[1]));
    case "In": {
      const value = code.evaluate(args[0]);
      return code.propagateNull(BOOLEAN, [value], () => emitIn(code, expression, value));
    }
    case "MakeStruct":
      return code.fromDatum(type, `[${datums()}]`, false);
    case "GetField": {
      const struct = code.evaluate(args[0]);
      const read = (): Value => code.fromDatum(type, `${code.hold(struct)}[${expression.index}]`, nullable);
      return code.propagateNull(type, [struct], read);
    }
    case "Check":
      return emitCheck(code, expression);
    case "Cast":
      return code.library.emitCast(code, expression);
    case "Call":
      return code.library.emitCall(code, expression);
    case "Invoke":
      return code.fromDatum(type, `${code.bind(expression.run, "opaque")}(${datums()})`, nullable);
    case "Subquery":
    case "OuterReference":
      throw notImplemented("a subquery, or a column of the query around it, in this place");
    case "AggregateCall":
    case "WindowCall":
    case "Generated":
    case "Lambda":
      throw internalError(`A ${expression.kind} is not a value.`);
  }
}

function emitLiteral(code: Code, { type, value }: Literal): Value {
  if (value === null) return nullValue(type);
  if (typeof value === "boolean") return present(String(value));
  const datum = code.bind(value, "constant");
  if (typeof value === "number") return present(datum, Number.isFinite(value) ? Math.abs(value) : undefined);
  if (type.kind !== "string") return present(datum);
  let array: string | undefined;
  return {
    isNull: "false",
    datum,
    get bytes() {
      array ??= code.bind(encodeUtf8(value as string), "constantBytes");
      return { array, start: "0", end: `${array}.length` };
    },
  };
}

function checkFailure({ code, detail }: Check["error"]): FiresteelError {
  return new FiresteelError(code, detail);
}

function emitCheck(code: Code, { args, test, error }: Check): Value {
  const value = code.evaluate(args[0]);
  const raise = (): string => `throw ${code.bind(checkFailure)}(${code.bind(error, "error")});`;
  if (test === "notNull") {
    if (value.isNull !== "false") code.line(`if (${value.isNull}) ${raise()}`);
    return { ...value, isNull: "false" };
  }
  if (value.magnitude !== undefined) return value;
  code.unlessNull([value], () => code.line(`if (typeof ${value.datum} !== "number") ${raise()}`));
  return { ...value, magnitude: Number.MAX_SAFE_INTEGER };
}
