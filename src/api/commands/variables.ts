import type { Variable } from "../../catalog/session-catalog.js";
import type { DataType } from "../../core/data-types.js";
import { withNulls } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { resolveCast } from "../../functions/cast/resolve-cast.js";
import { named } from "../../plan/build-expression.js";
import { limit, project } from "../../plan/build-plan.js";
import type { LogicalPlan } from "../../plan/logical-plan.js";
import type { ParsedExpression, ParsedLiteral } from "../../plan/parsed-expression.js";
import { variableName } from "../../plan/parsed-plan.js";
import { partsOf } from "../../plan/parsed-tree.js";
import { NULL_LITERAL } from "../../sql/build.js";
import type { CommandOf, Name, Statement } from "../../sql/commands/command.js";
import { selectOf } from "../../sql/commands/variables.js";
import { parseStatement } from "../../sql/parse.js";
import { CommandRun } from "./command-run.js";
import { withDefaults } from "./defaults.js";
import { identifierValues } from "./identifier-values.js";

function unresolved(name: Name, code = "UNRESOLVED_VARIABLE"): FiresteelError {
  return new FiresteelError(
    code,
    `There is no variable \`${name.join(".")}\`. DECLARE makes one, with a name of one part.`,
  );
}

/** The one row of a plan as literals, cast to `types` where they are given. With no row they are NULLs. */
async function literalsOf(
  run: CommandRun,
  plan: LogicalPlan,
  types: readonly (DataType | undefined)[] = [],
): Promise<ParsedLiteral[]> {
  const items = plan.output.map((column, i) =>
    named(column.name, resolveCast(column, withNulls(types[i] ?? column.type), "ansi")),
  );
  const [row = [], ...more] = await run.rowsOf(limit(project(plan, items), 2));
  if (more.length > 0)
    throw new FiresteelError(
      "ROW_SUBQUERY_TOO_MANY_ROWS",
      "The query gives several rows, and a variable holds one value. Add LIMIT 1.",
    );
  return items.map(({ expression }, i) => ({ kind: "Literal", type: expression.type, value: row[i] ?? null }));
}

export async function declare(run: CommandRun, command: CommandOf<"Declare">): Promise<void> {
  const { catalog } = run;
  const { initial = NULL_LITERAL } = command;
  const name = variableName(command.name);
  if (name === undefined) throw unresolved(command.name);
  if (catalog.variables.has(name) && !command.replaces) {
    throw new FiresteelError(
      "VARIABLE_ALREADY_EXISTS",
      `The variable \`${name}\` exists already. Use DECLARE OR REPLACE.`,
    );
  }
  const [value] = await literalsOf(run, await run.resolve(selectOf([initial])), [command.type]);
  catalog.variables = new Map(catalog.variables).set(name, { value, initial });
}

export async function setVariables(run: CommandRun, { names, query }: CommandOf<"SetVariables">): Promise<void> {
  const { catalog } = run;
  const targets = names.map((parts): [string, Variable] => {
    const name = variableName(parts) ?? "";
    const variable = catalog.variables.get(name);
    if (variable === undefined) throw unresolved(parts);
    return [name, variable];
  });
  if (new Map(targets).size < targets.length)
    throw new FiresteelError("DUPLICATE_ASSIGNMENTS", "A variable is assigned twice. Keep one.");
  const plan = await run.resolve(withDefaults(query, (position) => targets[position]?.[1].initial));
  if (plan.output.length !== targets.length) {
    throw new FiresteelError(
      "ASSIGNMENT_ARITY_MISMATCH",
      `There are ${plan.output.length} values for ${targets.length} variables.`,
    );
  }
  const values = await literalsOf(
    run,
    plan,
    targets.map(([, { value }]) => value.type),
  );
  const assigned = targets.map(([name, old], i) => [name, { ...old, value: values[i] }] as const);
  catalog.variables = new Map([...catalog.variables, ...assigned]);
}

export function dropVariable({ catalog }: CommandRun, { name, ifExists }: CommandOf<"DropVariable">): void {
  const variables = new Map(catalog.variables);
  if (!variables.delete(variableName(name) ?? "") && !ifExists) throw unresolved(name, "VARIABLE_NOT_FOUND");
  catalog.variables = variables;
}

/** The statement that EXECUTE IMMEDIATE stands for, and a run that has its arguments. */
export async function prepareExecute(
  run: CommandRun,
  { text, into, using }: CommandOf<"Execute">,
): Promise<[CommandRun, Statement]> {
  const [source, ...values] = await literalsOf(run, await run.resolve(selectOf([text, ...using])));
  if (source.type.kind !== "string" || source.value === null) {
    throw new FiresteelError(
      "INVALID_VARIABLE_TYPE_FOR_QUERY_EXECUTE_IMMEDIATE",
      "EXECUTE IMMEDIATE takes a STRING that is not NULL.",
    );
  }
  const names = using.map((argument) =>
    argument.kind === "Alias" ? argument.name : argument.kind === "Name" ? argument.parts.at(-1) : undefined,
  );
  const parameters = new Map<string | number, ParsedExpression>(values.entries());
  for (const [i, name] of names.entries())
    if (name !== undefined) parameters.set(name, { kind: "Alias", name, child: values[i] });
  const statement = parseStatement(source.value as string, identifierValues(run.state, parameters));
  if (statement.kind === "Execute")
    throw new FiresteelError("NESTED_EXECUTE_IMMEDIATE", "EXECUTE IMMEDIATE cannot run another.");
  const keys =
    statement.kind === "Query"
      ? partsOf(statement.query).flatMap((part) => (part.kind === "Parameter" ? part.key : []))
      : [];
  const kinds = new Set(keys.map((key) => typeof key));
  if (kinds.size > 1)
    throw new FiresteelError("INVALID_QUERY_MIXED_QUERY_PARAMETERS", "Use either :name or ? for parameters, not both.");
  if (kinds.has("string") && names.includes(undefined))
    throw new FiresteelError("ALL_PARAMETERS_MUST_BE_NAMED", "Name each value after USING, with AS.");
  const inner = new CommandRun(run.state, parameters, undefined, run.action);
  if (into === undefined) return [inner, statement];
  if (statement.kind === "Query") return [inner, { kind: "SetVariables", names: into, query: statement.query }];
  throw new FiresteelError("INVALID_STATEMENT_FOR_EXECUTE_INTO", "INTO needs a query, and this is a command.");
}
