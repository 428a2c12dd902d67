import { readDatums } from "../columnar/read.js";
import { INT } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import type { Action } from "../execution/action.js";
import { executePlan } from "../execution/execute.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import type { ParsedPivot } from "../plan/parsed-reshaping.js";

/** The distinct values of a pivot's column, in order, as literals. */
export async function findPivotValues(
  { child, column, site }: ParsedPivot,
  action: Action,
  analyze: (query: ParsedPlan) => Promise<LogicalPlan>,
): Promise<ParsedExpression[]> {
  const most = action.settings.pivotMaxValues;
  const distinct: ParsedPlan = { kind: "Distinct", child: { kind: "Select", child, items: [column] } };
  const keys = [{ expression: { kind: "Ordinal", position: 1 }, descending: false, nullsFirst: true }] as const;
  const rows = { kind: "Literal", type: INT, value: most + 1 } as const;
  const plan = await analyze({ kind: "Limit", child: { kind: "Sort", child: distinct, keys }, rows, site });
  const [{ name, type }] = plan.output;
  const values: ParsedExpression[] = [];
  for await (const { columns } of executePlan(plan, action)) {
    for (const value of readDatums(columns[0])) values.push({ kind: "Literal", type, value });
  }
  if (values.length <= most) return values;
  throw new FiresteelError(
    "FIRESTEEL_QUERY_TOO_LARGE",
    `The pivot column \`${name}\` has more than ${most} values. List the ones you want, or raise spark.sql.pivotMaxValues.`,
  );
}
