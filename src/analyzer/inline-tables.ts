import { vectorOf } from "../columnar/builders.js";
import { BIGINT, type DataType, field, isNumeric } from "../core/data-types.js";
import { FiresteelError, notImplemented } from "../core/errors.js";
import { ROW_SHAPE, type Shape } from "../core/shape.js";
import { coerceTo, commonType } from "../functions/coercion.js";
import { newAttribute } from "../plan/build-expression.js";
import { localRelation } from "../plan/build-plan.js";
import type { ParsedTableFunction, ParsedValues } from "../plan/parsed-plan.js";
import { withNames } from "./column-operators.js";
import { constantValue, isConstant } from "./constants.js";
import type { Environment } from "./environment.js";
import { ExpressionResolver } from "./expressions.js";
import { projection } from "./projection.js";
import { type Relation, relationOf } from "./relation.js";
import { ofColumn } from "./resolved.js";
import { EMPTY_SCOPE } from "./scopes.js";

const SPARK_TABLE_FUNCTIONS =
  /^((pos)?explode|inline|variant_explode)(_outer)?$|^(json_tuple|stack|collations|sql_keywords)$/;

export function resolveValues(node: ParsedValues, environment: Environment): Relation {
  const { settings } = environment.context;
  const resolver = new ExpressionResolver(EMPTY_SCOPE, environment);
  const rows = node.rows.map((row) => row.map((cell) => resolver.resolve(cell)));
  const names = node.names ?? rows[0].map((_, i) => `col${i + 1}`);
  const invalid = (reason: string, detail: string): FiresteelError =>
    new FiresteelError(`INVALID_INLINE_TABLE.${reason}`, detail);
  rows.forEach((row, i) => {
    if (row.length !== names.length)
      throw invalid("NUM_COLUMNS_MISMATCH", `Row ${i + 1} of VALUES has ${row.length} columns, not ${names.length}.`);
    const variable = row.find((cell) => !isConstant(cell.expression));
    if (variable)
      throw invalid("CANNOT_EVALUATE_EXPRESSION_IN_INLINE_TABLE", `VALUES takes constants, not ${variable.text()}.`);
  });
  const columns = names.map((name, i) => {
    const cells = rows.map((row) => row[i].expression);
    const types = cells.map((cell) => cell.type);
    const type = commonType(types, settings);
    if (type === undefined || mixesStrings(types))
      throw invalid(
        "INCOMPATIBLE_TYPES_IN_INLINE_TABLE",
        `The values of column ${name} have no type in common. Cast them.`,
      );
    const datums = cells.map((cell) => constantValue(coerceTo(cell, type, settings), settings));
    return {
      field: field(name, type, cells.some((cell) => cell.nullable) || datums.includes(null)),
      vector: vectorOf(type, datums),
    };
  });
  const batch = { length: rows.length, columns: columns.map((column) => column.vector) };
  return relationOf(
    localRelation(
      columns.map((column) => column.field),
      [batch],
    ),
  );
}

/** Unlike a union, an inline table does not convert strings to meet other types. */
function mixesStrings(types: readonly DataType[]): boolean {
  const kinds = new Set(types.map(({ kind }) => kind).filter((kind) => kind !== "void"));
  return kinds.has("string") && kinds.size > 1;
}

export function range(start: number, step: number, count: number, shape: Shape): Relation {
  return relationOf({ kind: "Range", output: [newAttribute(field("id", BIGINT, false))], start, step, count }, shape);
}

export function resolveTableFunction(node: ParsedTableFunction, environment: Environment): Relation {
  if (SPARK_TABLE_FUNCTIONS.test(node.name)) throw notImplemented(`the table function ${node.name}`);
  if (node.name !== "range") {
    throw new FiresteelError("UNRESOLVABLE_TABLE_VALUED_FUNCTION", `There is no table function ${node.name}.`);
  }
  const relation = resolveRangeCall(node, environment);
  if (node.names === undefined) return relation;
  return projection(
    relation.plan,
    withNames([ofColumn(relation.columns[0])], node.names, "NUM_TABLE_VALUE_ALIASES_MISMATCH"),
  );
}

/** `range(end)` or `range(start, end, step, partitions)`, of which the last two are optional. */
function resolveRangeCall({ args }: ParsedTableFunction, environment: Environment): Relation {
  const { settings } = environment.context;
  if (args.length < 1 || args.length > 4) {
    throw new FiresteelError("WRONG_NUM_ARGS.WITHOUT_SUGGESTION", `range takes 1 to 4 arguments, not ${args.length}.`);
  }
  const values = args.map((arg) => {
    const { expression, text } = new ExpressionResolver(EMPTY_SCOPE, environment).resolve(arg);
    if (!isConstant(expression))
      throw new FiresteelError("NON_FOLDABLE_ARGUMENT", `range takes constants, not ${text()}.`);
    const converts = isNumeric(expression.type) || expression.type.kind === "string";
    const value = converts ? constantValue(coerceTo(expression, BIGINT, settings), settings) : null;
    if (value === null) throw new FiresteelError("UNEXPECTED_INPUT_TYPE", `range takes integers, not ${text()}.`);
    if (typeof value !== "number") throw notImplemented("a range beyond 2^53", "Add an offset to a smaller range.");
    return value;
  });
  const [start, end, step = 1] = values.length === 1 ? [0, values[0]] : values;
  if (step === 0) throw new FiresteelError("FAILED_FUNCTION_CALL", "The step of a range cannot be 0.");
  const count = (BigInt(end) - BigInt(start) + BigInt(step - Math.sign(step))) / BigInt(step);
  return range(start, step, Math.max(0, Number(count)), ROW_SHAPE);
}
