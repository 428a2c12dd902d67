import { caseClass, Decimal, decimal } from "firesteel";
import { expect, test } from "vitest";
import { z } from "zod";
import { newSession } from "../support/sessions.js";
import { expectSameRows, tiersOf } from "../support/tiers.js";

const visits = { count: 0 };

class Item extends caseClass({
  id: z.int32(),
  s: z.string(),
  xs: z.array(z.number()),
  p: z.object({ x: z.number() }).nullable(),
  price: decimal(9, 2),
  at: z.date(),
}) {
  visit(): boolean {
    return ++visits.count > 0;
  }
}

const rows = [
  { s: "a1b", xs: [3, 1, 2], p: { x: 1 }, price: "10.00" },
  { s: "", xs: [], p: null, price: "9.50" },
  { s: "😀b", xs: [2 ** 40, 2 ** 40, 5], p: { x: 2 }, price: "-0.01" },
  { s: "2.5", xs: [7], p: null, price: "0.00" },
].map((row, id) => new Item({ ...row, id, at: new Date(id * 1e11), price: Decimal.from(row.price) }));

const sum = (first = 0, ...others: number[]) => others.reduce((total, x) => total + x, first);
const RATES: Record<string, number> = { a: 2 };
const POINTS: Record<string, { x: number }> = { a: { x: 2 } };
const [TEN, ZERO] = [Decimal.from("10.00"), Decimal.from("0.00")];

const TRANSLATED: Record<string, (r: Item) => unknown> = {
  "a template converts each value before the next is computed": (r) => {
    const list = [r.id];
    return `${list}|${list.push(1)}|${list}`;
  },
  "for...in over null runs no round": (r) => {
    let keys = "";
    for (const key in r.p) keys += key;
    return keys;
  },
  "split gives undefined for a group that matched nothing": (r) => r.s.split(/(1)|b/).map((part) => typeof part),
  "a loop's bigint outgrows 64 bits": (r) => {
    let [product, small] = [1n, 0];
    for (const x of r.xs) {
      if (product < 2n ** 70n) small++;
      product *= BigInt(x);
    }
    return small;
  },
  "a return in a loop adds no null to the result": (r) => {
    for (const x of r.xs) if (x === 1) return x;
    return r.p?.x;
  },
  "a loop returns undefined, or throws": (r) => {
    for (const x of r.xs) if (x < 0) throw new RangeError("negative");
    for (const x of r.xs) if (x === 7) return undefined;
    return r.p?.x;
  },
  "a filter that drops nulls leaves none in the result": (r) =>
    r.xs
      .map((x) => (x > 2 ? x : null))
      .filter((x) => x !== null)
      .at(1),
  "a loop adds Decimals": (r) => r.xs.reduce((total) => total.plus(r.price), ZERO).toString(),
  "a Decimal has its own fields": (r) => `${r.price.scale} ${r.price.times(r.price).unscaled}`,
  "a look-up finds what every object inherits": (r) => {
    const key = ["constructor", "a", "__proto__", "toString"][r.id];
    const [rate, point] = [RATES[key], POINTS[key]];
    return `${(rate ?? 0) > 1} ${typeof rate} ${rate ?? "none"} ${point?.x} ${[1, 2].includes(rate)} ${Number.isNaN(rate)}`;
  },
  "Decimals are compared with constants": (r) => [
    r.price.lt(TEN),
    r.price.leq("-0.001"),
    r.price.gt(1e30),
    r.price.geq(0),
    TEN.gt(r.price),
    r.price.equals("0.001"),
  ],
  "Decimals are compared at two scales": (r) => [
    r.price.lt(r.id),
    r.price.times(r.price).geq(r.price),
    r.price.times(10n ** 37n).gt(r.price),
  ],
  "simple patterns, which become LIKE": (r) =>
    [/a.*b/s, /a.*b/, /^a/, /b$/, /^$/, /^a.*$/s, /^.*b/s, /^b/m, /A/i, /a b/u].map((pattern) =>
      [r.s, `a\n${r.s}b`, `${r.s}\nb\n`].map((text) => pattern.test(text)),
    ),
  "Decimals meet operators": (r) => `${r.price > TEN} ${r.price < TEN} ${(r.price as any) + 1} ${+r.price}`,
  "an array is spread into a helper": (r) => sum(...r.xs) + sum(1, ...r.xs),
  "a built-in is a callback": (r) => [r.s, "7"].map(Number.parseFloat).join() + r.s.split("").map(Number.parseInt),
  "a Date from a column becomes text": (r) => `${r.at} ${r.at.toLocaleString("en-US")}`,
};

/** These fall, where a translation could easily be wrong. */
const EXACT: Record<string, (r: Item) => unknown> = {
  "a callback changes its array": (r) => {
    const list = [r.id, 2, 3];
    return list.map((x) => x + list.pop()!).join();
  },
  "a reducer changes its array": (r) => {
    const list = [r.id, 2, 3];
    return list.reduce((total, x) => total * 10 + x + list.reverse()[0]);
  },
  "Array.from changes its source": (r) => {
    const list = [r.id, 2, 3];
    return Array.from(list, (x) => x + list.pop()!);
  },
  "an object changes after it went into a Map": (r) => {
    const box = { n: 1 };
    const boxes = new Map([["a", box]]);
    box.n = r.id;
    return boxes.get("a")!.n;
  },
  "a Set has one object twice": (r) => {
    const box = { n: 1 };
    return new Set([box, box]).size + Number(new Map([[box, 1]]).has(box)) + r.id;
  },
  "a Set's source changes": (r) => {
    const list = [r.id];
    const set = new Set(list);
    list.push(9);
    return set.size;
  },
  "an iterator sees a later change": (r) => {
    const list = [r.id];
    const entries = list.entries();
    list.push(9);
    return [...entries].length;
  },
  "a default changes the array that is taken apart": (r) => {
    const list: (number | undefined)[] = [undefined, r.id];
    const [a = list.push(5), , c] = list;
    return `${a} ${c}`;
  },
  "a sort's comparator reads its array": (r) => {
    const list = [...r.xs];
    return list.sort((a, b) => (a - b) * (list[0] - 2.5));
  },
  "Object.assign reads its own target": (r) => {
    const box = { n: 1 };
    return Object.assign(box, { n: r.id }, box).n;
  },
  "a getter changes with each read": (r) => {
    let n = r.id;
    const box = {
      get next() {
        return n++;
      },
    };
    return box.next + box.next;
  },
  "a row's array is sorted in place": (r) => `${[...r.xs].sort()} ${r.xs.slice().reverse()} ${r.xs}`,
  "an object literal has a key named __proto__": (r) => Object.keys({ ["__proto__"]: r.id }).length,
};

test.each(Object.entries(TRANSLATED))("translated: %s", async (_, fn) => {
  expect(await expectSameRows(rows, Item, (all) => all.map(fn))).toEqual(["translated"]);
});

test.each(Object.entries(EXACT))("exact: %s", async (_, fn) => {
  await expectSameRows(rows, Item, (all) => all.map(fn));
});

const JOINS: Record<string, (l: Item, r: Item) => boolean> = {
  "keys that outgrow 64 bits": (l, r) => BigInt(l.id) * 2n ** 64n === BigInt(r.id) * 2n ** 65n,
  "Decimals that outgrow 38 digits": (l, r) => l.price.times(10n ** 37n).equals(r.price.times(10n ** 37n)),
  "Decimals of two scales": (l, r) => l.price.equals(r.price.times("1.0")),
  "halves of a surrogate pair": (l, r) => l.s[0] === r.s[1],
  "a key that fails behind its guard": (l, r) => l.id > r.id && r.id === 0 && l.id !== 1 && l.xs[0].toFixed() === r.s,
};

test.each(Object.entries(JOINS))("a join on %s", async (_, fn) => {
  const expected = rows.flatMap((l) => rows.filter((r) => fn(l, r)).map((r) => [l, r]));
  await expectSameRows(rows, Item, (all) => all.joinWith(all, fn), { expected, isOrdered: false });
});

test.each(["inner", "left"])("a key that would throw is not computed for a join (%s) with no rows", async (type) => {
  const expected = type === "left" ? rows.map((row) => [row, null]) : [];
  const query = (all) =>
    all.joinWith(
      all.filter((r) => r.id > 9),
      (l, r) => l.p.x === r.id,
      type,
    );
  await expectSameRows(rows, Item, query, { expected, isOrdered: false });
});

test("a lambda that sorts its row's array leaves the stored one alone", async () => {
  const query = (all) => all.map(() => [2, 1]).map((xs) => xs.reverse()[0]);
  await expectSameRows(rows, Item, query);
});

test("a filter's replacer is given a constant text", async () => {
  await expectSameRows(rows, Item, (all) =>
    all.filter(() => ["a", ""].includes("".replace(/(a)?(b)/, (_, a) => `${a}`))),
  );
});

test("a throw in a loop is raised although the result is constant", async () => {
  const mapped = spark.createDataset(rows, Item).map((r) => {
    for (const x of r.xs) if (x === 7) throw new RangeError("seven");
    return null;
  });
  await expect(mapped.collect()).rejects.toThrow("RangeError: seven");
});

/** Each gives a predicate that changes state, and a reader of that state. */
const STATEFUL: Record<string, () => [(r: Item) => unknown, () => unknown]> = {
  "a method is passed with its receiver": () => {
    const seen = new Set<number>();
    return [(r) => r.xs.forEach(seen.add, seen) ?? true, () => [...seen]];
  },
  "a built-in that changes its argument is captured": () => {
    const [last, { assign }] = [{ id: -1 }, Object];
    return [(r) => assign(last, { id: r.id }), () => last.id];
  },
  "a built-in that changes its argument is taken out": () => {
    const last = { id: -1 };
    const keep = (r: Item) => {
      const { assign } = Object;
      return assign(last, { id: r.id });
    };
    return [keep, () => last.id];
  },
  "a method of the user's has the name of one that copies": () => {
    const ids: number[] = [];
    const store = { values: () => ids };
    return [(r) => store.values().push(r.id), () => ids];
  },
  "new gives an object that exists": () => {
    const ids: number[] = [];
    return [(r) => (new Object(ids) as number[]).push(r.id), () => ids];
  },
  "a function's property is set through a parameter": () => {
    const mark = (target: any, id: number) => {
      target.last = id;
      return true;
    };
    const holder = () => 0;
    return [(r) => mark(holder, r.id), () => (holder as any).last];
  },
  "the beginning reads an object that the rest changes under another name": () => {
    const state = { next: 0 };
    const keep = (r: Item) => {
      const own = state;
      if (r.id !== own.next) return false;
      own.next += 2;
      return true;
    };
    return [keep, () => state.next];
  },
  "the rest calls a local function that changes what the beginning reads": () => {
    const state = { next: 0 };
    const keep = (r: Item) => {
      const advance = () => ++state.next;
      return r.id === state.next && advance();
    };
    return [keep, () => state.next];
  },
  "a helper assigns what the beginning reads": () => {
    let next = 0;
    function advance() {
      next += 2;
      return true;
    }
    return [(r) => r.id === next && advance(), () => next];
  },
  "a method of the row changes what the beginning reads": () => {
    visits.count = 0;
    return [(r) => r.id === visits.count && r.visit(), () => visits.count];
  },
};

const spark = newSession();

test.each(Object.entries(STATEFUL))("opaque: %s", async (_, make) => {
  const outcome = async (run) => {
    const [keep, read] = make();
    return [await run(keep), read()];
  };
  const dataset = spark.createDataset(rows, Item);
  expect(await outcome((keep) => dataset.filter(keep).collect())).toEqual(await outcome((keep) => rows.filter(keep)));
  expect(await tiersOf(dataset.filter(make()[0]))).toEqual([expect.stringMatching(/^opaque/)]);
});

test("a captured Math.random gives each row its own number", async () => {
  const { random } = Math;
  const numbers = spark.createDataset(rows, Item).map(() => random());
  expect(new Set(await numbers.collect()).size).toBe(rows.length);
});
