import { readdirSync, readFileSync } from "node:fs";
import { FiresteelError } from "firesteel";
import { expect, test } from "vitest";
import { generateQueries } from "../differential/generator.js";
import { VIEWS } from "../differential/tables.js";
import { seededRandom } from "../support/random.js";
import { newSession } from "../support/sessions.js";

// For a longer search: FUZZ_SEED=7 FUZZ_RUNS=50000 npx vitest run test/sql/fuzz --testTimeout 0
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const RUNS = Number(process.env.FUZZ_RUNS ?? 1500);

const ANSWERS = new URL("answers/sql/", import.meta.url);
const ODD_TOKENS = [
  ..."( ) , . * ' \" ` ; : :: ? [ ] - -> => /* */ -- /*+ \\ \0 \ud800 é 😀 1e999 0x 1.e 99999999999999999999 -0".split(
    " ",
  ),
  ..."NULL '' __proto__ constructor array() map() struct() (SELECT) OVER() DISTINCT ALL AS".split(" "),
];

const tokensOf = (sql) => sql.match(/'[^']*'|\w+|[<=>|!-]+|\S/g);
const isQuery = (sql) => /^(SELECT|WITH|VALUES)\b/i.test(sql);

const generated = generateQueries(SEED, RUNS).map(({ sql }) => sql);
const recorded = readdirSync(ANSWERS)
  .flatMap((name) => readFileSync(new URL(name, ANSWERS), "utf8").trim().split("\n"))
  .map((line) => JSON.parse(line).sql);
const samples = [generated, recorded.filter(isQuery)];
const vocabulary = [...new Set(samples.flat().flatMap(tokensOf))];

/** The statements that end in anything but rows or a FiresteelError that is not a bug of ours. */
async function crashesAmong(statements) {
  const sessions = [true, false].map((ansi) => newSession({ "spark.sql.ansi.enabled": ansi }));
  for (const spark of sessions) {
    for (const [name, query] of Object.entries(VIEWS)) spark.sql(query).cache().createTempView(name);
    for (const sql of recorded.filter((sql) => /^CREATE (OR REPLACE )?TEMP\w* VIEW/i.test(sql))) {
      // Some are meant to fail, and two files may use one name.
      await Promise.allSettled([(async () => await spark.sql(sql))()]);
    }
  }
  const crashes = [];
  for (const [i, sql] of statements.entries()) {
    const signal = AbortSignal.timeout(5000);
    try {
      await sessions[i % 2].sql(sql).take(100, { signal });
    } catch (error) {
      const isExpected =
        error === signal.reason || (error instanceof FiresteelError && error.code !== "INTERNAL_ERROR");
      if (!isExpected) crashes.push(`${sql}\n${(error.cause ?? error).stack.split("\n").slice(0, 3).join("\n")}`);
    }
  }
  return crashes;
}

test("generated queries", async () => {
  expect(await crashesAmong(generated.slice(0, RUNS / 10))).toEqual([]);
});

test("queries with tokens dropped, repeated, swapped and replaced", async () => {
  const { below, pick } = seededRandom(SEED);
  const sameKind = (token) => {
    const kind = [/^\d/, /^'/, /^[a-z]/, /^[A-Z]/].find((start) => start.test(token)) ?? /^\W/;
    return pick(vocabulary.filter((other) => kind.test(other)));
  };
  const changes = [
    (tokens, at) => tokens.toSpliced(at, 1 + below(3)),
    (tokens, at) => tokens.slice(0, at),
    (tokens, at) => tokens.toSpliced(at, 0, ...tokens.slice(at, at + 1 + below(4))),
    (tokens, at) => tokens.toSpliced(at, 2, ...tokens.slice(at, at + 2).reverse()),
    (tokens, at) => tokens.toSpliced(at, below(2), pick(ODD_TOKENS)),
    (tokens, at) => tokens.toSpliced(at, 1, sameKind(tokens[at])),
    (tokens, at) => tokens.toSpliced(at, 1, sameKind(tokens[at])),
    (tokens, at) => tokens.toSpliced(at, 1, "(", pick(pick(samples)), ")"),
    (tokens, at) => [...tokens.slice(0, at), ...tokensOf(pick(pick(samples))).slice(1 + below(8))],
  ];
  // The first word stays, so that no statement becomes a command.
  const mutated = () => {
    const tokens = tokensOf(pick(pick(samples)));
    return pick(changes)(tokens, 1 + below(tokens.length - 1))
      .join(" ")
      .replace(/(\d) \. (\d)/g, "$1.$2");
  };
  expect(await crashesAmong(Array.from({ length: RUNS }, mutated))).toEqual([]);
});

test("tokens in any order", async () => {
  const { below, chance, pick } = seededRandom(SEED);
  const token = () => pick(chance(0.4) ? ODD_TOKENS : vocabulary);
  const soup = () => `SELECT ${Array.from({ length: 1 + below(8) }, token).join(chance(0.8) ? " " : "")}`;
  expect(await crashesAmong(Array.from({ length: RUNS / 3 }, soup))).toEqual([]);
});
