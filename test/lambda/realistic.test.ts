import { Decimal } from "firesteel";
import { expect, test } from "vitest";
import { domains } from "../realistic/index.js";
import { expectSameRows } from "../support/tiers.js";

// A recorded type does not state a Decimal's scale, so the lower tiers give more zeros.
expect.addEqualityTesters([(a, b) => (a instanceof Decimal && b instanceof Decimal ? a.equals(b) : undefined)]);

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
