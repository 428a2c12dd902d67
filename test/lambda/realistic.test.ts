import { expect, test } from "vitest";
import { domains } from "../realistic/index.js";
import { expectSameRows } from "../support/tiers.js";

const cases = domains.flatMap(({ name, rowType, rows, filters, maps }) =>
  Object.entries({ filter: filters, map: maps }).flatMap(([method, lambdas]) =>
    Object.entries(lambdas).map(([title, fn]) => ({
      title: `${name}.${title}`,
      rowType,
      rows,
      query: (all) => all[method](fn),
    })),
  ),
);
const falls = [];

test.each(cases)("$title gives what an array gives", async ({ title, rows, rowType, query }) => {
  const [tier] = await expectSameRows(rows, rowType, query);
  if (tier !== "translated") falls.push(`${title}: ${tier}`);
});

test("95% of them are translated, and the rest inlined", () => {
  expect(cases).toHaveLength(200);
  expect(falls.filter((fall) => !fall.includes(": inlined"))).toEqual([]);
  expect(falls.length, falls.join("\n")).toBeLessThanOrEqual(10);
});
