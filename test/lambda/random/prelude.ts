// What random lambdas may use. It goes through the build step with them, so it imports only packages.
import { caseClass, Decimal, decimal, double } from "firesteel";
import { z } from "zod";

export interface Point {
  x: number;
  tag: string;
}

export const point = z.object({ x: double(), tag: z.string() });

export class Tagged extends caseClass({ x: double(), tag: z.string() }) {
  get isBig(): boolean {
    return this.x > 2;
  }

  label(prefix = "#"): string {
    return `${prefix}${this.tag}:${this.x}`;
  }
}

export class Counted extends caseClass({ count: z.int32(), name: z.string().min(1).nullable().default("none") }) {}

export const fields = {
  id: z.int32(),
  i: z.int32(),
  k: z.int32(),
  long: z.int(),
  f: z.float32(),
  d: double(),
  price: double(),
  ni: z.int32().nullable(),
  nd: double().nullable(),
  ui: z.int().optional(),
  ud: double().optional(),
  g: z.bigint(),
  ng: z.bigint().nullable(),
  m: decimal(9, 2),
  wide: decimal(24, 6),
  s: z.string(),
  t: z.enum(["a", "b", "ab"]),
  ns: z.string().nullable(),
  us: z.string().optional(),
  b: z.boolean(),
  nb: z.boolean().nullable(),
  at: z.date(),
  nat: z.date().nullable(),
  day: z.iso.date(),
  xs: z.array(double()),
  ks: z.array(z.int32()),
  holes: z.array(z.int32().nullable()),
  nxs: z.array(double()).nullable(),
  ws: z.array(z.string()),
  p: point,
  np: point.nullable(),
  ps: z.array(point),
  tagged: Tagged.schema(),
  deep: z.object({ inner: z.object({ n: z.int32().nullable(), w: z.string().optional() }).optional() }).nullable(),
  pair: z.tuple([z.int32(), z.string()]),
  scores: z.record(z.string(), double()),
  names: z.map(z.int32(), z.string().nullable()),
};

export class Item extends caseClass(fields) {
  get total(): number {
    return this.d * this.k + (this.ni ?? 0);
  }

  get title(): string | undefined {
    return this.us?.toUpperCase() ?? this.np?.tag;
  }

  isAbove(limit: number): boolean {
    return this.i > limit || this.tagged.isBig;
  }
}

export enum Level {
  Low = 0,
  Mid = 1,
  High = 2,
}

export enum Kind {
  A = "a",
  B = "b",
}

export const LIMIT = 2.5;
export const NOTHING: string | null = null;
export const NOON = new Date("2024-03-10T12:00:00Z");
export const CENT = Decimal.from("0.01");
export const ORIGIN: Point = { x: 0, tag: "a" };
export const NUMBERS = [1, -0, 2.5, Number.NaN, 2147483647, 0.35];
export const MANY = Array.from({ length: 70 }, (_, i) => i * 3 - 9);
export const WORDS = ["a", "", "😀", "ab", "2024-03-10"];
export const NUMBER_SET = new Set<number | null>([0, 2, Number.NaN, null, 0.1, 2 ** 53 - 1]);
export const WORD_SET = new Set<string | undefined>(["a", "", "😀", undefined]);
export const BIG_SET = new Set([0n, -1n, 2n ** 63n - 1n, 2n ** 64n]);
export const RATES: Record<string, number> = { a: 1.5, b: -0, "": 7, 1: 2, null: 3, NaN: 4 };
export const LABELS = { a: "first", b: "second", ab: "both" } as const;
export const POINTS: Record<string, Point> = { a: { x: 1, tag: "one" }, "😀": { x: Number.NaN, tag: "" } };
export const NAME_OF = new Map<number | null, string | null>([
  [0, "zero"],
  [1, null],
  [Number.NaN, "nan"],
  [null, "none"],
  [2.5, ""],
]);
export const DIGITS = /\d+/;

export function clamp(value: number, low = 0, high = 10): number {
  if (value < low) return low;
  return Math.min(value, high);
}

export function positive(value: number): number {
  if (!(value > 0)) throw new RangeError(`${value} is not positive`);
  return value;
}

export const sum = (...values: number[]) => values.reduce((total, value) => total + value, 0);
export const twice = (fn: (x: number) => number, value: number) => fn(fn(value));
export const above = (limit: number) => (value: number) => value > limit;
export const isAboveOne = above(1);
export const isPresent = <T>(value: T | null | undefined): value is T => value !== null && value !== undefined;
export const describe = ({ x, tag = "?" }: Partial<Point>) => `${tag}=${x}`;

/** Has no tree, so whatever calls it is opaque. */
export const unseen = (<T>(value: T) => value).bind(null) as <T>(value: T) => T;
