import type { Parameters } from "../../catalog/session-catalog.js";
import { remoteLeaf } from "../../connect/plans/remote-leaf.js";
import { notImplemented } from "../../core/errors.js";
import { checkSetting } from "../../core/settings.js";
import type { ParsedPlan } from "../../plan/parsed-plan.js";
import type { Statement } from "../../sql/commands/command.js";
import { parseStatement } from "../../sql/parse.js";
import { readableTokens, type Token } from "../../text/sql-lexer.js";
import { type CommandRun, commandStep } from "../commands/command-run.js";
import { reset } from "../commands/settings.js";
import type { SessionState } from "../session-state.js";
import { noteCommandResult } from "../watch-query.js";
import type { RemoteLink } from "./remote-link.js";

/** Spark knows statements that we do not. */
function parsedIfKnown(text: string): Statement | undefined {
  try {
    return parseStatement(text);
  } catch {
    return undefined;
  }
}

function looksLikeQuery(tokens: readonly Token[]): boolean {
  const writes = tokens.some(({ key }, i) =>
    /^(INSERT (INTO|OVERWRITE)|MERGE (INTO|WITH)|DELETE FROM|UPDATE .*)$/.test(`${key} ${tokens[i + 1]?.key}`),
  );
  return /^(SELECT|WITH|FROM|VALUES|TABLE|\()$/.test(tokens[0]?.key) && !writes;
}

/** Like `statementStep`, for text that Spark is to parse. A command starts at once, and a query only in an action. */
export function remoteStatementStep(
  state: SessionState,
  text: string,
  parameters: Parameters,
): () => ParsedPlan | Promise<ParsedPlan> {
  const link = state.remote as RemoteLink;
  const [statement, tokens] = [parsedIfKnown(text), [...readableTokens(text)]];
  const names = tokens.map(({ kind, value }) => (kind === "word" || kind === "quoted" ? value.toLowerCase() : ""));
  const udfError = (): unknown => {
    const name = names.find((each, i) => tokens[i + 1]?.key === "(" && state.catalog.functions.has(each));
    return (
      name &&
      notImplemented(`the UDF \`${name}\` in SQL text on Spark`, "Call it in select(), selectExpr() or where().")
    );
  };
  const mentioned = (): [string, ParsedPlan][] => [...link.views].filter(([name]) => names.includes(name));
  if (statement === undefined ? looksLikeQuery(tokens) : statement.kind === "Query") {
    return () => {
      const error = udfError();
      return error
        ? { kind: "Failure", error: () => error }
        : remoteLeaf({ text, parameters, views: new Map(mentioned()) });
    };
  }
  const send = async (run: CommandRun): Promise<ParsedPlan> => {
    if (udfError()) throw udfError();
    const isSet = statement?.kind === "Set" && statement.key !== undefined && statement.value !== undefined;
    if (isSet) checkSetting(statement.key, statement.value);
    const session = await link.open();
    if (names.includes("view") || names[0] === "drop" || names[0] === "cache")
      for (const [name] of mentioned()) link.views.delete(name);
    const relation = await session.runSql({ text, parameters, views: new Map() });
    if (isSet) state.configure(statement.key, statement.value);
    if (statement?.kind === "Reset") {
      reset(run, statement);
      session.settings.forget();
    }
    return noteCommandResult(remoteLeaf(() => relation));
  };
  return commandStep(state, send, { text });
}
