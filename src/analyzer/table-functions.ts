import { vectorOf } from "../columnar/builders.js";
import { BIGINT, BOOLEAN, field, isNumeric, STRING } from "../core/data-types.js";
import { FiresteelError, notImplemented } from "../core/errors.js";
import { ROW_SHAPE } from "../core/shape.js";
import { MAX_SAFE, toWide, type Wide } from "../core/wide.js";
import { coerceTo } from "../functions/coercion.js";
import { isGenerator } from "../functions/generators/index.js";
import { wrongArgumentCount } from "../functions/mismatch.js";
import { resolveCall } from "../functions/registry.js";
import { literal, named } from "../plan/build-expression.js";
import { localRelation, oneRow, project } from "../plan/build-plan.js";
import type { ParsedTableFunction } from "../plan/parsed-plan.js";
import { SQL_KEYWORDS } from "../sql/keywords.js";
import { withNames } from "./column-operators.js";
import { constantValue, isConstant } from "./constants.js";
import type { Environment } from "./environment.js";
import { ExpressionResolver } from "./expressions.js";
import { generatorTable } from "./generators.js";
import { range } from "./inline-tables.js";
import { projection } from "./projection.js";
import { type Relation, relationOf } from "./relation.js";
import { ofColumn } from "./resolved.js";
import { EMPTY_SCOPE } from "./scopes.js";

export function resolveTableFunction(node: ParsedTableFunction, environment: Environment): Relation {
  const table = tableOf(node, environment);
  if (node.names === undefined) return table;
  const columns = table.columns.map((column) => ofColumn(column));
  return projection(table.plan, withNames(columns, node.names, "NUM_TABLE_VALUE_ALIASES_MISMATCH"));
}

function tableOf(node: ParsedTableFunction, environment: Environment): Relation {
  const { name, args } = node;
  if (name === "range") return rangeTable(node, environment);
  if (name === "sql_keywords") return keywordTable(node);
  if (isGenerator(name)) {
    const input = relationOf(oneRow());
    return projection(input.plan, generatorTable({ kind: "Call", name, args }, input, environment));
  }
  if (/^(variant_explode(_outer)?|collations)$/.test(name)) throw notImplemented(`the table function ${name}`);
  throw new FiresteelError("UNRESOLVABLE_TABLE_VALUED_FUNCTION", `There is no table function ${name}.`);
}

function keywordTable({ name, args }: ParsedTableFunction): Relation {
  if (args.length > 0) throw wrongArgumentCount(name, "0", args.length);
  const { length } = SQL_KEYWORDS;
  const columns = [vectorOf(STRING, SQL_KEYWORDS), vectorOf(BOOLEAN, Array(length).fill(false))];
  const schema = [field("keyword", STRING, false), field("reserved", BOOLEAN, false)];
  return relationOf(localRelation(schema, [{ length, columns }]));
}

/** `range(end)` or `range(start, end, step, partitions)`, of which the last two are optional. */
function rangeTable({ name, args }: ParsedTableFunction, environment: Environment): Relation {
  const { settings } = environment.context;
  if (args.length < 1 || args.length > 4) throw wrongArgumentCount(name, "1 to 4", args.length);
  const values = args.map((arg) => {
    const { expression, text } = new ExpressionResolver(EMPTY_SCOPE, environment).resolve(arg);
    if (!isConstant(expression))
      throw new FiresteelError("NON_FOLDABLE_ARGUMENT", `range takes constants, not ${text()}.`);
    const converts = isNumeric(expression.type) || expression.type.kind === "string";
    const value = converts ? constantValue(coerceTo(expression, BIGINT, settings), settings) : null;
    if (value === null) throw new FiresteelError("UNEXPECTED_INPUT_TYPE", `range takes integers, not ${text()}.`);
    return BigInt(value as Wide);
  });
  const [start, end, step = 1n, partitions = 1n] = values.length === 1 ? [0n, values[0]] : values;
  if (step === 0n) throw new FiresteelError("FAILED_FUNCTION_CALL", "The step of a range cannot be 0.");
  if (partitions < 1n) throw new FiresteelError("FAILED_FUNCTION_CALL", "A range needs at least one partition.");
  const count = Math.max(0, Number((end - start + step - (step < 0n ? -1n : 1n)) / step));
  if (count > MAX_SAFE) throw notImplemented("a range of more than 2^53 rows");
  if ([start, end, step].every((value) => typeof toWide(value) === "number")) {
    return range(Number(start), Number(step), count, ROW_SHAPE);
  }
  // The product may wrap around, but then the sum wraps back.
  const wrapping = { ...settings, ansi: false };
  const { plan } = range(0, 1, count, ROW_SHAPE);
  const offset = resolveCall("*", [plan.output[0], literal(toWide(step), BIGINT)], wrapping);
  return relationOf(project(plan, [named("id", resolveCall("+", [literal(toWide(start), BIGINT), offset], wrapping))]));
}
