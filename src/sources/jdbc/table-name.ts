import { randomBytes } from "node:crypto";
import { FiresteelError } from "../../core/errors.js";

/** The parts of a table's name as the user spelled them, so that the database folds their case as it always does. */
export type TableName = readonly string[];

const PART = /[\p{L}\p{N}_$]+|"(?:[^"\\]|"")+"|`(?:[^`]|``)+`|\[(?:[^\]]|\]\])+\]/gu;

/** `quote` is the dialect's. Only its own quotes, and the standard ones, count as quotes. */
export function parseTableName(text: string, quote: (name: string) => string): TableName {
  const parts = text.match(PART) ?? [];
  const isQuotedWell = (part: string): boolean => !/^[`[]/.test(part) || part[0] === quote("")[0];
  if (parts.length > 0 && parts.join(".") === text.trim() && parts.every(isQuotedWell))
    return parts.map((part) => (part[0] === '"' ? quote(unquoted(part)) : part));
  const detail = `To write, dbtable must name a table, such as sales.orders or ${quote("Order Items")}. It is: ${text}`;
  throw new FiresteelError("FIRESTEEL_INVALID_OPTION", detail);
}

export function unquoted(part: string): string {
  const close = part[part.length - 1];
  return /^["`[]/.test(part) ? part.slice(1, -1).replaceAll(close + close, close) : part;
}

/** A name that no table has, in the same schema as `table`. */
export function unusedName(table: TableName): TableName {
  return [...table.slice(0, -1), `firesteel_${randomBytes(8).toString("hex")}`];
}
