import type { CompleterResult } from "node:readline";
import type { SparkSession } from "../../api/spark-session.js";
import { SQL_KEYWORDS } from "../../sql/keywords.js";
import { readableTokens, type Token } from "../../text/sql-lexer.js";
import { completePath } from "./path-completion.js";

const BEFORE_TABLE = new Set(["FROM", "JOIN", "INTO", "TABLE", "VIEW", "DESCRIBE", "DESC", "OVERWRITE"]);
const BEFORE_DATABASE = new Set(["USE", "DATABASE", "SCHEMA"]);

/** With no table named yet, the columns of at most this many are offered. */
const MAX_TABLES = 20;

/** The names that could end `before`, which is a statement up to the cursor. `after` is the rest of it. */
export async function completeSql(spark: SparkSession, before: string, after: string): Promise<CompleterResult> {
  const tokens = [...readableTokens(before)];
  const open = tokens.at(-1)?.kind === "end" ? "" : before.slice(tokens.at(-1)?.end).trimStart();
  if (/^['"]/.test(open)) return completePath(open.slice(1));
  const last = tokens.findLast(({ kind }) => kind !== "end");
  const typed = open || (last?.kind === "word" && last.end === before.length ? last.value : "");
  const earlier = tokens.filter(({ start }) => start < before.length - typed.length);
  const qualifier = earlier.at(-1)?.key === "." ? earlier.at(-2)?.value : undefined;
  const keyword = earlier.at(qualifier === undefined ? -1 : -3)?.key ?? "";

  const { catalog } = spark;
  const namesOf = (items: readonly { name: string }[]): string[] => items.map(({ name }) => quoted(name));
  const databases = async (): Promise<string[]> => namesOf(await catalog.listDatabases());
  let names: string[];
  if (BEFORE_DATABASE.has(keyword)) names = await databases();
  else if (BEFORE_TABLE.has(keyword)) {
    const tables = await catalog.listTables(qualifier);
    names = qualifier
      ? namesOf(tables.filter(({ database }) => database !== null))
      : [...namesOf(tables), ...(await databases()).map((name) => `${name}.`)];
  } else {
    const statement = before.slice(0, before.length - open.length) + after;
    names = (await columnsFor(spark, statement, qualifier)).map(quoted);
    if (qualifier === undefined && typed !== "") {
      const functions = (await catalog.listFunctions()).map(({ name }) => name);
      const isUpper = typed !== typed.toLowerCase();
      const words = [...functions, ...SQL_KEYWORDS].map((word) => (isUpper ? word.toUpperCase() : word.toLowerCase()));
      // A statement's own columns are the likelier by far.
      if (!names.some((name) => starts(name, typed))) names = words;
    }
  }
  const matches = [...new Set(names.filter((name) => starts(name, typed)))];
  // The editor only adds to what is typed, and names ignore case.
  return [matches.map((name) => typed + name.slice(typed.length)).sort(), typed];
}

function starts(name: string, typed: string): boolean {
  return name.toLowerCase().startsWith(typed.toLowerCase());
}

function quoted(name: string): string {
  return /^[\p{L}_][\p{L}\d_]*$/u.test(name) ? name : `\`${name.replaceAll("`", "``")}\``;
}

async function columnsFor(spark: SparkSession, statement: string, qualifier?: string): Promise<string[]> {
  const named = relationsIn(statement);
  const meant = named.filter(({ names }) => names.includes(qualifier?.toLowerCase() ?? ""));
  const sources =
    named.length > 0
      ? (meant.length > 0 ? meant : named).map(({ source }) => source)
      : (await spark.catalog.listTables()).slice(0, MAX_TABLES).map(({ name }) => quoted(name));
  const columns = await Promise.allSettled(
    sources.map(async (source) => spark.sql(`SELECT * FROM ${source}`).columns()),
  );
  return columns.flatMap((result) => (result.status === "fulfilled" ? result.value : []));
}

/** The tables and files that a statement reads, each with its name and its alias in lower case. */
function relationsIn(statement: string): { source: string; names: string[] }[] {
  const tokens = [...readableTokens(statement)];
  const isName = (token: Token | undefined): boolean => ["word", "quoted", "string"].includes(token?.kind ?? "");
  let isInFrom = false;
  return tokens.flatMap(({ key }, i) => {
    if (/^(FROM|SELECT|WHERE|BY|HAVING)$/.test(key)) isInFrom = key === "FROM";
    if (!(BEFORE_TABLE.has(key) || (key === "," && isInFrom)) || !isName(tokens[i + 1])) return [];
    let last = i + 1;
    while (tokens[last + 1]?.key === "." && isName(tokens[last + 2])) last += 2;
    const alias = tokens[last + (tokens[last + 1]?.key === "AS" ? 2 : 1)];
    const names = [tokens[last].value, alias?.value || tokens[last].value].map((name) => name.toLowerCase());
    return { source: statement.slice(tokens[i + 1].start, tokens[last].end), names };
  });
}
