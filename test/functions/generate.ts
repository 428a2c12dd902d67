import type { SqlFunction } from "../../src/functions/define.js";
import { FAMILIES } from "../../src/functions/families.js";
import type { Parameter } from "../../src/functions/parameters.js";

const NOTICE = "Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.";
const HEADER = `// ${NOTICE}\n// biome-ignore-all format: generated\n// biome-ignore-all assist/source/organizeImports: generated\n`;

const namesOf = (fn: SqlFunction): string[] => [fn.name, ...(fn.aliases ?? [])];
const exportedNames = (fn: SqlFunction): string[] =>
  namesOf(fn).filter((name) => /^\w+$/.test(name) && !fn.sqlOnly?.includes(name));
const fileOf = (heading: string): string => heading.toLowerCase().replaceAll(" ", "-");

function declaration({ name, isText, isOptional, repeats, lambda }: Parameter): string {
  const callback = lambda && `(${lambda.names.map((given) => `${given}: Column`).join(", ")}) => Operand`;
  const type = callback ?? (isText ? "Operand" : "ColumnArgument");
  return repeats ? `...${name}: ${type}[]` : `${name}${isOptional ? "?" : ""}: ${type}`;
}

function argument({ name, isText, isOptional, repeats, lambda }: Parameter): string {
  if (lambda !== undefined) return `...asLambda(${name}, ${lambda.required})`;
  if (!repeats && !isOptional) return isText ? name : `byName(${name})`;
  return `...${repeats ? name : `ifGiven(${name})`}${isText ? "" : ".map(byName)"}`;
}

/** Optional parameters come last in TypeScript, wherever SQL has them. */
function typedFunction(fn: SqlFunction, name: string): string {
  const ordered = fn.parameters.toSorted((a, b) => Number(a.isOptional ?? false) - Number(b.isOptional ?? false));
  const isKeyword = name === "typeof";
  return `/** ${fn.summary} */
${isKeyword ? `function ${name}_` : `export function ${name}`}(${ordered.map(declaration).join(", ")}): Column {
  return call(${[JSON.stringify(name), ...fn.parameters.map(argument)].join(", ")});
}
${isKeyword ? `export { ${name}_ as ${name} };\n` : ""}`;
}

function typedModule(functions: readonly SqlFunction[]): string {
  const body = functions.flatMap((fn) => exportedNames(fn).map((name) => typedFunction(fn, name))).join("\n");
  const used = (names: string[]): string =>
    names
      .filter((name) => new RegExp(`(: |\\(|, |\\.\\.\\.| return |=> )${name.replace("type ", "")}\\b`).test(body))
      .join(", ");
  const helpers = used(["asLambda", "byName", "type ColumnArgument", "ifGiven"]);
  return `${HEADER}import { ${used(["type Column", "call", "type Operand"])} } from "../column.js";
${helpers && `import { ${helpers} } from "../function-arguments.js";\n`}
${body}`;
}

function referenceRow(fn: SqlFunction): string {
  const parameters = fn.parameters.map(({ name, isOptional, repeats }) => {
    const text = repeats ? `${name}...` : name;
    return isOptional ? `[${text}]` : text;
  });
  const [name, ...aliases] = namesOf(fn);
  const signature = /^\w/.test(name) ? `${name}(${parameters.join(", ")})` : name;
  const names = [signature, ...aliases].map((text) => `\`${text}\``).join(", ");
  const examples = (fn.examples ?? []).map(([sql, result]) => `\`${sql}\` gives \`${result}\``).join("<br>");
  const summary = fn.summary + (exportedNames(fn).length === 0 && /^\w/.test(name) ? " SQL only." : "");
  return `| ${[names, summary, examples].map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |\n`;
}

function reference(families: readonly (readonly [string, readonly SqlFunction[]])[]): string {
  const sections = families.map(
    ([heading, functions]) =>
      `## ${heading}\n\n| Function | Result | Examples |\n| --- | --- | --- |\n${functions.map(referenceRow).join("")}`,
  );
  return `<!-- ${NOTICE} -->

# Functions

These work in SQL and in \`expr()\`. \`firesteel/functions\` exports the named ones, and also \`col\`, \`lit\`, \`expr\`,
\`when\`, \`asc\`, \`desc\`, \`bitwise_not\`, \`count_distinct\`, \`sum_distinct\` and \`listagg_distinct\`. Operators are methods of \`Column\`.

In TypeScript a string argument is the name of a column, as in \`upper("city")\`; write text as \`lit("text")\`. Where
Spark's Scala function takes a plain string, so does ours: the format of \`to_date\`, the key of \`element_at\`, and the
characters of \`trim\`, which come second.

A lambda is \`x -> x + 1\` or \`(k, v) -> ...\` in SQL. In TypeScript it is a function from columns to a column, which
runs once to build the expression: \`transform("prices", (price) => price.multiply(2))\`.

Unless its row says otherwise, a function gives NULL if an argument is NULL. A function of Spark's that is not listed
raises \`FIRESTEEL_NOT_IMPLEMENTED\`.

${sections.join("\n")}`;
}

/** The typed functions and the reference, by their paths in the repository. */
export function generatedFiles(): [path: string, text: string][] {
  const families = Object.entries(FAMILIES)
    .map(([heading, functions]) => [heading, functions.filter((fn) => !fn.internal)] as const)
    .filter(([, functions]) => functions.length > 0);
  const typed = families.filter(([, functions]) => functions.some((fn) => exportedNames(fn).length > 0));
  const index = typed.map(([heading]) => `export * from "./${fileOf(heading)}.js";\n`).join("");
  return [
    ["docs/functions.md", reference(families)],
    ["src/api/generated/index.ts", HEADER + index],
    ...typed.map(([heading, functions]): [string, string] => [
      `src/api/generated/${fileOf(heading)}.ts`,
      typedModule(functions),
    ]),
  ];
}
