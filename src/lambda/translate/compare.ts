import { DOUBLE, isIntegral, STRING, sameType } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { coalesce, compare, FALSE, mirrored } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { isExactWidening } from "../../plan/expression-properties.js";
import { fall } from "../untranslatable.js";
import { isDoubtful, isJsCall, jsCall, widen } from "./calls.js";
import { flag } from "./choose.js";
import { inheritedText, testOf, textExpression, toNumber } from "./coerce.js";
import { allOf, negate, truth } from "./logic.js";
import type { Machine } from "./machine.js";
import { columnOf } from "./materialize.js";
import { isNaNTest, narrowest, outgrowsDouble } from "./numbers.js";
import { isPrimitive, prototypeOf, typeOf } from "./parts.js";
import { type Column, constant, isColumnOf, isMissing, type Symbolic } from "./symbolic.js";
import { compareAsJavaScript, compareWithDateText, compareWithNumber, type Relation } from "./thresholds.js";

/** `strict` is `===`, and `sameValueZero` is what `includes` and `Map` use, for which NaN equals itself. */
export type Equality = "strict" | "loose" | "sameValueZero";

const NO = (): Symbolic => constant(false);

export function equals(m: Machine, equality: Equality, left: Symbolic, right: Symbolic): Expression {
  const nullSafe = nullSafeEquals(m, equality, left, right);
  if (nullSafe !== undefined) return nullSafe;
  const withRight = (a: Symbolic): Symbolic => m.alternatives(right, (b) => flag(leavesEqual(m, equality, a, b)), NO);
  return testOf(m, m.alternatives(left, withRight, NO));
}

/** Two columns with the same missing value are compared by `<=>`, which a join can hash. */
function nullSafeEquals(m: Machine, equality: Equality, a: Symbolic, b: Symbolic): Expression | undefined {
  const kinds = ["boolean", "number", "bigint", "string", "dateText"] as const;
  if (!isColumnOf(a, ...kinds) || !isColumnOf(b, a.shape.kind) || [a, b].some(({ shape }) => shape.missing === "never"))
    return undefined;
  if (equality !== "loose" && a.shape.missing !== b.shape.missing) return undefined;
  if ([a, b].some(({ expression }) => expression.type.kind === "void" || isDoubtful(expression))) return undefined;
  const [x, y] = isColumnOf(a, "number", "bigint") ? inCommonType(m, a, b) : [a.expression, b.expression];
  const isNotANumber = equality === "sameValueZero" ? FALSE : isNaNTest(x);
  return allOf(compare("<=>", x, y), negate(isNotANumber.nullable ? coalesce([isNotANumber, FALSE]) : isNotANumber));
}

function leavesEqual(m: Machine, equality: Equality, a: Symbolic, b: Symbolic): Expression {
  if (isMissing(a) || isMissing(b))
    return truth(isMissing(a) && isMissing(b) && (equality === "loose" || a.value === b.value));
  if (!isPrimitive(a) && !isPrimitive(b)) return truth(isSameObject(m, a, b));
  if (typeOf(a) !== typeOf(b)) {
    if (equality !== "loose") return FALSE;
    if (
      !isPrimitive(a) ||
      !isPrimitive(b) ||
      ([a, b].some((side) => typeOf(side) === "bigint") && [a, b].some((side) => typeOf(side) === "string"))
    ) {
      fall(`${m.quote} compares values of different types with ==`, "Use ===.");
    }
    return compareNumeric(m, "=", a, b);
  }
  if (a.kind === "constant" && b.kind === "constant") {
    return truth(equality === "sameValueZero" ? [a.value].includes(b.value) : a.value === b.value);
  }
  if (typeOf(a) === "string") return compareTexts(m, "=", a, b);
  if (typeOf(a) === "boolean") return booleansEqual(m, a, b);
  if (equality !== "sameValueZero" || typeOf(a) === "bigint") return compareNumeric(m, "=", a, b);
  return compare("=", ...inCommonType(m, columnOf(m, a), columnOf(m, b)));
}

function booleansEqual(m: Machine, a: Symbolic, b: Symbolic): Expression {
  if (a.kind === "constant") return booleansEqual(m, b, a);
  if (b.kind !== "constant") return compare("=", testOf(m, a), testOf(m, b));
  return b.value ? testOf(m, a) : negate(testOf(m, a));
}

function isSameObject(m: Machine, a: Symbolic, b: Symbolic): boolean {
  if (a.kind === "column" || b.kind === "column") {
    const isDate = isColumnOf(a, "date") || isColumnOf(b, "date");
    const wayOut = isDate ? "Compare their getTime()." : "Compare their fields, or use equals().";
    throw new FiresteelError(
      "FIRESTEEL_IDENTITY_COMPARISON",
      `${m.quote} at ${m.place} compares two ${isDate ? "Dates" : "objects"} by identity, which the values in a row do not have. ${wayOut}`,
    );
  }
  if (a.kind === "reference" && b.kind === "reference") return a.cell === b.cell;
  if ([a, b].some((side) => side.kind === "reference" && side.cell.isSealed))
    fall(`${m.quote} compares an object with what may be a copy of it`);
  return a.kind === "constant" && b.kind === "constant" ? a.value === b.value : a === b;
}

const isInheritedText = (side: Symbolic): boolean =>
  side.kind === "column" && isJsCall(side.expression, "inheritedText");

/** `<`, `<=`, `>` or `>=`. */
export function relate(m: Machine, relation: Relation, left: Symbolic, right: Symbolic): Expression {
  const result = m.allContents(
    [left, right],
    ([a, b]) => {
      if ([a, b].some((side) => !isMissing(side) && prototypeOf(side) === Array.prototype))
        fall(`${m.quote} compares an array`);
      const types = [typeOf(a), typeOf(b)];
      if (types.includes("string") && types.includes("bigint") && [a, b].some(isInheritedText)) return NO();
      if (types.includes("string") && types.includes("bigint")) fall(`${m.quote} compares a string with a bigint`);
      if (!types.every((type) => type === "string")) return flag(compareNumeric(m, relation, a, b));
      return flag(compareTexts(m, relation, a, b));
    },
    inheritedText,
  );
  return testOf(m, result);
}

function holds<T>(relation: Relation, a: T, b: T): Expression {
  return truth({ "=": a <= b && a >= b, "<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b }[relation]);
}

const flipped = (relation: Relation): Relation => mirrored(relation) as Relation;

/** Below this, the order of code units is that of code points, which is SQL's. */
const SURROGATE_OR_ABOVE = /[\ud800-\uffff]/;

function compareTexts(m: Machine, relation: Relation, a: Symbolic, b: Symbolic): Expression {
  if (a.kind === "constant")
    return b.kind === "constant" ? holds(relation, a.value, b.value) : compareTexts(m, flipped(relation), b, a);
  const text = b.kind === "constant" ? (b.value as string) : undefined;
  if (isColumnOf(a, "dateText")) {
    if (relation === "=" && isColumnOf(b, "dateText")) return compare("=", a.expression, b.expression);
    const onDays = text === undefined ? undefined : compareWithDateText(relation, a.expression, text);
    if (onDays !== undefined) return onDays;
  }
  const [x, y] = [textExpression(m, a), textExpression(m, b)];
  // A join stores the sides of an equality as its keys, where half a surrogate pair would be lost.
  if (relation === "=" && text === undefined && (isDoubtful(x) || isDoubtful(y))) {
    return compare("=", jsCall("escaped", [x], STRING), jsCall("escaped", [y], STRING));
  }
  const agreesWithSql = relation === "=" || (text !== undefined && !SURROGATE_OR_ABOVE.test(text));
  return agreesWithSql ? compare(relation, x, y) : compareAsJavaScript(relation, x, y);
}

function compareNumeric(m: Machine, relation: Relation, left: Symbolic, right: Symbolic): Expression {
  const [a, b] = [left, right].map((side) => (typeOf(side) === "bigint" ? side : toNumber(m, side)));
  if (a.kind === "constant")
    return b.kind === "constant" ? holds(relation, a.value, b.value) : compareNumeric(m, flipped(relation), b, a);
  const first = columnOf(m, a);
  if (b.kind === "constant") return compareWithNumber(m, relation, first.expression, b.value as number | bigint);
  const second = columnOf(m, b);
  const isExact = [first, second].every(({ expression }) => isIntegral(narrowest(m, expression).type));
  if (typeOf(a) !== typeOf(b) && !isExact) {
    const operand = ({ shape, expression }: Column): Expression =>
      shape.kind === "bigint" ? expression : widen(expression, DOUBLE);
    return compareAsJavaScript(relation, operand(first), operand(second));
  }
  const [x, y] = inCommonType(m, first, second);
  // A join stores the sides of an equality as its keys, where digits beyond the column's would be lost.
  if (relation === "=" && (isDoubtful(x) || isDoubtful(y)))
    return allOf(compare("=", jsCall("text", [x], STRING), jsCall("text", [y], STRING)), negate(isNaNTest(x)));
  // In SQL, NaN equals itself and is above every number, so only the greater side can be wrong.
  return allOf(compare(relation, x, y), negate(isNaNTest(relation.startsWith("<") ? y : x)));
}

/** Two numbers or bigints in one type, in which they compare as they do in JavaScript, NaN aside. */
function inCommonType(m: Machine, a: Column, b: Column): [Expression, Expression] {
  const [x, y] = [narrowest(m, a.expression), narrowest(m, b.expression)];
  if ([x, y].every((time) => isJsCall(time, "getTime") && time.args[0].type.kind === "date"))
    return [x.args[0], y.args[0]];
  if (sameType(x.type, y.type) && !outgrowsDouble(x.type)) return [x, y];
  const type = isIntegral(x.type) && isIntegral(y.type) ? (isExactWidening(x.type, y.type) ? y.type : x.type) : DOUBLE;
  return [widen(x, type), widen(y, type)];
}
