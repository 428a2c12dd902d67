import type { FramePlan } from "../../plan/frame-plan.js";
import type { Environment } from "../environment.js";
import { ExpressionResolver } from "../expressions.js";
import type { Relation } from "../relation.js";
import { resolveSort } from "../row-operators.js";
import { scopeOf } from "../scopes.js";
import { resolveTo } from "./by-name.js";
import { resolveDropMissing, resolveFillMissing, resolveReplace } from "./missing-values.js";
import { resolveSample } from "./sample.js";
import { resolveSummary } from "./summary.js";

export function resolveFrame(node: FramePlan, input: Relation, environment: Environment): Relation {
  const { settings } = environment.context;
  const resolver = new ExpressionResolver(scopeOf(input.columns, settings), environment);
  switch (node.kind) {
    case "DropMissing":
      return resolveDropMissing(node, input, resolver, settings);
    case "FillMissing":
      return resolveFillMissing(node, input, resolver, settings);
    case "Replace":
      return resolveReplace(node, input, resolver, settings);
    case "Summary":
      return resolveSummary(node, input, settings);
    case "Sample":
      return resolveSample(node, input, settings);
    case "To":
      return resolveTo(node, input, settings);
    case "Repartition": {
      // The keys must be valid as those of a sort are, but nothing is sorted.
      const keys = node.keys.map((expression) => ({ expression, descending: false, nullsFirst: true }));
      resolveSort({ kind: "Sort", child: node.child, keys }, input, environment);
      return input;
    }
  }
}
