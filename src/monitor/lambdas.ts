import { capturedOf } from "../lambda/captured.js";
import type { LambdaReport, Translation } from "../lambda/linker.js";
import type { Expression, Named } from "../plan/expression.js";
import { replacing } from "../plan/expression-tree.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import { type ExpressionPrinter, printList } from "../plan/print-expression.js";
import type { LambdaMetrics } from "./listener.js";

export function lambdaMetrics(report: LambdaReport, printer: ExpressionPrinter): LambdaMetrics {
  const { place, role, tier, reason, wayOut, user, translation } = report;
  const expression = translation && printTranslation(translation, printer);
  return { place, role, tier, source: capturedOf(user.fn)?.source, expression, reason, wayOut };
}

function printTranslation(translation: Translation, printer: ExpressionPrinter): string {
  const print = (expression: Expression): string => {
    const { type, args } = expression;
    if (expression.kind !== "MakeStruct" || type.kind !== "struct") return printer.expression(expression);
    return printList([...args.keys()], (i) => `${printer.expression(args[i])} AS ${type.fields[i].name}`);
  };
  if ("kind" in translation) return print(translation);
  if ("expression" in translation) return print(translation.expression);
  const { plan, value } = translation;
  const spelledOut = withDefinitions(plan);
  if (value !== undefined) return print(spelledOut(value.expression));
  return printList(plan.output, (column) => `${printer.expression(spelledOut(column))} AS ${column.name}`);
}

/** Puts the aggregates and window calls at the top of a plan in the place of the columns that hold their results. */
function withDefinitions(top: LogicalPlan): (expression: Expression) => Expression {
  const items: Named[] = [];
  let plan = top;
  if (plan.kind === "Project") items.push(...plan.items);
  if (plan.kind === "Project" || plan.kind === "Filter") plan = plan.child;
  for (; plan.kind === "Window"; plan = plan.child) items.push(...plan.calls);
  if (plan.kind === "Aggregate" && !items.some(({ expression }) => expression.kind === "WindowCall"))
    items.push(...plan.keys, ...plan.aggregates);
  const definitions = new Map(
    items.flatMap(({ attribute, expression }) =>
      expression.kind === "Attribute" && expression.id === attribute.id ? [] : [[attribute.id, expression] as const],
    ),
  );
  const spelledOut: (expression: Expression) => Expression = replacing((expression) => {
    const definition = expression.kind === "Attribute" ? definitions.get(expression.id) : undefined;
    return definition && spelledOut(definition);
  });
  return spelledOut;
}
