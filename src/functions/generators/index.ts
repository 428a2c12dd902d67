import { INT, type StructType, sameType, typeSql, VOID } from "../../core/data-types.js";
import { getField, literal, makeStruct } from "../../plan/build-expression.js";
import type { Expression, Literal } from "../../plan/expression.js";
import { generated } from "../../plan/generators.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { mismatch, unexpectedType } from "../mismatch.js";
import { ANY, constant, repeated } from "../parameters.js";
import { jsonTuple } from "./json-tuple.js";

/** A struct's fields by name, as the columns of a generator. */
function fieldsOf(struct: Expression): [string, Expression][] {
  return (struct.type as StructType).fields.map(({ name }, i) => [name, getField(struct, i)]);
}

function columns(entries: readonly [string, Expression][]): Expression {
  return makeStruct(
    entries.map(([name]) => name),
    entries.map(([, column]) => column),
  );
}

const OUTER_NOTE = "but gives one row of NULLs where that gives no row.";

function exploder(plain: "explode" | "posexplode", outer: boolean): SqlFunction {
  const withPosition = plain === "posexplode";
  const name = outer ? `${plain}_outer` : plain;
  const summary = withPosition
    ? "Like `explode`, with the position from 0 in a first column, `pos`."
    : "A row for each element of an array, in a column `col`, or for each entry of a map, in `key` and `value`.";
  return defineFunction({
    name,
    summary: outer ? `Like \`${plain}\`, ${OUTER_NOTE}` : summary,
    parameters: { collection: ANY },
    takesNames: true,
    rewrite: ([collection]) => {
      const { type } = collection;
      if (type.kind !== "array" && type.kind !== "map") throw unexpectedType(name, 0, "ARRAY or MAP", type);
      const { element, position } = generated(collection, { outer, withPosition });
      const values = type.kind === "map" ? fieldsOf(element) : [["col", element] as [string, Expression]];
      return columns(withPosition ? [["pos", position], ...values] : values);
    },
    examples: [[`col FROM ${name}(array(${outer ? "" : 7}))`, outer ? "NULL" : "7"]],
  });
}

function inliner(outer: boolean): SqlFunction {
  const name = outer ? "inline_outer" : "inline";
  return defineFunction({
    name,
    summary: outer
      ? `Like \`inline\`, ${OUTER_NOTE}`
      : "A row for each struct of an array, with a column for each field.",
    parameters: { input: ANY },
    takesNames: true,
    rewrite: ([input]) => {
      const { type } = input;
      if (type.kind !== "array" || type.element.kind !== "struct")
        throw unexpectedType(name, 0, "an ARRAY of STRUCTs", type);
      return columns(fieldsOf(generated(input, { outer, withPosition: false }).element));
    },
    examples: [[`${name}(array(struct(7)))`, "7"]],
  });
}

const MAX_STACK_ROWS = 100_000;

const stack = defineFunction({
  name: "stack",
  summary: "The values, laid out row by row in that many rows, in columns `col0`, `col1` and so on.",
  parameters: { rows: constant(ANY), values: repeated(ANY) },
  rewrite: ([count, ...values], { name, apply }) => {
    if (!sameType(count.type, INT)) throw unexpectedType(name, 0, "INT", count.type);
    const height = Number((count as Literal).value);
    if (height < 1 || height > MAX_STACK_ROWS) {
      throw mismatch("VALUE_OUT_OF_RANGE", name, `it makes 1 to ${MAX_STACK_ROWS} rows, not ${height}.`);
    }
    const names = Array.from({ length: Math.ceil(values.length / height) }, (_, i) => `col${i}`);
    const types = names.map((column, i) => {
      const found = values.filter(({ type }, at) => at % names.length === i && type.kind !== "void");
      const other = found.find(({ type }) => !sameType(type, found[0].type));
      if (other === undefined) return found[0]?.type ?? VOID;
      const detail = `${column} would hold both ${typeSql(found[0].type)} and ${typeSql(other.type)}. Cast one.`;
      throw mismatch("STACK_COLUMN_DIFF_TYPES", name, detail);
    });
    const rows = Array.from({ length: height }, (_, row) => {
      const cells = types.map((type, i) => {
        const value = values[row * names.length + i];
        return value === undefined || value.type.kind === "void" ? literal(null, type) : value;
      });
      return makeStruct(names, cells);
    });
    return apply("inline", apply("array", ...rows));
  },
  examples: [["stack(1, 7)", "7"]],
});

/** The functions that give rows. A call of one is a struct, whose fields are its columns. */
export const generatorFunctions: readonly SqlFunction[] = [
  ...[false, true].flatMap((outer) => [exploder("explode", outer), exploder("posexplode", outer), inliner(outer)]),
  stack,
  jsonTuple,
];

export function isGenerator(name: string): boolean {
  return generatorFunctions.some((fn) => fn.name === name);
}
