import { arrayType, BIGINT, field, structType } from "../../core/data-types.js";
import { compareDatums, type Datum } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import { isLiteral } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { buildCall, defineFunction, type RewriteContext, type SqlFunction } from "../define.js";
import type { Display } from "../display.js";
import { mismatch } from "../mismatch.js";
import { ANY, optional, text } from "../parameters.js";
import type { Frequency } from "../sketches/frequencies.js";
import { invalidWithinGroup, refuseDistinct, soleKey, withinGroupText } from "./within-group.js";

const commonest = defineFunction({
  name: "mode",
  internal: true,
  summary: "The commonest value of a `frequencies` accumulator: the greatest of several if `data`, or else the least.",
  parameters: { frequencies: ANY },
  returns: BIGINT,
  failure: "none",
  nullable: true,
  evaluate: ({ data: prefersGreater }) => {
    const better = (a: Frequency, b: Frequency): Frequency =>
      (a[1] - b[1] || compareDatums(a[0], b[0]) * (prefersGreater ? 1 : -1)) >= 0 ? a : b;
    return (frequencies: readonly Frequency[]): Datum =>
      frequencies.length === 0 ? null : frequencies.reduce(better)[0];
  },
});

function checkFlag(flag: Expression, { name, fold }: RewriteContext): void {
  const folded = fold(flag);
  if (folded.kind !== "Literal") {
    throw new FiresteelError("NON_FOLDABLE_ARGUMENT", "`deterministic` of `mode` must be a constant, true or false.");
  }
  if (folded.value === null) throw mismatch("UNEXPECTED_NULL", name, "`deterministic` must be true or false.");
  if (flag.type.kind !== "boolean") {
    throw new FiresteelError("UNEXPECTED_INPUT_TYPE", "`deterministic` of `mode` must be a BOOLEAN, true or false.");
  }
}

/** Spark's name has the direction the wrong way round. */
const display: Display = ({ texts, args, order }) => {
  if (order !== undefined) return `mode()${withinGroupText(`${order[0].text()}${order[0].descending ? "" : " DESC"}`)}`;
  return args.length === 2 && isLiteral(args[1], true)
    ? `mode()${withinGroupText(`${texts[0]} DESC`)}`
    : `mode(${texts[0]})`;
};

const mode = defineFunction({
  name: "mode",
  summary:
    "The commonest value that is not NULL, and of several the least. `mode() WITHIN GROUP (ORDER BY x DESC)` gives the greatest.",
  parameters: { value: optional(ANY), deterministic: optional(text(ANY)) },
  takesOrder: true,
  display,
  isAggregate: true,
  rewrite: ([given, flag], context) => {
    const { name, order, settings, aggregate } = context;
    if (flag !== undefined) checkFlag(flag, context);
    refuseDistinct(context);
    if (given !== undefined && order.length > 0) {
      throw invalidWithinGroup("WRONG_NUM_ORDERINGS", name, "takes an argument or WITHIN GROUP, but not both.");
    }
    const { expression, descending } =
      given === undefined ? soleKey(context) : { expression: given, descending: false };
    const { type } = expression;
    const counted = arrayType(structType([field("value", type, false), field("count", BIGINT, false)]), false);
    const frequencies = aggregate("frequencies", [expression], counted, { nullable: false });
    return buildCall(commonest, [frequencies], settings, { data: descending, type });
  },
  examples: [["mode(x) FROM VALUES ('b'), ('a'), ('b') AS t(x)", "b"]],
});

export const modeFunctions: readonly SqlFunction[] = [mode, commonest];
