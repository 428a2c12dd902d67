import { vectorOf } from "../columnar/builders.js";
import { BIGINT, type DataType, field } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import type { Shape } from "../core/shape.js";
import { coerceTo, commonType } from "../functions/coercion.js";
import { newAttribute } from "../plan/build-expression.js";
import { localRelation } from "../plan/build-plan.js";
import { hasSubquery } from "../plan/expression-properties.js";
import type { ParsedValues } from "../plan/parsed-plan.js";
import { constantValue, isConstant } from "./constants.js";
import type { Environment } from "./environment.js";
import { ExpressionResolver } from "./expressions.js";
import { type Relation, relationOf } from "./relation.js";
import { EMPTY_SCOPE } from "./scopes.js";
import { UNSUPPORTED_SUBQUERY } from "./subqueries/restrictions.js";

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
    if (row.some((cell) => hasSubquery(cell.expression))) {
      throw new FiresteelError(
        `${UNSUPPORTED_SUBQUERY}.SCALAR_SUBQUERY_IN_VALUES`,
        "VALUES cannot hold a subquery. Use SELECT.",
      );
    }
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
