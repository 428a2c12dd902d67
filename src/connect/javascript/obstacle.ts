import type { Call, Expression } from "../../plan/expression.js";
import type { MapBatches } from "../../plan/logical-plan.js";

/** Thrown for what Spark cannot compute exactly. The message is a clause that says why. */
export class Obstacle extends Error {
  constructor(
    readonly node: Expression | MapBatches | undefined,
    reason: string,
  ) {
    super(reason);
  }
}

/** A function as a program names it, in backticks. */
export const labelOf = ({ name }: Call): string => `\`${name.replace(/^js\.(array\.|date\.)?|With$/g, "")}\``;

/** The class of the error that Spark raises for us on meeting a value for which it has no exact answer. */
export const NOT_EXACT = "FIRESTEEL_NOT_EXACT_ON_SPARK";
