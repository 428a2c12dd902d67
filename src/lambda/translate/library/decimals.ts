import {
  BIGINT,
  type DecimalType,
  DOUBLE,
  decimalType,
  isIntegral,
  MAX_PRECISION,
  sameType,
} from "../../../core/data-types.js";
import { Decimal } from "../../../core/decimal.js";
import type { ScalarShape } from "../../../core/shape.js";
import { powerOfTen, type Wide } from "../../../core/wide.js";
import { wholeDigits } from "../../../functions/arithmetic/decimal-types.js";
import { compare, literal, mirrored } from "../../../plan/build-expression.js";
import type { Expression } from "../../../plan/expression.js";
import { fall } from "../../untranslatable.js";
import { doubt, isDoubtful, jsCall, jsColumn, widen } from "../calls.js";
import { flag } from "../choose.js";
import type { Machine } from "../machine.js";
import { computed, plainDataOf } from "../parts.js";
import { literalOf } from "../scalars.js";
import { INTEGER, NUMBER, scalar } from "../shapes.js";
import { type Column, column, constant, isColumnOf, type Symbolic, UNDEFINED } from "../symbolic.js";
import { compareByOrder, type Relation } from "../thresholds.js";
import { type Handler, type Handlers, known, of, unsupported } from "./handler.js";
import { callOnContents } from "./standard.js";

// A column has one scale, so a Decimal is translated where its scale does not depend on the row.

type Exact = Column<ScalarShape & { readonly type: DecimalType }>;

/** The digits that an integer column may have. */
const INTEGER_DIGITS = 19;

function shapeFor(m: Machine, whole: number, scale: number): Exact["shape"] {
  if (scale > MAX_PRECISION)
    fall(`${m.quote} has more than ${MAX_PRECISION} digits after the point`, "Round it sooner.");
  return scalar("decimal", decimalType(Math.min(Math.max(whole + scale, 1), MAX_PRECISION), scale)) as Exact["shape"];
}

/** A result with up to `whole` digits before the point. */
function sized(m: Machine, whole: number, scale: number, make: (shape: Exact["shape"]) => Symbolic): Symbolic {
  const result = make(shapeFor(m, whole, scale));
  return result.kind === "column" && whole + scale > MAX_PRECISION ? doubt(result) : result;
}

/** `Decimal.from(content)`. */
function exactOf(m: Machine, content: Symbolic): Symbolic {
  if (isColumnOf(content, "decimal")) return content;
  const data = plainDataOf(m, content);
  if (data !== undefined) return computed(m, () => Decimal.from(data.value as string));
  if (
    !isColumnOf(content, "number", "bigint") ||
    !isIntegral(content.expression.type) ||
    isDoubtful(content.expression)
  ) {
    fall(
      `${m.quote} makes a Decimal whose scale depends on the row`,
      "Declare the field as decimal(precision, scale).",
    );
  }
  return jsColumn("let", [content.expression], shapeFor(m, INTEGER_DIGITS, 0));
}

const exactColumn = (value: Symbolic): Exact => (value.kind === "constant" ? literalOf(value.value) : value) as Exact;

/** A method of a receiver and `count` more Decimals, whose other arguments are known at plan time. */
function method(
  name: string,
  count: number,
  use: (m: Machine, operands: Exact[], rest: readonly Symbolic[]) => Symbolic,
): Handler {
  return (m, receiver, args) => {
    const [others, rest] = [Array.from({ length: count }, (_, i) => args[i] ?? UNDEFINED), args.slice(count)];
    const converted = others.map((other) => m.contents(other, (content) => exactOf(m, content)));
    return m.allContents([receiver, ...converted], (operands) => {
      if (operands.some((operand) => operand.kind !== "constant")) return use(m, operands.map(exactColumn), rest);
      const [self, ...values] = [...operands, ...rest].map((operand) => known(m, operand));
      return computed(m, () => Reflect.apply(Reflect.get(Decimal.prototype, name), self, values));
    });
  };
}

function atScale(m: Machine, { shape, expression }: Exact, scale: number): Expression {
  if (shape.type.scale === scale) return expression;
  const factor = literal(powerOfTen(scale - shape.type.scale), BIGINT);
  return jsCall("bigint.multiply", [expression, factor], shapeFor(m, wholeDigits(shape.type), scale).type);
}

function additive(name: "add" | "subtract"): (m: Machine, operands: Exact[]) => Symbolic {
  return (m, operands) => {
    const types = operands.map(({ shape }) => shape.type);
    const scale = Math.max(...types.map((type) => type.scale));
    const args = operands.map((operand) => atScale(m, operand, scale));
    return sized(m, Math.max(...types.map(wholeDigits)) + 1, scale, (shape) => jsColumn(`bigint.${name}`, args, shape));
  };
}

function times(m: Machine, operands: Exact[]): Symbolic {
  const [a, b] = operands.map(({ shape }) => shape.type);
  const args = operands.map(({ expression }) => expression);
  return sized(m, wholeDigits(a) + wholeDigits(b), a.scale + b.scale, (shape) =>
    jsColumn("bigint.multiply", args, shape),
  );
}

function signOfDifference(m: Machine, operands: Exact[]): Column {
  return jsColumn("bigint.sign", [(additive("subtract")(m, operands) as Column).expression], INTEGER);
}

/** Where it can be, this is SQL's comparison of the bare columns, which a scan can use and a join can hash. */
function related(m: Machine, relation: Relation, [a, b]: Exact[]): Expression {
  const [x, y] = [a.expression, b.expression];
  if (x.kind === "Literal" && y.kind !== "Literal") return related(m, mirrored(relation) as Relation, [b, a]);
  const decimalOf = (datum: Wide, { shape }: Exact): Decimal => new Decimal(BigInt(datum), shape.type.scale);
  const isPlain = [a, b].every(
    ({ shape, expression }) => sameType(shape.type, expression.type) && !isDoubtful(expression),
  );
  if (isPlain && y.kind === "Literal" && y.value !== null) {
    const other = decimalOf(y.value as Wide, b);
    return compareByOrder(relation, x, (datum) => decimalOf(datum, a).compareTo(other));
  }
  const scale = Math.max(a.shape.type.scale, b.shape.type.scale);
  const precision = Math.max(wholeDigits(a.shape.type), wholeDigits(b.shape.type)) + scale;
  if (isPlain && precision <= MAX_PRECISION) {
    const type = decimalType(precision, scale);
    return compare(relation, widen(x, type), widen(y, type));
  }
  return compare(relation, signOfDifference(m, [a, b]).expression, literal(0, INTEGER.type));
}

const comparison = (name: string, relation: Relation): Handler =>
  method(name, 1, (m, operands) => flag(related(m, relation, operands)));

function scaleArgument(m: Machine, value: Symbolic): number {
  const scale = known(m, value);
  return typeof scale === "number" && Number.isInteger(scale) && scale >= 0 ? scale : unsupported(m);
}

function asItIs(m: Machine, name: string, args: readonly Symbolic[], whole: number, scale: number): Symbolic {
  return sized(m, whole, scale, (shape) => callOnContents(m, `Decimal.prototype.${name}`, args, { shape }));
}

const sameSize = (name: string): Handler =>
  method(name, 0, (m, [value]) => asItIs(m, name, [value], wholeDigits(value.shape.type), value.shape.type.scale));

export const decimalHandlers: Handlers = {
  "Decimal.from": (m, _, [value = UNDEFINED]) => m.contents(value, (content) => exactOf(m, content)),
  ...of("Decimal.prototype", {
    plus: method("plus", 1, additive("add")),
    minus: method("minus", 1, additive("subtract")),
    times: method("times", 1, times),
    negated: sameSize("negated"),
    abs: sameSize("abs"),
    round: method("round", 0, (m, [value], [given = UNDEFINED]) => {
      const scale = scaleArgument(m, known(m, given) === undefined ? constant(0) : given);
      return asItIs(m, "round", [value, constant(scale)], wholeDigits(value.shape.type) + 1, scale);
    }),
    dividedBy: method("dividedBy", 1, (m, [a, b], [scale = UNDEFINED]) =>
      asItIs(
        m,
        "dividedBy",
        [a, b, scale],
        wholeDigits(a.shape.type) + b.shape.type.scale + 1,
        scaleArgument(m, scale),
      ),
    ),
    compareTo: method("compareTo", 1, signOfDifference),
    equals: comparison("equals", "="),
    lt: comparison("lt", "<"),
    leq: comparison("leq", "<="),
    gt: comparison("gt", ">"),
    geq: comparison("geq", ">="),
    toNumber: method("toNumber", 0, (_, [{ expression }]) => column(NUMBER, widen(expression, DOUBLE))),
  }),
};
