import { z } from "zod";
import { CallSite } from "../core/call-site.js";
import { STRING } from "../core/data-types.js";
import type { Shape } from "../core/shape.js";
import { type RowType, schemaOfRowType, shapeOfRowType } from "../encoders/row-type.js";
import { schemaOfShape, shapeOfType } from "../encoders/shape-types.js";
import { arrayOf, loosened, withoutClasses } from "../lambda/translate/shapes.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import { KEEP_ROWS } from "../plan/parsed-tree.js";
import type { UserFunction } from "../plan/typed-plan.js";
import type { Dataset } from "./dataset.js";
import type { FieldsBut, Flat, StoredName } from "./field-types.js";
import { rowTypes } from "./row-shapes.js";

/** A row that its type refuses. */
export interface Rejected<T> {
  /** The values as they were read. Any of them may be missing. */
  readonly row: [StoredName<T>] extends [never] ? T | undefined : Flat<Partial<FieldsBut<T, never>>>;
  /** What is wrong, each as `field: message`. */
  readonly reasons: string[];
}

/** What `validate()` gives. Each row is in exactly one of the two. */
export interface Validation<T> {
  /** The rows that pass, with zod's defaults and transforms applied. */
  readonly valid: Dataset<T>;
  /** The others. */
  readonly rejected: Dataset<Rejected<T>>;
}

/** CSV and JSON put a record that they cannot read in the column of this name. */
const CORRUPT = "_corrupt_record";

/** The rows before `.as()` has refused any. A text file's malformed records come with them. */
function unchecked(plan: ParsedPlan, shape: Shape): { plan: ParsedPlan; hasCorrupt: boolean } {
  const source = plan.kind === "As" ? plan.child : plan;
  const isText =
    source.kind === "Read" &&
    ["csv", "json"].includes(source.format) &&
    (source.schema === undefined || source.schemaOrigin === "rowType");
  if (!isText || shape.kind !== "object" || shape.members.some(({ name }) => name === CORRUPT)) {
    return { plan: { kind: "As", child: source, shape }, hasCorrupt: false };
  }
  const wider: Shape = { ...shape, members: [...shape.members, { name: CORRUPT, shape: shapeOfType(STRING, true) }] };
  return {
    plan: { kind: "As", child: { ...source, schema: schemaOfShape(wider), schemaOrigin: "rowType" }, shape: wider },
    hasCorrupt: true,
  };
}

/** The plans of the valid rows and of the rejected ones. */
export function validationPlans(
  source: ParsedPlan,
  rowType: RowType<unknown>,
): Record<keyof Validation<unknown>, ParsedPlan> {
  const schema = schemaOfRowType(rowType);
  const shape = shapeOfRowType(rowType);
  // A missing value is for zod to refuse, and is no error in reading.
  const loose = loosened(withoutClasses(shape), "undefined");
  const { plan, hasCorrupt } = unchecked(source, loose);
  const judge = (read: unknown): { row: unknown; reasons: string[] } => {
    const { [CORRUPT]: corrupt = null, ...fields } = hasCorrupt ? (read as Record<string, unknown>) : {};
    const row = hasCorrupt ? fields : read;
    const parsed = z.safeParse(schema, row);
    const reasons = (parsed.error?.issues ?? []).map(({ path, message }) =>
      path.length > 0 ? `${path.join(".")}: ${message}` : message,
    );
    if (corrupt !== null) reasons.unshift(`the record cannot be read as the row type: ${corrupt}`);
    return { row: reasons.length === 0 ? parsed.data : row, reasons };
  };
  const step = (pick: (verdict: ReturnType<typeof judge>) => unknown[], result: Shape): ParsedPlan => {
    const fn = (row: unknown): unknown[] => pick(judge(row));
    const mapper: UserFunction = { kind: "UserFunction", fn, role: "validate", site: new CallSite(), isOurs: true };
    return { kind: "TypedFlatMap", child: plan, mapper, shape: result };
  };
  const members = [
    { name: "row", shape: loose },
    { name: "reasons", shape: arrayOf(shapeOfType(STRING, false)) },
  ];
  return {
    valid: step(({ row, reasons }) => (reasons.length === 0 ? [row] : []), shape),
    rejected: step((verdict) => (verdict.reasons.length > 0 ? [verdict] : []), {
      kind: "object",
      missing: "never",
      members,
    }),
  };
}

/** The row type that a plan's rows were given, unless a step since then has changed them. */
export function declaredRowType(plan: ParsedPlan): RowType<unknown> | undefined {
  const own = "shape" in plan && plan.shape !== undefined ? rowTypes.get(plan.shape) : undefined;
  if (own !== undefined) return own;
  if (plan.kind === "SetOperation") return declaredRowType(plan.left);
  return KEEP_ROWS.has(plan.kind) && "child" in plan ? declaredRowType(plan.child) : undefined;
}
