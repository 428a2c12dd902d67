import type { SessionCatalog } from "../../catalog/session-catalog.js";
import { STRING } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { publicFunction, publicFunctionNames } from "../../functions/registry.js";
import type { ParsedPlan } from "../../plan/parsed-plan.js";
import type { CommandOf } from "../../sql/commands/command.js";
import { type CommandRun, resultOf } from "./command-run.js";
import { namesResult } from "./show.js";

export function functionNames(
  catalog: SessionCatalog,
  origin: CommandOf<"ShowFunctions">["origin"] = "ALL",
): Set<string> {
  return new Set([
    ...(origin === "USER" ? [] : publicFunctionNames()),
    ...(origin === "SYSTEM" ? [] : catalog.functions.keys()),
  ]);
}

export function showFunctions({ catalog }: CommandRun, { origin, pattern }: CommandOf<"ShowFunctions">): ParsedPlan {
  return namesResult("function", functionNames(catalog, origin), pattern);
}

export function dropFunction({ catalog }: CommandRun, { name, ifExists }: CommandOf<"DropFunction">): void {
  const functions = new Map(catalog.functions);
  if (!functions.delete(name.join(".").toLowerCase()) && !ifExists) {
    throw new FiresteelError(
      "ROUTINE_NOT_FOUND",
      `No function \`${name.join(".")}\` was registered. SHOW USER FUNCTIONS lists them.`,
    );
  }
  catalog.functions = functions;
}

export function describeFunction({ catalog }: CommandRun, command: CommandOf<"DescribeFunction">): ParsedPlan {
  const name = command.name.join(".").toLowerCase();
  if (catalog.functions.has(name)) return resultOf({ function_desc: STRING }, [[`Function: ${name}`]]);
  const { parameters, summary, examples = [] } = publicFunction(name);
  const lines = [
    `Function: ${name}`,
    `Usage: ${name}(${parameters.map((parameter) => parameter.name).join(", ")}) - ${summary}`,
  ];
  if (command.isExtended) lines.push(...examples.map(([sql, result]) => `Example: SELECT ${sql} gives ${result}`));
  return resultOf(
    { function_desc: STRING },
    lines.map((line) => [line]),
  );
}
