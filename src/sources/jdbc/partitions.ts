import { isDatetime, isNumeric, typeSql } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { parseDate, parseTimestamp, parseTimestampNtz } from "../../text/datetimes.js";
import type { OptionReader } from "../../text/options.js";
import { cellWriter } from "./cells.js";
import type { ReadColumn, Target } from "./conditions.js";
import { type Sql, sql } from "./sql-text.js";
import { unquoted } from "./table-name.js";

const MAX_PARTITIONS = 10_000;

/** For each partition, the conditions that choose its rows. */
export function partitionsOf(options: OptionReader, { dialect, columns, zone }: Target): Sql[][] {
  const predicates = predicatesOf(options);
  if (predicates !== undefined) return predicates.map((predicate) => [[`(${predicate})`]]);
  const given = ["partitionColumn", "lowerBound", "upperBound"].filter((name) => options.text(name) !== undefined);
  if (given.length === 0) return [[]];
  const isCount = (n: number): boolean => Number.isInteger(n) && n > 0 && n <= MAX_PARTITIONS;
  const wanted = options.number("numPartitions", `a whole number from 1 to ${MAX_PARTITIONS}`, isCount);
  if (given.length < 3 || wanted === undefined) {
    const detail = "The options partitionColumn, lowerBound, upperBound and numPartitions go together. Set all four.";
    throw new FiresteelError("FIRESTEEL_INVALID_OPTION", detail);
  }
  const { stored, type } = partitionColumn(options, columns);
  const [lower, upper] = ["lowerBound", "upperBound"].map((option) => {
    const text = (options.text(option) as string).trim();
    const parse = type.kind === "date" ? parseDate : type.kind === "timestamp" ? parseTimestamp : parseTimestampNtz;
    const value = isDatetime(type) ? parse(text, zone) : /^[-+]?\d+$/.exec(text)?.[0];
    return BigInt(value ?? options.refuse(option, isDatetime(type) ? `a ${typeSql(type)}` : "a whole number"));
  });
  if (lower > upper) options.refuse("lowerBound", "a value that is not above upperBound");
  const count = Math.min(wanted, Number(upper - lower));
  const write = isDatetime(type) ? (cellWriter(type, stored.type, zone) as (value: unknown) => string) : String;
  const cells = Array.from({ length: count - 1 }, (_, i) => {
    const cut = lower + ((upper - lower) * BigInt(i + 1)) / BigInt(count);
    return write(type.kind === "date" ? new Date(Number(cut) * 86_400_000) : cut);
  });
  // When the clocks go back, so do wall-clock cuts. Out of order, they would put a row in two partitions.
  if (isDatetime(type)) cells.sort();
  const cuts = cells.map((cell) => dialect.operand(stored, cell));
  if (cuts.length === 0) return [[]];
  const name = dialect.quote(stored.name);
  const rest = cuts.map((cut, i) => [
    sql`${name} >= ${cut}`,
    ...cuts.slice(i + 1, i + 2).map((next) => sql`${name} < ${next}`),
  ]);
  return [[sql`(${name} < ${cuts[0]} OR ${name} IS NULL)`], ...rest];
}

function predicatesOf(options: OptionReader): string[] | undefined {
  const text = options.text("predicates");
  if (text === undefined) return undefined;
  try {
    return (JSON.parse(text) as string[]).map((predicate) => predicate.trim());
  } catch {
    return options.refuse("predicates", "a JSON array of conditions");
  }
}

function partitionColumn(options: OptionReader, columns: Target["columns"]): ReadColumn {
  const name = unquoted(options.text("partitionColumn") as string);
  const usable = [...columns.values()].filter(
    ({ stored, type }) => (isNumeric(stored.type) && isNumeric(type)) || (isDatetime(stored.type) && isDatetime(type)),
  );
  const found =
    usable.find(({ stored }) => stored.name === name) ??
    usable.find(({ stored }) => stored.name.toLowerCase() === name.toLowerCase());
  const names = usable.map(({ stored }) => stored.name).join(", ");
  return (
    found ?? options.refuse("partitionColumn", `a column of numbers, dates or timestamps (${names || "there is none"})`)
  );
}
