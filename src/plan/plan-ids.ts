import { datumKey } from "../core/datum.js";
import type { Attribute, Expression, Named } from "./expression.js";
import { ExpressionIds } from "./expression-ids.js";
import { replacing } from "./expression-tree.js";
import type { LogicalPlan } from "./logical-plan.js";
import type { SourceFilter } from "./scan.js";

export interface PlanId {
  /** The same for two plans that are bound to have the same rows, whichever columns they keep of them. */
  readonly rows: number;
  /** By attribute id. Among plans with the same rows, it is the same for columns that have the same values. */
  readonly columns: ReadonlyMap<number, number>;
}

/** Above the id of any real attribute. */
const FIRST_COLUMN = 2 ** 48;

/** Numbers plans, whatever ids their attributes have. */
export class PlanIds {
  private readonly expressions = new ExpressionIds();
  private readonly byContent = new Map<unknown, number>();
  private readonly byPlan = new Map<LogicalPlan, PlanId>();

  of(plan: LogicalPlan): PlanId {
    if (!this.byPlan.has(plan)) this.byPlan.set(plan, this.compute(plan));
    return this.byPlan.get(plan) as PlanId;
  }

  private number(content: unknown): number {
    if (!this.byContent.has(content)) this.byContent.set(content, this.byContent.size);
    return this.byContent.get(content) as number;
  }

  /** A function that numbers expressions over these columns. */
  private over(columns: PlanId["columns"]): (expression: Expression) => number {
    const restate = replacing((e) =>
      e.kind === "Attribute" && columns.has(e.id)
        ? { ...e, id: FIRST_COLUMN + (columns.get(e.id) as number) }
        : undefined,
    );
    return (e) =>
      (e.kind === "Attribute" ? columns.get(e.id) : undefined) ?? this.number(`= ${this.expressions.of(restate(e))}`);
  }

  private leaf(table: unknown, output: readonly Attribute[], positions: readonly unknown[]): PlanId {
    return {
      rows: this.number(table),
      columns: new Map(output.map(({ id }, i) => [id, this.number(`# ${positions[i]}`)])),
    };
  }

  private compute(plan: LogicalPlan): PlanId {
    switch (plan.kind) {
      case "FileScan": {
        // A scan may skip what its filters reject, with no filter above it. The fields that it leaves unread are NULL.
        const { files, schema, options, columns, filters, readTypes } = plan.scan;
        const table = `${plan.format} ${[files, schema, options].map((part) => this.number(part))} ${filters.map(filterKey)}`;
        return this.leaf(readTypes?.size ? plan : table, plan.output, columns);
      }
      case "LocalRelation":
        return this.leaf(plan.batches, plan.output, plan.columns);
      case "CachedRelation":
        return this.leaf(plan.table, plan.output, plan.columns);
      case "Range":
        return this.leaf(`Range ${plan.start} ${plan.step} ${plan.count}`, plan.output, [0]);
      case "Filter": {
        const { rows, columns } = this.of(plan.child);
        return { rows: this.number(`Filter ${rows} ${this.over(columns)(plan.condition)}`), columns };
      }
      case "Project":
      case "Aggregate": {
        const { rows, columns } = this.of(plan.child);
        const numberOf = this.over(columns);
        const numbered = (items: readonly Named[]): [number, number][] =>
          items.map(({ attribute, expression }) => [attribute.id, numberOf(expression)]);
        if (plan.kind === "Project") return { rows, columns: new Map(numbered(plan.items)) };
        const keys = numbered(plan.keys);
        const calls = numbered(plan.aggregates).map(([id, call]): [number, number] => [
          id,
          this.number(`${call} of ${rows}`),
        ]);
        return {
          rows: this.number(`Aggregate ${rows} ${keys.map(([, key]) => key)}`),
          columns: new Map([...keys, ...calls]),
        };
      }
      case "Join": {
        const sides = [this.of(plan.left), this.of(plan.right)];
        const columns = new Map(
          sides.flatMap((side, i) =>
            [...side.columns].map(([id, column]) => [id, this.number(`${i}.${column}`)] as const),
          ),
        );
        const condition = this.over(columns)(plan.condition);
        return { rows: this.number(`${plan.joinType} ${sides.map(({ rows }) => rows)} ${condition}`), columns };
      }
      case "Union": {
        const inputs = plan.inputs.map((input) => this.of(input));
        const sourcesOf = (i: number): unknown[] =>
          inputs.map(({ columns }, k) => columns.get(plan.inputs[k].output[i].id));
        return this.leaf(
          `Union ${inputs.map(({ rows }) => rows)}`,
          plan.output,
          plan.output.map((_, i) => sourcesOf(i)),
        );
      }
      default:
        return this.leaf(plan, plan.output, [...plan.output.keys()]);
    }
  }
}

function filterKey(filter: SourceFilter): string {
  if ("filters" in filter) return `${filter.kind}(${filter.filters.map(filterKey)})`;
  return datumKey([filter.kind, filter.column, ...(filter.kind === "Compare" ? [filter.operator, filter.values] : [])]);
}
