// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call } from "../column.js";

/** The database that bare table names belong to. */
export function current_database(): Column {
  return call("current_database");
}

/** The database that bare table names belong to. */
export function current_schema(): Column {
  return call("current_schema");
}

/** The name of the one catalog. */
export function current_catalog(): Column {
  return call("current_catalog");
}
