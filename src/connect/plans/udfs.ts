import { resolveUdfCall } from "../../analyzer/typed/udfs.js";
import type { Field } from "../../core/data-types.js";
import type { Linker } from "../../lambda/linker.js";
import { newAttribute } from "../../plan/build-expression.js";
import type { ParsedCall } from "../../plan/parsed-expression.js";
import { printParsed } from "../../plan/print-parsed.js";
import type { Udf } from "../../plan/typed-plan.js";
import { valueFormatter } from "../../text/values.js";
import { lower } from "../javascript/lower.js";
import { sharedAll } from "../javascript/template.js";
import type { Term } from "../protocol/messages.js";
import { alias } from "./terms.js";

/** A call of a UDF as Spark's own expression, given its arguments and the types that Spark found for them. */
export function udfTerm(
  node: ParsedCall,
  udf: Udf,
  args: readonly Term[],
  fields: readonly Field[],
  linker: Linker,
): Term {
  const attributes = fields.map(newAttribute);
  const { expression } = resolveUdfCall(
    udf,
    attributes.map((attribute) => ({ expression: attribute, text: () => attribute.name })),
    linker,
  );
  const term = sharedAll(args, (...values) =>
    lower(expression, { variables: new Map(attributes.map(({ id }, i) => [id, values[i]])) }),
  );
  const print = (arg: ParsedCall["args"][number]): string =>
    printParsed(arg, (value, type) => valueFormatter(type, "UTC", "show")(value));
  return alias(term, `${udf.name}(${node.args.map(print).join(", ")})`);
}
