import { type Dataset, Decimal, decimal } from "firesteel";
import { col, not } from "firesteel/functions";
import { z } from "zod";
import { type CompiledQuery, sourceOf } from "./compile.js";
import { JOINED_ROWS } from "./expected.js";
import { randomFields } from "./rows.js";

export const ROWS = 40;

/** `Item`s, and the same as they are stored, with a DECIMAL price. */
export function randomTable(seed: number, { Item, fields }) {
  const rows = randomFields(seed, ROWS).map((own) => new Item(own));
  const storedRows = rows.map((row) => ({ ...row, price: Decimal.from(row.price).round(2) }));
  return { rows, storedRows, stored: z.object({ ...fields, price: decimal(9, 2) }) };
}

/** The project has no types for firesteel's own classes. */
export const declaredTypes = ({ Tagged }) => ({ decimal: decimal(38, 18), tagged: Tagged });

/** The query over the rows that do not have these `ids`, or with `keeps` over those that do. */
export function applied(
  { steps, joinType }: CompiledQuery,
  all: Dataset<any>,
  { form, ids, keeps, declared },
): Dataset<any> {
  const listed = col("id").isin(...ids);
  return steps.reduce(
    (rows: any, step) => {
      if (step.method === "groupByKey") return rows.groupByKey(step[form]).count();
      if (step.method === "joinWith") return rows.joinWith(all.where(col("id").lt(JOINED_ROWS)), step[form], joinType);
      const rowType = step.method === "map" ? declared[step.gives] : undefined;
      return rowType ? rows.map(step[form], rowType) : rows[step.method](step[form]);
    },
    ids.length === 0 ? all : all.where(keeps ? listed : not(listed)),
  );
}

export const described = ({ steps, joinType }: CompiledQuery) =>
  `${steps.map((step) => `  .${step.method}(${sourceOf(step)})`).join("\n")} ${joinType ?? ""}`;

/** What differs between two lists of rows. */
export function difference(actual: string[], expected: string[]) {
  const at = expected.findIndex((row, i) => row !== actual[i]);
  if (at < 0 && actual.length === expected.length) return undefined;
  const index = at < 0 ? expected.length : at;
  return `result ${index} of ${actual.length} is ${actual[index]}, and of the array's ${expected.length} ${expected[index]}`;
}
