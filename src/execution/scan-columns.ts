import type { Expression } from "../plan/expression.js";
import { unchecked } from "../plan/expression-properties.js";
import type { ScanInput, Step } from "./job.js";

/** Follows a scan's columns through the steps of its pipeline, under whatever names those give them. */
export class ScanColumns {
  private readonly positions: Map<number, number>;

  constructor({ output, scan }: ScanInput) {
    this.positions = new Map(output.map(({ id }, i) => [id, scan.columns[i]]));
  }

  pass(step: Step): void {
    for (const { attribute, expression } of step.kind === "Project" ? step.items : []) {
      const position = this.positionOf(expression);
      if (position !== undefined) this.positions.set(attribute.id, position);
    }
  }

  /** Its place in the scan's schema, if it is a column that has come through unchanged. */
  positionOf(expression: Expression): number | undefined {
    const column = unchecked(expression);
    return column.kind === "Attribute" ? this.positions.get(column.id) : undefined;
  }
}
