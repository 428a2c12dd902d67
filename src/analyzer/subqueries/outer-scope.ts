import { containsKind } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import type { Settings } from "../../core/settings.js";
import { newAttribute } from "../../plan/build-expression.js";
import type { Expression, OuterReference } from "../../plan/expression.js";
import { ExpressionIds } from "../../plan/expression-ids.js";
import { hasOuterReference, hasSubquery, isVolatile, referencesOf } from "../../plan/expression-properties.js";
import { bottomUp } from "../../plan/expression-tree.js";
import type { LogicalPlan } from "../../plan/logical-plan.js";
import type { ParsedName, ParsedStar } from "../../plan/parsed-expression.js";
import { mapExpressions, transformUp } from "../../plan/plan-tree.js";
import { binding, type Dependent, outerReferencesOf } from "../decorrelate/outer-references.js";
import { removeSubqueries } from "../decorrelate/remove-subqueries.js";
import { extractFields } from "../extract.js";
import { isQualifiedBy } from "../lookup.js";
import { newColumn } from "../relation.js";
import { nameOf, type Resolved, type Scope } from "../resolved.js";
import { expandStar } from "../stars.js";
import { checkCorrelation, UNSUPPORTED_SUBQUERY } from "./restrictions.js";

/** What a subquery can see of the clause that it is in, and what it has used. As in Spark, it sees one level out. */
export class OuterScope {
  private readonly ids = new ExpressionIds();
  private readonly references = new Map<number, OuterReference>();
  private readonly values = new Map<number, Expression>();

  constructor(
    private readonly scope: Scope,
    private readonly settings: Settings,
    /** How deep in an expression the subquery is. */
    readonly depth: number,
  ) {}

  find(name: ParsedName): Resolved | undefined {
    const found = this.findUnambiguous(name);
    if (found === undefined) return undefined;
    for (let length = name.parts.length; length > 0; length--) {
      const root = this.scope.find({ ...name, parts: name.parts.slice(0, length) });
      if (root?.column !== undefined) return extractFields(this.use(root), name.parts.slice(length), this.settings);
    }
    return this.use(found);
  }

  /** The columns of `table.*`, if only the outer query has that table. */
  expand(star: ParsedStar, inner: Scope): Resolved[] | undefined {
    const parts = star.qualifier;
    const has = (scope: Scope): boolean =>
      scope.columns.some((column) => isQualifiedBy(column, parts)) || scope.find({ kind: "Name", parts }) !== undefined;
    if (parts.length === 0 || has(inner) || !has(this.scope)) return undefined;
    return expandStar(star, this.scope).map((item) => this.use(item));
  }

  /** An aggregate of outer columns alone belongs to the outer query, if the subquery is in its HAVING. */
  adopt(call: Resolved): Resolved | undefined {
    if (!hasOuterReference(call.expression)) return undefined;
    if (referencesOf(call.expression).size > 0) {
      throw new FiresteelError(
        `${UNSUPPORTED_SUBQUERY}.AGGREGATE_FUNCTION_MIXED_OUTER_LOCAL_REFERENCES`,
        `${call.text()} reads columns of both the subquery and the query around it. Combine them in an inner SELECT.`,
      );
    }
    if (this.scope.insideAggregates === undefined) return undefined;
    const value = binding(this.values)(call.expression);
    const name = call.text().replace(/outer\((?:[^()]*\.)?([^()]*)\)/g, "$1");
    return { expression: this.referenceTo(value, name), text: call.text };
  }

  /** Ends the subquery, whose plan this is. */
  close(written: LogicalPlan): Dependent {
    checkCorrelation(written);
    const plan = this.withoutMaps(removeSubqueries(written));
    // A WITH definition can bring in a reference from further out, which stands for itself.
    const references = [...outerReferencesOf(plan).values()];
    return { plan, values: new Map(references.map((each) => [each.id, this.values.get(each.id) ?? each])) };
  }

  private findUnambiguous(name: ParsedName): Resolved | undefined {
    try {
      return this.scope.find(name);
    } catch (error) {
      if (!(error instanceof FiresteelError) || error.code !== "AMBIGUOUS_REFERENCE") throw error;
      throw new FiresteelError("UNRESOLVED_COLUMN.WITH_SUGGESTION", error.detail);
    }
  }

  private use(found: Resolved): Resolved {
    const name = nameOf(found);
    const expression = this.referenceTo(found.expression, name);
    const fullName = found.column ? [...found.column.qualifier, found.column.attribute.name].join(".") : name;
    const column = newColumn({ ...expression, kind: "Attribute" });
    return { expression, text: () => `outer(${fullName})`, name, column };
  }

  /** Each use is a node of its own, since a subquery's column name lists them all. */
  private referenceTo(value: Expression, name: string): OuterReference {
    const key = this.ids.of(value);
    const reference = this.references.get(key) ?? { ...newAttribute({ ...value, name }), kind: "OuterReference" };
    this.references.set(key, reference);
    this.values.set(reference.id, value);
    return { ...reference, name };
  }

  /** Rows cannot be joined on a map, so the outer query does what it can of the work on one: `m[1]`, `size(m)`. */
  private withoutMaps(plan: LogicalPlan): LogicalPlan {
    const isMap = (e: Expression): boolean => e.kind === "OuterReference" && containsKind(e.type, "map");
    if (![...outerReferencesOf(plan).values()].some(isMap)) return plan;
    const moveOut = bottomUp((e) => {
      const isOuter = referencesOf(e).size === 0 && !isVolatile(e) && !hasSubquery(e) && e.kind !== "Lambda";
      return isOuter && e.args.some(isMap) ? this.referenceTo(binding(this.values)(e), "value") : e;
    });
    return transformUp(plan, (node) => mapExpressions(node, moveOut));
  }
}
