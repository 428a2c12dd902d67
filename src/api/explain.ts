import { typeName } from "../core/data-types.js";
import { invalidArgument } from "../core/errors.js";
import { executeJob, planQuery } from "../execution/execute.js";
import { JobExplainer } from "../execution/explain-job.js";
import { loopSource } from "../execution/explain-loops.js";
import { Recorder } from "../execution/metrics/recorder.js";
import { collected } from "../execution/planning/flow.js";
import { literalPrinter } from "../monitor/literal-printer.js";
import { withFigures } from "../monitor/operators.js";
import { estimatesTree } from "../optimizer/cost/print-estimates.js";
import { optimize } from "../optimizer/optimize.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import { ExpressionPrinter, printList } from "../plan/print-expression.js";
import { parsedTree } from "../plan/print-parsed.js";
import { planTree } from "../plan/print-plan.js";
import { printTree } from "../plan/print-tree.js";
import type { StartedQuery } from "./start-query.js";

const MODES = ["simple", "extended", "codegen", "cost", "formatted", "analyze"] as const;

/**
 * - `simple`: the physical plan, and how each lambda runs.
 * - `extended`: before those, the plan as written, as analyzed and as optimized.
 * - `codegen`: after them, the generated loops.
 * - `cost`: before them, the optimized plan, with an estimate of the rows of each step.
 * - `formatted`: the same as `simple`.
 * - `analyze`: runs the query, and adds each operator's rows, time and spill, and the bytes that each scan read.
 */
export type ExplainMode = (typeof MODES)[number];

export async function explainQuery(parsed: ParsedPlan, query: StartedQuery, mode: ExplainMode): Promise<string> {
  if (!MODES.includes(mode)) throw invalidArgument(`There is no explain mode "${mode}". Use ${MODES.join(", ")}.`);
  const { plan, action, lambdas, remote } = query;
  if (remote !== undefined) return remote.explain(plan, mode);
  const printer = new ExpressionPrinter(literalPrinter(action.settings.timeZone));
  if (mode === "analyze") action.recorder ??= new Recorder();
  const { optimized, flow, release } = await planQuery(optimize(plan, action.settings), action, mode === "analyze");
  const job = collected(flow);
  try {
    if (mode === "analyze") for await (const _ of executeJob(job, action));
  } finally {
    release();
  }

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
    sections.push(["Optimized Logical Plan", printTree(estimatesTree(optimized, printer))]);
  }
  const explainer = new JobExplainer(printer, mode === "analyze");
  const tree = explainer.job(job);
  sections.push([
    "Physical Plan",
    printTree(mode === "analyze" ? withFigures(tree, action.recorder as Recorder) : tree),
  ]);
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
