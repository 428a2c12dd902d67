import { resolveUdfCall } from "../../analyzer/typed/udfs.js";
import type { Field } from "../../core/data-types.js";
import type { Linker } from "../../lambda/linker.js";
import { newAttribute } from "../../plan/build-expression.js";
import type { ParsedCall, ParsedExpression } from "../../plan/parsed-expression.js";
import { type ParsedPart, partsOf } from "../../plan/parsed-tree.js";
import { printParsed } from "../../plan/print-parsed.js";
import type { Udf } from "../../plan/typed-plan.js";
import { valueFormatter } from "../../text/values.js";
import { lower } from "../javascript/lower.js";
import { sharedAll } from "../javascript/sharing.js";
import type { Term } from "../protocol/messages.js";
import { type TermScope, termOf } from "./parsed-terms.js";
import { plainValue } from "./plain-strings.js";
import { alias } from "./terms.js";

/** `outer`, with a term for each call of a UDF among a step's `parts`. `fieldOf` asks Spark for an argument's type. */
export async function withUdfs(
  outer: TermScope,
  parts: readonly ParsedPart[],
  fieldOf: (term: Term) => Promise<Field>,
  { functions, linker }: { readonly functions: ReadonlyMap<string, Udf>; readonly linker: Linker },
): Promise<TermScope> {
  const udfOf = (part: ParsedPart): Udf | undefined =>
    part.kind === "Call" ? (part.udf ?? functions.get(part.name.toLowerCase())) : undefined;
  const terms = new Map<ParsedExpression, Term>();
  const scope: TermScope = {
    ...outer,
    given: (part) => terms.get(part),
    keepsText: (part) => !partsOf(part).some(udfOf),
  };
  // The innermost calls come last.
  for (const part of parts.toReversed()) {
    const udf = udfOf(part);
    if (udf === undefined || part.kind !== "Call") continue;
    const args = part.args.map((arg) => termOf(arg, part.span ? { ...scope, keepsText: undefined } : scope));
    terms.set(part, udfTerm(part, udf, args, await Promise.all(args.map(fieldOf)), linker));
  }
  return scope;
}

/** A call of a UDF as Spark's own expression, given its arguments and the types that Spark found for them. */
function udfTerm(node: ParsedCall, udf: Udf, args: readonly Term[], fields: readonly Field[], linker: Linker): Term {
  const attributes = fields.map(newAttribute);
  const { expression } = resolveUdfCall(
    udf,
    attributes.map((attribute) => ({ expression: attribute, text: () => attribute.name })),
    linker,
  );
  const term = sharedAll(
    args.map((arg, i) => plainValue(arg, fields[i])),
    (...values) => lower(expression, { variables: new Map(attributes.map(({ id }, i) => [id, values[i]])) }),
  );
  const print = (arg: ParsedCall["args"][number]): string =>
    printParsed(arg, (value, type) => valueFormatter(type, "UTC", "show")(value));
  return alias(term, `${udf.name}(${node.args.map(print).join(", ")})`);
}
