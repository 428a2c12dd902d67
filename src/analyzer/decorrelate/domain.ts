import { containsKind, typeSql } from "../../core/data-types.js";
import { FiresteelError, internalError, notImplemented } from "../../core/errors.js";
import {
  and,
  coalesce,
  compare,
  conjuncts,
  named,
  newAttribute,
  passThrough,
  TRUE,
} from "../../plan/build-expression.js";
import { aggregate, join, keepsUnmatched, project } from "../../plan/build-plan.js";
import type { Attribute, Expression, OuterReference } from "../../plan/expression.js";
import { readsOnly } from "../../plan/expression-properties.js";
import type { Aggregate, Join, LogicalPlan, Union } from "../../plan/logical-plan.js";
import { isVolatilePlan, sizeOf } from "../../plan/plan-properties.js";
import { childrenOf, mapChildren, mapExpressions, outputIds } from "../../plan/plan-tree.js";
import { UNSUPPORTED_SUBQUERY } from "../subqueries/restrictions.js";
import { liftFromGroups } from "./lift-conditions.js";
import { binding, type Dependent, type Independent, isCorrelated, outerReferencesOf } from "./outer-references.js";
import { partitioned, passingOn } from "./per-group.js";
import { joinTotals } from "./totals.js";

/** Past this size a plan is not repeated where there is a choice, or nested subqueries would multiply. */
export const MAX_REPEATED_SIZE = 200;

/** The rows of a dependent plan for all outer rows at once. `columns` tell for which outer values each row is. */
interface Tagged {
  readonly plan: LogicalPlan;
  readonly columns: readonly Attribute[];
}

/**
 * The general way to remove outer references (Neumann and Kemper, "Unnesting Arbitrary Queries"). The domain is the
 * distinct values that they take. It is joined in where they are first needed, and each step above that keeps the
 * rows for one value apart from those for another.
 */
export class Domain {
  private readonly references: readonly OuterReference[];

  constructor(
    /** It has at least the rows of the outer plan. */
    private readonly source: LogicalPlan,
    private readonly dependent: Dependent,
  ) {
    this.references = [...outerReferencesOf(dependent.plan).values()];
  }

  rowsOf(plan: LogicalPlan): Independent {
    return this.untagged(this.tagged(plan));
  }

  /** The groups of an aggregate. There is none for an outer row that leaves it no input. */
  groupsOf(plan: Aggregate): Independent {
    return liftFromGroups(plan) ?? this.untagged(this.taggedGroups(plan));
  }

  private untagged({ plan, columns }: Tagged): Independent {
    return { plan, conditions: same(this.references, columns) };
  }

  private values(): Tagged {
    if (isVolatilePlan(this.source)) {
      throw notImplemented("this correlated subquery over random rows of another", "Write it as a join.");
    }
    const keys = this.references.map(({ id, name, type }) => {
      if (!containsKind(type, "map")) return named(name, this.dependent.values.get(id) as Expression);
      throw new FiresteelError(
        `${UNSUPPORTED_SUBQUERY}.UNSUPPORTED_CORRELATED_REFERENCE_DATA_TYPE`,
        `This subquery cannot use the outer column \`${name}\`, which is ${typeSql(type)}. Use map_entries(${name}).`,
      );
    });
    const plan = aggregate(
      originOf(
        this.source,
        keys.map(({ expression }) => expression),
      ),
      keys,
      [],
    );
    return { plan, columns: plan.output };
  }

  private over(columns: readonly Attribute[]): (expression: Expression) => Expression {
    return binding(new Map(this.references.map(({ id }, i) => [id, columns[i]])));
  }

  private tagged(plan: LogicalPlan): Tagged {
    if (!isCorrelated(plan)) {
      const values = this.values();
      return { ...values, plan: join(plan, values.plan, "inner", TRUE) };
    }
    if (plan.kind === "Join") return this.taggedJoin(plan);
    if (plan.kind === "Union") return this.taggedUnion(plan);
    if (plan.kind === "Aggregate") {
      if (plan.keys.length > 0) return this.taggedGroups(plan);
      const values = this.values();
      return { ...values, plan: joinTotals(values.plan, plan, this.groupsOf(plan), this.over(values.columns)) };
    }
    if (!("child" in plan)) throw internalError(`A ${plan.kind} has an outer reference.`);
    const { plan: child, columns } = this.tagged(plan.child);
    const step = mapExpressions(plan, this.over(columns));
    if (step.kind === "Project") return { plan: passingOn(step, child, columns), columns };
    const spansRows = step.kind === "Limit" || step.kind === "Window";
    return { plan: spansRows ? partitioned(step, child, columns) : mapChildren(step, () => child), columns };
  }

  private taggedGroups(plan: Aggregate): Tagged {
    const below = this.tagged(plan.child);
    const { keys, aggregates } = mapExpressions(plan, this.over(below.columns)) as Aggregate;
    const tags = below.columns.map((column) => named(column.name, column));
    return {
      plan: aggregate(below.plan, [...keys, ...tags], aggregates),
      columns: tags.map(({ attribute }) => attribute),
    };
  }

  /** A side needs tags if it is correlated, or if the join can give its rows alone. */
  private taggedJoin({ left, right, joinType, condition }: Join): Tagged {
    const tagsRight = isCorrelated(right) || joinType === "right" || joinType === "full";
    const tagsLeft = isCorrelated(left) || (joinType === "inner" ? !tagsRight : joinType !== "right");
    const [a, b] = [tagsLeft ? this.tagged(left) : undefined, tagsRight ? this.tagged(right) : undefined];
    const { columns } = (joinType === "right" ? b : (a ?? b)) as Tagged;
    const matching = [...(a && b ? same(a.columns, b.columns) : []), ...conjuncts(this.over(columns)(condition))];
    const plan = join(a?.plan ?? left, b?.plan ?? right, joinType, and(matching));
    if (joinType !== "full") return { plan, columns };
    const tags = columns.map((column, i) => {
      const either = [column, (b as Tagged).columns[i]].map((each) => ({ ...each, nullable: true }));
      return named(column.name, coalesce(either));
    });
    return {
      plan: project(plan, [...plan.output.map(passThrough), ...tags]),
      columns: tags.map(({ attribute }) => attribute),
    };
  }

  private taggedUnion(plan: Union): Tagged {
    const inputs = plan.inputs.map((input) => {
      const tagged = this.tagged(input);
      return project(tagged.plan, [...input.output, ...tagged.columns].map(passThrough));
    });
    const columns = this.references.map((reference) => newAttribute({ ...reference, nullable: true }));
    return { plan: { ...plan, inputs, output: [...plan.output, ...columns] }, columns };
  }
}

/** The lowest step that has the same values, since the domain computes it a second time. */
function originOf(plan: LogicalPlan, values: readonly Expression[]): LogicalPlan {
  const keepsEachRow =
    plan.kind === "Join"
      ? keepsUnmatched(plan.joinType, "left") && plan.joinType !== "full"
      : plan.kind === "Project" || plan.kind === "Sort" || plan.kind === "Window";
  // More values than are needed cost less than a plan that doubles with each subquery.
  const isLarge = plan.kind === "Join" && plan.joinType === "inner" && sizeOf(plan) > MAX_REPEATED_SIZE;
  if (!keepsEachRow && !isLarge) return plan;
  const [input] = childrenOf(plan);
  const available = outputIds(input);
  return values.every((value) => readsOnly(value, available)) ? originOf(input, values) : plan;
}

function same(a: readonly Expression[], b: readonly Expression[]): Expression[] {
  return a.map((each, i) => compare("<=>", each, b[i]));
}
