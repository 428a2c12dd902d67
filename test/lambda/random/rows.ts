import { Decimal } from "firesteel";
import { seededRandom } from "../../support/random.js";

const INTS = [0, 1, -1, 2, 3, 7, 10, -7, 2147483647, -2147483648];
const LONGS = [...INTS, 2 ** 31, 2 ** 53 - 1, 1 - 2 ** 53];
const DOUBLES = [0, -0, 1, -1, 2, 2.5, -2.5, 0.5, -0.5, 0.1, 1e21, 5e-324, 2 ** 53, Number.NaN, Infinity, -Infinity];
const BIGINTS = [0n, 1n, -1n, 2n, 7n, 2n ** 31n, 2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n)];
const PRICES = ["0.00", "0.35", "0.10", "-0.01", "1.00", "2.50", "-2.50", "9999999.99"];
const WIDE = ["0.000000", "0.350000", "-0.000001", "2.500000", "999999999999999999.999999", "9007199254.740993"];
const WORDS = ["", "a", "b", "ab", "A", " a ", "😀", "a😀b", "\uffff", "é", "ß", "1", "-0", "2.5", "a,b,", "null", "%"];
const TIMES = [0, -1, 1, 1710072000000, 1710072000001, 1710064800000, 1709251199999, -2208988800000, 253402300799999];
const DAYS = ["2024-03-10", "2024-02-29", "1970-01-01", "1969-12-31", "9999-12-31", "1582-10-10"];

/** The fields of `count` `Item`s, full of edge values. */
export function randomFields(seed: number, count: number) {
  const { pick, chance, below } = seededRandom(seed);
  const or = (missing, value) => (chance(0.3) ? missing : value);
  const some = <T>(make: () => T) => Array.from({ length: below(5) }, make);
  const point = () => ({ x: pick(DOUBLES), tag: pick(WORDS) });
  const small = () => below(6) - 1;
  return Array.from({ length: count }, (_, id) => ({
    id,
    i: pick(INTS),
    k: small(),
    long: pick(LONGS),
    f: Math.fround(pick(DOUBLES.filter(Number.isFinite))),
    d: pick(DOUBLES),
    price: Number(pick(PRICES)),
    ni: or(null, pick(INTS)),
    nd: or(null, pick(DOUBLES)),
    ui: or(undefined, pick(LONGS)),
    ud: or(undefined, pick(DOUBLES)),
    g: pick(BIGINTS),
    ng: or(null, pick(BIGINTS)),
    m: Decimal.from(pick(PRICES)),
    wide: Decimal.from(pick(WIDE)),
    s: pick(WORDS),
    t: pick(["a", "b", "ab"]),
    ns: or(null, pick(WORDS)),
    us: or(undefined, pick(WORDS)),
    b: chance(0.5),
    nb: or(null, chance(0.5)),
    at: new Date(pick(TIMES)),
    nat: or(null, new Date(pick(TIMES))),
    day: pick(DAYS),
    xs: some(() => pick(DOUBLES)),
    ks: some(() => pick(INTS)),
    holes: some(() => or(null, small())),
    nxs: or(null, some(small)),
    ws: some(() => pick(WORDS)),
    p: point(),
    np: or(null, point()),
    ps: some(point),
    tagged: point(),
    deep: or(null, { inner: or(undefined, { n: or(null, small()), w: or(undefined, pick(WORDS)) }) }),
    pair: [small(), pick(WORDS)],
    scores: Object.fromEntries(some(() => [pick(WORDS), pick(DOUBLES)])),
    names: new Map(some(() => [small(), or(null, pick(WORDS))] as const)),
  }));
}
