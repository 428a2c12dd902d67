import { FiresteelError } from "../core/errors.js";
import { didYouMean } from "../core/near-matches.js";
import type { Name } from "../sql/commands/command.js";
import { formatOfPath } from "../sql/file-paths.js";
import type { TableName } from "./entries.js";

export const CATALOG = "spark_catalog";
export const DEFAULT_DATABASE = "default";
export const GLOBAL_DATABASE = "global_temp";

/** It leaves room for what a write adds to a folder's name. */
const MAX_LENGTH = 180;

/** The name of a database or table, if it is safe as the name of a folder. Every path is built through this. */
export function checkedName(name: string): string {
  if (/^\w+$/.test(name) && name.length <= MAX_LENGTH) return name;
  throw new FiresteelError(
    "INVALID_SCHEMA_OR_RELATION_NAME",
    `\`${name}\` cannot name a database, table or view. Use up to ${MAX_LENGTH} ASCII letters, digits and underscores.`,
  );
}

export function keyOf({ database, name }: TableName): string {
  return `${database}.${name}`;
}

export function databaseNameOf(parts: Name): string {
  const [database, ...more] = withoutCatalog(parts, 1);
  if (more.length > 0) throw tooManyParts(parts);
  return database;
}

export function tableNameOf(parts: Name, currentDatabase: string): TableName {
  const [name, database = currentDatabase, ...more] = withoutCatalog(parts, 2).reverse();
  if (more.length > 0) throw tooManyParts(parts);
  return { database, name };
}

function withoutCatalog(parts: Name, length: number): string[] {
  const lower = parts.map((part) => part.toLowerCase());
  return lower.length > length && lower[0] === CATALOG ? lower.slice(1) : lower;
}

function tooManyParts(parts: Name): FiresteelError {
  const detail = `${parts.join(".")} has too many parts. The only catalog is ${CATALOG}, and databases do not nest.`;
  return new FiresteelError("REQUIRES_SINGLE_PART_NAMESPACE", detail);
}

export function tableNotFound(parts: Name, known: readonly string[]): FiresteelError {
  const name = parts.join(".");
  const asFile = formatOfPath(name) && ` To read the file, put its name in quotes: '${name}'.`;
  const hint = asFile || didYouMean(name, known) || " SHOW TABLES lists those that there are.";
  return new FiresteelError(
    "TABLE_OR_VIEW_NOT_FOUND",
    `There is no table or view named \`${parts.join("`.`")}\`.${hint}`,
  );
}

/** A test of names against a pattern of SHOW, in which `*` is any text and `|` separates choices. Case is ignored. */
export function patternMatcher(pattern = "*"): (name: string) => boolean {
  const choices = pattern.trim().toLowerCase().split("|");
  return (name) => choices.some((choice) => hasPieces(name.toLowerCase(), choice.split("*")));
}

function hasPieces(name: string, [first, ...pieces]: string[]): boolean {
  const last = pieces.pop();
  if (last === undefined) return name === first;
  let at = first.length;
  for (const piece of pieces) {
    const found = name.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return name.startsWith(first) && name.slice(at).endsWith(last);
}
