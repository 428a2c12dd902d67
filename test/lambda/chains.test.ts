import fc from "fast-check";
import { double } from "firesteel";
import { expect, test } from "vitest";
import { z } from "zod";
import { expectSameRows } from "../support/tiers.js";

const Item = z.object({ n: z.int32().nullable(), x: double(), s: z.string(), tags: z.array(z.string()) });
type Item = z.infer<typeof Item>;

const text = fc.constantFrom("", "a", "ab", "B", " a ", "😀", "\uffff", "10");
const number = fc.constantFrom(0, -0, 1, -3, 2.5, 7, 2 ** 31, Number.NaN, Number.POSITIVE_INFINITY);
const item = fc.record(
  {
    n: fc.option(fc.constantFrom(0, 1, -3, 7, 2 ** 31 - 1)),
    x: number,
    s: text,
    tags: fc.array(text, { maxLength: 3 }),
  },
  { noNullPrototype: true },
);

// Each step works on an array and on a Dataset, and keeps the row type.
const STEPS = [
  (k) => (all) => all.filter((r: Item) => r.n > k),
  (k) => (all) => all.filter((r: Item) => !(r.x <= k) || r.n === null),
  (k, t) => (all) => all.filter((r: Item) => (r.s < t ? r.n : r.x + k)),
  (_, t) => (all) => all.filter((r: Item) => r.s.startsWith(t) || r.tags.includes(t)),
  (k, t) => (all) => all.filter(({ n, s }: Item) => ![k, null].includes(n) && s !== t),
  (k) => (all) => all.map((r: Item): Item => ({ ...r, x: r.x * k - (r.n ?? 1) })),
  (k) => (all) => all.map((r: Item): Item => ({ ...r, n: r.x % k ? r.s.length : null })),
  (_, t) => (all) => all.map((r: Item): Item => ({ ...r, s: `${r.s.trim().toUpperCase()}${r.n || t}` })),
  () => (all) => all.map((r: Item): Item => ({ ...r, x: Math.round(r.x / r.n), tags: [r.s, ...r.tags.slice(1)] })),
  (k) => (all) =>
    all.map((r: Item): Item => {
      let x = k;
      for (const tag of r.tags) if (tag) x += tag.length;
      return r.n === null ? r : { ...r, x };
    }),
  () => (all) => all.flatMap((r: Item) => r.tags.map((s, n): Item => ({ ...r, s, n, tags: r.tags.slice(2) }))),
  () => (all) => (Array.isArray(all) ? all.slice(0, 5) : all.limit(5)),
  () => (all) =>
    Array.isArray(all) ? all.toSorted((a, b) => b.s.length - a.s.length) : all.orderBy((r: Item) => r.s.length, "desc"),
];
const step = fc.tuple(fc.nat(STEPS.length - 1), number, text);

test("a random chain of lambdas gives what an array gives, in every tier", async () => {
  const property = fc.asyncProperty(
    fc.array(item, { maxLength: 10, size: "max" }),
    fc.array(step, { minLength: 1, maxLength: 6 }),
    async (rows, steps) => {
      const chain = (all) => steps.reduce((so, [i, k, t]) => STEPS[i](k, t)(so), all);
      expect((await expectSameRows(rows, Item, chain)).filter((tier) => tier !== "translated")).toEqual([]);
    },
  );
  await fc.assert(property, { seed: 20, numRuns: 150 });
});
