import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { caseClass, Decimal, decimal } from "firesteel";
import { expect, test } from "vitest";
import { z } from "zod";
import { capturedOf } from "../../src/lambda/captured.js";
import { translatedBuiltins } from "../../src/lambda/translate/library/index.js";
import { expectSameRows } from "../support/tiers.js";

const Order = z.object({
  id: z.bigint(),
  n: z.int32(),
  city: z.string(),
  note: z.string().optional(),
  tags: z.array(z.string()),
  address: z.object({ zip: z.string() }).nullable(),
  at: z.date(),
  price: decimal(9, 2),
});
const ORDERS = [
  {
    id: 1n,
    n: 1,
    city: "Lyon",
    note: "rush",
    tags: ["a", "", "b"],
    address: { zip: "69001" },
    at: new Date("2024-01-08"),
    price: Decimal.from("1.25"),
  },
  { id: 2n, n: 9, city: "%", note: undefined, tags: [], address: null, at: new Date(0), price: Decimal.from("-0.05") },
];

enum Size {
  Small = 1,
}
class Place extends caseClass({ city: z.string().min(1) }) {}
const HUBS = new Set(["Lyon"]);
const RATES: Record<string, number> = { Lyon: 0.2 };
const seen = [];

const EXAMPLES: ((r: z.infer<typeof Order>) => unknown)[] = [
  (r) => (typeof r.note === "string" && "city" in r ? r.n ** 2 % 7 : ~r.n),
  (r) => `${r.address?.zip ?? "none"}/${r.n}`,
  ({ note = "", tags: [first], ...rest }) => note + first + rest.n,
  (r) => ({ ...r, tags: [...r.tags, r.city] }),
  (r) => {
    if (r.n < 0) throw new RangeError("negative");
    let fee = 1;
    if (r.n > 5) fee *= 2;
    return fee;
  },
  (r) => {
    switch (r.n) {
      case Size.Small:
        return "S";
      default:
        return "L";
    }
  },
  (r) => {
    let n = 0;
    for (const tag of r.tags) {
      if (!tag) break;
      n += tag.length;
    }
    return n;
  },
  (r) => HUBS.has(r.city),
  (r) => RATES[r.city] ?? 0,
  (r) => r.city.replace(/^./, (first) => first.toLowerCase()),
  (r) => r.tags.filter(Boolean).reduce((n, tag) => n + tag.length, 0),
  (r) => r.at >= new Date("2024-01-01") && r.at.getUTCDay() === 1,
  (r) => (r.id * 2n > 3n ? r.price.times("1.2").round(2) : r.price),
  (r) => new Place({ city: r.city }).copy({ city: "Oslo" }).city,
  (r) => {
    let n = r.n;
    while (n > 1) n /= 2;
    return n;
  },
  (r) => {
    try {
      return decodeURI(r.city);
    } catch {
      return "";
    }
  },
  (r) => JSON.stringify(r.tags),
  (r) => Object.keys({ [r.city]: 1 }).length,
  (r) => r.price.times(r.n / 8).toNumber(),
  (r) => seen.push(r.n) > 0,
  (r) => basename(r.city),
];

const manual = readFileSync("docs/lambdas.md", "utf8");
// The formatter adds and removes brackets.
const squeezed = (source) => source.replace(/[\s()]+/g, "");
const listed = [...manual.matchAll(/^\| [^|]+ \| ``?(\(.*?)(?: `)?` \| (translated|inlined|opaque) \|$/gm)];

test("the manual lists these examples", () => {
  expect(listed.map(([, source]) => squeezed(source))).toEqual(EXAMPLES.map((fn) => squeezed(capturedOf(fn).source)));
});

test.each(listed.map(([, source, tier], i) => [source, tier, EXAMPLES[i]]))("%s is %s", async (_, tier, fn) => {
  const [actual] = await expectSameRows(ORDERS, Order, (all) => all.map(fn));
  expect(actual.split(" ")[0]).toBe(tier);
});

test("the manual lists the built-ins that are translated", () => {
  const table = manual.slice(manual.indexOf("| Of | Functions |")).split("\n\n")[0];
  const paths = [...table.matchAll(/^\| (?:`([\w.]+)`|Globals) \| (.*) \|$/gm)].flatMap(([, owner, names]) =>
    names.split(", ").map((name) => (owner ? `${owner}.` : "") + name.replaceAll("`", "")),
  );
  expect(paths.sort()).toEqual(translatedBuiltins().sort());
});
