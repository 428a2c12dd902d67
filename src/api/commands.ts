import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import { parseQuery } from "../sql/parse.js";
import type { SessionState } from "./session-state.js";

/**
 * Parses a statement at once, and gives the step that runs in order with the session's commands: it binds a query's
 * names, or carries out a command. The step gives the plan of the result.
 */
export function statementStep(
  state: SessionState,
  text: string,
  parameters: ReadonlyMap<string | number, ParsedExpression>,
): () => ParsedPlan | Promise<ParsedPlan> {
  const query = parseQuery(text);
  return () => state.bind(query, parameters);
}
