import type { Settings } from "../core/settings.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import { hasJoin } from "../plan/plan-properties.js";
import { type RuleBatch, runBatches } from "../plan/rule.js";
import { collapseProjects } from "./collapse-projects.js";
import { compareDates } from "./compare-dates.js";
import { factorConditions } from "./factor-conditions.js";
import { foldConstants } from "./fold-constants.js";
import { fuseNaNGuards } from "./fuse-nan-guards.js";
import { hoistStructs } from "./hoist-structs.js";
import { inferFilters } from "./infer-filters.js";
import { mergeLimits } from "./merge-limits.js";
import { mergeWindows } from "./merge-windows.js";
import { narrowOuterJoins } from "./narrow-outer-joins.js";
import { propagateEmpty } from "./propagate-empty.js";
import { propagateNulls } from "./propagate-nulls.js";
import { pruneColumns } from "./prune-columns.js";
import { pruneNestedFields } from "./prune-nested-fields.js";
import { pushDownFilters } from "./push-down-filters.js";
import { pushDownLimits } from "./push-down-limits.js";
import { pushFiltersIntoScans } from "./push-filters-into-scans.js";
import { pushLimitsIntoSources } from "./push-limits-into-sources.js";
import { removeNeedlessSorts } from "./remove-needless-sorts.js";
import { removeProvenChecks } from "./remove-proven-checks.js";
import { reorderJoins } from "./reorder-joins.js";
import { restrictAggregates } from "./restrict-aggregates.js";
import { reuseSubplans } from "./reuse-subplans.js";
import { simplifyBooleans } from "./simplify-booleans.js";
import { simplifyConditionals } from "./simplify-conditionals.js";
import { simplifyConditions } from "./simplify-conditions.js";
import { simplifyStructs } from "./simplify-structs.js";
import { unwrapCasts } from "./unwrap-casts.js";

const SIMPLIFY: RuleBatch = {
  name: "Simplify and push down",
  rounds: 20,
  rules: [
    foldConstants,
    propagateNulls,
    simplifyStructs,
    simplifyConditionals,
    simplifyBooleans,
    unwrapCasts,
    compareDates,
    simplifyConditions,
    factorConditions,
    narrowOuterJoins,
    pushDownFilters,
    collapseProjects,
    hoistStructs,
    pushDownLimits,
    mergeLimits,
    mergeWindows,
    removeNeedlessSorts,
    propagateEmpty,
  ],
};

const READ_LESS: RuleBatch = {
  name: "Read less",
  rounds: 1,
  rules: [pruneColumns, collapseProjects, pruneNestedFields, pushFiltersIntoScans, pushLimitsIntoSources],
};

const INFER: RuleBatch = { name: "Infer", rounds: 1, rules: [inferFilters, simplifyBooleans] };

const PLAN_JOINS: RuleBatch = {
  name: "Plan joins",
  rounds: 1,
  rules: [reorderJoins, restrictAggregates, pruneColumns, collapseProjects],
};

const FINISH: RuleBatch = { name: "Finish", rounds: 1, rules: [fuseNaNGuards, reuseSubplans] };

/**
 * Every rule keeps the plan's rows, their order where it has one, and its output attributes. A rule may spare a
 * failing expression some rows, but never shows a lambda a row that it would not have seen.
 */
export function optimize(plan: LogicalPlan, settings: Settings): LogicalPlan {
  return settings.optimize
    ? runBatches(plan, [SIMPLIFY, ...(hasJoin(plan) ? [INFER] : []), READ_LESS], settings)
    : plan;
}

/** The rules that need statistics, for a plan that has been through `optimize` and whose tables are open. */
export function optimizeByCost(plan: LogicalPlan, settings: Settings): LogicalPlan {
  if (!settings.optimize) return plan;
  if (!hasJoin(plan)) return runBatches(plan, [FINISH], settings);
  const proven = removeProvenChecks.apply(plan, settings);
  return runBatches(proven, [...(proven === plan ? [] : [SIMPLIFY, INFER]), PLAN_JOINS, FINISH], settings);
}
