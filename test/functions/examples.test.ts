import { expect, test } from "vitest";
import { FAMILIES } from "../../src/functions/families.js";
import { printed } from "../support/sessions.js";
import { sessionFor } from "./answers.js";

const spark = sessionFor(true);
const functions = Object.values(FAMILIES).flat();
const namesOf = (some) => some.flatMap((fn) => [fn.name, ...(fn.aliases ?? [])]);

test.each(functions.flatMap((fn) => fn.examples ?? []))("%s is %s", async (sql, result) => {
  const table = await printed(() => spark.sql(`SELECT ${sql}`).show(false));
  expect(table.split("\n")[3].slice(1, -1).trimEnd()).toBe(result);
});

test.each([
  ["public", (fn) => !fn.internal],
  ["internal", (fn) => fn.internal],
  ["computed", (fn) => !("rewrite" in fn)],
])("no two %s functions share a name", (_kind, isOfKind) => {
  const names = namesOf(functions.filter(isOfKind));
  expect(names.filter((name, i) => names.indexOf(name) !== i)).toEqual([]);
});
