import { fileScan, localRelation, sourceScan } from "../plan/build-plan.js";
import type { ParsedPlan } from "../plan/parsed-plan.js";
import { resolveAggregate, select } from "./aggregates.js";
import { resolveDrop, resolveRename, resolveTableAlias, resolveToDataFrame } from "./column-operators.js";
import type { AnalysisContext, Analyzed } from "./context.js";
import { removeSubqueries } from "./decorrelate/remove-subqueries.js";
import { resolveDistinct } from "./distinct.js";
import { type Environment, placed } from "./environment.js";
import { resolveFrame } from "./frames/resolve-frame.js";
import { resolveLateralView } from "./generators.js";
import { resolveHint } from "./hints.js";
import { range, resolveValues } from "./inline-tables.js";
import { resolveJoin } from "./joins.js";
import { checkPlanDepth, checkPlanSize } from "./limits.js";
import { resolvePipe } from "./pipes.js";
import { resolvePivot } from "./pivot.js";
import { resolveItems } from "./projection.js";
import { type Relation, relationOf, visiblePlan } from "./relation.js";
import { resolveLimit } from "./resolve-limit.js";
import { resolveFilter, resolveHaving, resolveSort } from "./row-operators.js";
import { resolveSetOperation } from "./set-operations.js";
import { resolveTableFunction } from "./table-functions.js";
import { readCached, resolveTable, resolveWith } from "./tables.js";
import { withTimeWindow } from "./time-windows.js";
import { resolveTyped } from "./typed/resolve-typed.js";
import { resolveUnpivot } from "./unpivot.js";
import { resolveNamed } from "./views.js";
import { resolveWithColumns, runOfSteps } from "./with-columns.js";

/** Resolves names and types in one pass, children first. A plan that is used twice gets new attributes each time. */
export function analyze(plan: ParsedPlan, context: AnalysisContext): Analyzed {
  let depth = 0;
  let nodes = 0;
  const resolve = (node: ParsedPlan, outer: Environment): Relation => {
    const environment = node.site === undefined ? outer : { ...outer, site: node.site };
    try {
      checkPlanDepth(++depth);
      checkPlanSize(++nodes);
      const slot = context.cacheOf(node);
      return leaving(
        node,
        slot ? readCached(slot, () => resolveNode(node, environment)) : resolveNode(node, environment),
      );
    } catch (error) {
      throw node.site === undefined && node.span === undefined ? error : placed(error, environment.site, node.span);
    } finally {
      depth--;
    }
  };
  return analyzed(resolve(plan, { context, resolve }));
}

function analyzed(relation: Relation): Analyzed {
  return { plan: removeSubqueries(visiblePlan(relation)), shape: relation.shape };
}

/** Records that the columns came out of `node`, for `df.col()`. Only the DataFrame API can point at a node. */
function leaving(node: ParsedPlan, relation: Relation): Relation {
  if (node.span !== undefined) return relation;
  const columns = relation.columns.map((column, position) => ({
    ...column,
    lineage: { node, position, previous: column.lineage },
  }));
  return { ...relation, columns };
}

function resolveNode(node: ParsedPlan, environment: Environment): Relation {
  const { context, resolve } = environment;
  const given = context.givenFor?.(node);
  if (given !== undefined) return given;
  switch (node.kind) {
    case "Read": {
      const table = context.tableOf(node);
      return relationOf("files" in table ? fileScan(node.format, node.paths, table) : sourceScan(node.format, table));
    }
    case "Rows":
      return relationOf(localRelation(node.schema, node.batches), node.shape);
    case "Range":
      return range(node.start, node.step, node.count, node.shape);
    case "Values":
      return resolveValues(node, environment);
    case "TableFunction":
      return resolveTableFunction(node, environment);
    case "Table":
      return resolveTable(node, environment);
    case "With":
      return resolveWith(node, environment);
    case "WithWindows":
      return resolve(node.child, {
        ...environment,
        windows: new Map([...(environment.windows ?? []), ...node.windows]),
      });
    case "Statement":
      return resolve(node.child, { ...environment, statement: node, commonTables: undefined, outer: undefined });
    case "Named":
      return resolveNamed(node, resolve(node.child, environment), context.settings);
    case "Failure":
      throw node.error();
    case "Select": {
      const [input, inner] = withTimeWindow(node, resolve(node.child, environment), environment);
      return select(input, resolveItems(node.items, input, inner));
    }
    case "WithColumns": {
      const steps = runOfSteps(node, environment);
      return resolveWithColumns(steps, resolve(steps[0].child, environment), environment);
    }
    case "Drop":
      return resolveDrop(node, resolve(node.child, environment));
    case "Rename":
      return resolveRename(node, resolve(node.child, environment));
    case "ToDataFrame":
      return resolveToDataFrame(node, resolve(node.child, environment));
    case "DropMissing":
    case "FillMissing":
    case "Replace":
    case "Summary":
    case "Sample":
    case "Repartition":
    case "To":
      return resolveFrame(node, resolve(node.child, environment), environment);
    case "Hint":
      return resolveHint(node.strategy, resolve(node.child, environment));
    case "TableAlias":
      return resolveTableAlias(node, resolve(node.child, environment));
    case "Filter":
      return resolveFilter(node, resolve(node.child, environment), environment);
    case "Aggregate":
      return resolveAggregate(node, ...withTimeWindow(node, resolve(node.child, environment), environment));
    case "Having":
      return resolveHaving(node, resolve(node.child, environment), environment);
    case "LateralView":
      return resolveLateralView(node, resolve(node.child, environment), environment);
    case "Pivot":
      return resolvePivot(node, resolve(node.child, environment), environment);
    case "Unpivot":
      return resolveUnpivot(node, resolve(node.child, environment), environment);
    case "Sort":
      return resolveSort(node, resolve(node.child, environment), environment);
    case "Limit":
      return resolveLimit(node, resolve(node.child, environment), environment);
    case "Distinct":
      return resolveDistinct(node, resolve(node.child, environment), context.settings);
    case "Join":
      return resolveJoin(node, environment);
    case "PipeInput":
    case "PipeSelect":
    case "PipeSet":
    case "PipeAggregate":
      return resolvePipe(node, resolve(node.child, environment), environment);
    case "SetOperation":
      return resolveSetOperation(node, environment);
    default:
      return resolveTyped(node, environment);
  }
}
