import { seededRandom } from "../support/random.js";
import { AGGREGATES, EXPRESSIONS, GENERIC, LITERALS, OUTERMOST, QUERIES, TABLES, UNIONS, WINDOWS } from "./grammar.js";
import { COLUMNS, type ColumnType } from "./tables.js";

/** A query, and for `SELECT key, item source` its parts: items with one key and source can be asked together. */
export interface Query {
  sql: string;
  ansi: boolean;
  parts?: { key: string; item: string; source: string };
}

/** The share of operands that get any type, to try coercion and its errors. */
const MISTYPED = 0.03;

/** The same seed gives the same queries, and a longer run starts with those of a shorter one. */
export function generateQueries(seed: number, count: number): Query[] {
  return Array.from({ length: count }, (_, i) => generateQuery(seed * 1_000_003 + i));
}

/** Each query has a seed of its own, so a change to the grammar leaves most queries, and their saved answers, valid. */
function generateQuery(seed: number): Query {
  const { chance, pick } = seededRandom(seed);

  const expression = (name: string, depth: number): string => {
    if (name === "table") return chance(0.3) ? `(${fill(pick(TABLES.derived), 0)})` : pick(TABLES.stored);
    if (name in UNIONS) return expression(pick(UNIONS[name]), depth);
    if (depth > 0) {
      const isGeneric = name !== "map" && chance(0.15);
      return fill(isGeneric ? pick(GENERIC).replaceAll("<T>", `<${name}>`) : pick(EXPRESSIONS[name]), depth - 1);
    }
    if (chance(0.02)) return "NULL";
    return name in COLUMNS && chance(0.75) ? COLUMNS[name as ColumnType].split(" ")[0] : pick(LITERALS[name]);
  };

  const fill = (form: string, depth: number): string => {
    const chosen = form.replace(/\{([^{}]*)\}/g, (_, choices) => pick(choices.split(";")));
    if (chosen !== form) return fill(chosen, depth);
    return form.replace(/<([a-z]+)>/g, (_, name) =>
      expression(name !== "table" && chance(MISTYPED) ? "any" : name, chance(0.4) ? 0 : depth),
    );
  };

  const table = pick(["plain", "edge"]);
  const ansi = chance(table === "edge" ? 0.5 : 0.8);
  const selecting = (key: string, item: string, rest = ""): Query => {
    const source = `FROM ${table}${rest}`;
    return { sql: `SELECT ${key}, ${item} ${source}`, ansi, parts: { key, item, source } };
  };
  if (chance(0.2)) return { sql: fill(pick(QUERIES), pick([0, 1])), ansi };
  if (chance(0.1)) return selecting("id", fill(pick(WINDOWS), pick([0, 0, 1])));
  if (chance(0.15)) {
    const item = fill(pick(AGGREGATES), pick([0, 1]));
    return chance(0.7) ? selecting("k", item, " GROUP BY k") : selecting("count(*)", item, pick(["", " WHERE id < 0"]));
  }
  return selecting("id", chance(0.06) ? fill(pick(OUTERMOST), 1) : expression("any", pick([1, 1, 2, 2, 3])));
}
