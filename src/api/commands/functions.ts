import { STRING } from "../../core/data-types.js";
import { publicFunction, publicFunctionNames } from "../../functions/registry.js";
import type { ParsedPlan } from "../../plan/parsed-plan.js";
import type { CommandOf } from "../../sql/commands/command.js";
import { type CommandRun, resultOf } from "./command-run.js";
import { namesResult } from "./show.js";

export function showFunctions(_: CommandRun, { pattern }: CommandOf<"ShowFunctions">): ParsedPlan {
  return namesResult("function", publicFunctionNames(), pattern);
}

export function describeFunction(_: CommandRun, command: CommandOf<"DescribeFunction">): ParsedPlan {
  const name = command.name.join(".").toLowerCase();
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
