import { inspect } from "node:util";
import { typeName } from "../core/data-types.js";
import { invalidArgument } from "../core/errors.js";
import { executeJob, planExecution } from "../execution/execute.js";
import { JobExplainer } from "../execution/explain-job.js";
import { loopSource } from "../execution/explain-loops.js";
import { collected } from "../execution/planning/flow.js";
import { optimize } from "../optimizer/optimize.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import { ExpressionPrinter, type PrintValue, printList } from "../plan/print-expression.js";
import { parsedTree } from "../plan/print-parsed.js";
import { planTree } from "../plan/print-plan.js";
import { printTree } from "../plan/print-tree.js";
import { valueFormatter } from "../text/values.js";
import type { StartedQuery } from "./start-query.js";

const MODES = ["simple", "extended", "codegen", "cost", "formatted", "analyze"] as const;

/**
 * - `simple`: the physical plan, and how each lambda runs.
 * - `extended`: before those, the plan as written, as analyzed and as optimized.
 * - `codegen`: after them, the generated loops.
 * - `cost`: before them, the optimized plan and an estimate of its rows.
 * - `formatted`: the same as `simple`.
 * - `analyze`: runs the query, and adds the bytes that each scan read.
 */
export type ExplainMode = (typeof MODES)[number];

export function valuePrinter(timeZone: string): PrintValue {
  return (value, type) => (type.kind === "object" ? inspect(value) : valueFormatter(type, timeZone, "show")(value));
}

export async function explainQuery(parsed: ParsedPlan, query: StartedQuery, mode: ExplainMode): Promise<string> {
  if (!MODES.includes(mode)) throw invalidArgument(`There is no explain mode "${mode}". Use ${MODES.join(", ")}.`);
  const { plan, action, lambdas } = query;
  const printer = new ExpressionPrinter(valuePrinter(action.settings.timeZone));
  const optimized = optimize(plan, action.settings);
  const flow = await planExecution(optimized, action, mode === "analyze");
  const job = collected(flow);
  if (mode === "analyze") for await (const _ of executeJob(job, action));

  const sections: [title: string, text: string][] = [];
  if (mode === "extended") {
    const columns = printList(plan.output, ({ name, type }) => `${name}: ${typeName(type)}`);
    sections.push(
      ["Parsed Logical Plan", printTree(parsedTree(parsed, printer.value))],
      ["Analyzed Logical Plan", `${columns}\n${printTree(planTree(plan, printer))}`],
      ["Optimized Logical Plan", printTree(planTree(optimized, printer))],
    );
  }
  if (mode === "cost") {
    const statistics = `Statistics(rowCount=${Math.round(flow.estimatedRows)})`;
    sections.push(["Optimized Logical Plan", `${printTree(planTree(optimized, printer))}\n${statistics}`]);
  }
  const explainer = new JobExplainer(printer, mode === "analyze");
  sections.push(["Physical Plan", printTree(explainer.job(job))]);
  if (lambdas.length > 0) {
    const lines = lambdas.map(
      ({ place, role, tier, reason }) => `${place}  ${role}: ${tier}${reason ? ` (${reason})` : ""}`,
    );
    sections.push(["Lambdas", lines.join("\n")]);
  }
  if (mode === "codegen") {
    for (const [i, loop] of explainer.loops.entries())
      sections.push([`Loop ${i + 1}`, loopSource(loop, action.settings)]);
  }
  return sections.map(([title, text]) => `== ${title} ==\n${text}\n`).join("\n");
}
