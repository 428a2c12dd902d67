import { defaultOf } from "../core/settings.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import type { TokenReader } from "../text/token-reader.js";
import { readTableName } from "./aliases.js";
import { readQuery } from "./queries.js";

/** A statement that is run for its effect. */
export type Command =
  | CreateView
  | { readonly kind: "DropView"; readonly name: string; readonly ifExists: boolean }
  /** With no value it shows the setting, and with no key all that have been set. */
  | { readonly kind: "Set"; readonly key?: string; readonly value?: string }
  | { readonly kind: "Reset"; readonly key?: string };

export interface CreateView {
  readonly kind: "CreateView";
  readonly name: string;
  readonly replaces: boolean;
  readonly columns?: readonly string[];
  readonly query: ParsedPlan;
}

const OTHER_COMMANDS = new Set(
  `ADD ALTER ANALYZE BEGIN CACHE CALL CLEAR COMMENT CREATE DECLARE DELETE DESC DESCRIBE DROP EXECUTE EXPLAIN INSERT LIST
  LOAD MERGE MSCK REFRESH REPAIR REPLACE SHOW TRUNCATE UNCACHE UPDATE USE`.split(/\s+/),
);

/** The command that starts here, if one does. */
export function readCommand(reader: TokenReader): Command | undefined {
  const first = reader.peek();
  if (reader.accept("SET")) return readSet(reader);
  if (reader.accept("RESET")) return { kind: "Reset", key: readSetting(reader).key };
  if (reader.accept("DROP", "VIEW")) {
    return { kind: "DropView", ifExists: reader.accept("IF", "EXISTS"), name: readTableName(reader).join(".") };
  }
  if (!OTHER_COMMANDS.has(first.key)) return undefined;
  if (reader.next().key === "CREATE") {
    const replaces = reader.accept("OR", "REPLACE");
    if (reader.accept("TEMP", "VIEW") || reader.accept("TEMPORARY", "VIEW")) return readCreateView(reader, replaces);
  }
  const wayOut = "The commands are CREATE TEMPORARY VIEW, DROP VIEW, SET and RESET.";
  throw reader.unsupported(`this ${first.key} command`, wayOut, first);
}

function readCreateView(reader: TokenReader, replaces: boolean): Command {
  const first = reader.peek();
  if (reader.at("IF", "NOT", "EXISTS")) {
    throw reader.error("PARSE_SYNTAX_ERROR", "A temporary view takes no IF NOT EXISTS. Use CREATE OR REPLACE.");
  }
  const [name, ...more] = readTableName(reader);
  if (more.length > 0)
    throw reader.error("TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS", "A temporary view's name has no dots.", first);
  const skipComment = (): unknown => reader.accept("COMMENT") && reader.string();
  const readColumn = (): string => {
    const column = reader.name();
    skipComment();
    if (reader.atName()) throw reader.unsupported("CREATE VIEW ... USING", "Use spark.read and createTempView().");
    return column;
  };
  const columns = reader.at("(") ? reader.parenthesized(() => reader.list(readColumn)) : undefined;
  skipComment();
  if (reader.at("USING")) throw reader.unsupported("CREATE VIEW ... USING", "Use spark.read and createTempView().");
  reader.expect("AS");
  return { kind: "CreateView", name, replaces, columns, query: readQuery(reader) };
}

function readSet(reader: TokenReader): Command {
  if (reader.accept("TIME", "ZONE")) {
    const key = "spark.sql.session.timeZone";
    if (reader.at("INTERVAL")) throw reader.unsupported("a time zone given as an interval", "Write it as '+01:00'.");
    return reader.accept("LOCAL")
      ? { kind: "Set", key, value: defaultOf(key) }
      : { kind: "Set", key, value: reader.string() };
  }
  if (reader.at("-", "V")) throw reader.unsupported("SET -v");
  if (["VAR", "VARIABLE", "CATALOG"].includes(reader.peek().key) && !/^[.=]$/.test(reader.peek(1).key)) {
    throw reader.unsupported(`SET ${reader.peek().key}`);
  }
  return { kind: "Set", ...readSetting(reader) };
}

/** A key and a value are plain text, not tokens: `SET a.b = Europe/Paris`. Either may be in backticks. */
function readSetting(reader: TokenReader): { key?: string; value?: string } {
  const first = reader.peek();
  const text = reader.takeRest();
  if (text === "") return {};
  const match = /^(?:`([^`]+)`|([\w.:]+))\s*(?:=\s*(?:`([^`]*)`|([^;]*)))?$/.exec(text);
  if (match === null)
    throw reader.error(
      "INVALID_SET_SYNTAX",
      "Write SET key = value, with backticks around a key or value that has other signs.",
      first,
    );
  return { key: match[1] ?? match[2], value: match[3] ?? match[4] };
}
