import { bindColumns } from "../../encoders/bind.js";
import type { Linker } from "../../lambda/linker.js";
import { lowerItems, lowerPredicate, lowerValue } from "../../lambda/lower.js";
import { passThrough } from "../../plan/build-expression.js";
import { filter, project, sort } from "../../plan/build-plan.js";
import type { ParsedPlan } from "../../plan/parsed-plan.js";
import type { TypedPlan } from "../../plan/typed-plan.js";
import type { Analyzed } from "../context.js";
import type { Environment } from "../environment.js";
import { hinted } from "../hints.js";
import { columnsNamed } from "../lookup.js";
import { newColumn, type Relation, visibleColumns, visiblePlan } from "../relation.js";
import { encodedAs } from "./alike.js";
import { resolveFieldEdit } from "./fields.js";
import { resolveCogroup, resolveGroups } from "./groups.js";
import { resolveJoinWith } from "./joins.js";
import { sortKeysOf } from "./keys.js";
import { resolveMapPartitions } from "./partitions.js";
import { rowOf, rowsFrom, rowsFromItems } from "./rows.js";
import { resolveWindowMap } from "./windows.js";

/** A column that a typed step passes on, or that `.as()` binds, can be named as it could before. */
export function resolveTyped(node: TypedPlan, environment: Environment): Relation {
  const children: readonly ParsedPlan[] = "child" in node ? [node.child] : [node.left, node.right];
  const relations = children.map((child) => environment.resolve(child, environment));
  const inputs = relations.map((relation) => ({ plan: visiblePlan(relation), shape: relation.shape }));
  const result = lowered(node, inputs, environment.context.linker);
  if (result === undefined) {
    const resolve: Environment["resolve"] = (plan, inner) =>
      plan === children[0] ? relations[0] : environment.resolve(plan, inner);
    return environment.resolve((node as TypedPlan & { kind: "TypedColumns" }).untyped as ParsedPlan, {
      ...environment,
      resolve,
    });
  }
  const before = relations.flatMap(visibleColumns);
  const byId = new Map(before.map((column) => [column.attribute.id, column]));
  const columns = result.plan.output.map((attribute) => {
    const source = byId.get(attribute.id) ?? (node.kind === "As" ? columnsNamed(before, attribute.name)[0] : undefined);
    return source === undefined ? newColumn(attribute) : { ...source, attribute };
  });
  return { ...result, columns };
}

function lowered(node: TypedPlan, inputs: readonly Analyzed[], linker: Linker): Analyzed | undefined {
  const [input] = inputs;
  const { plan, shape } = input;
  switch (node.kind) {
    case "As":
      if (shape.kind === "any") return rowsFrom({ plan, value: encodedAs(plan.output[0], node.shape) });
      return { plan: project(plan, bindColumns(node.shape, plan.output)), shape: node.shape };
    case "TypedFilter":
      return { plan: filter(plan, lowerPredicate(linker, node.predicate, [rowOf(input)])), shape };
    case "TypedMap":
      return rowsFrom({ plan, value: lowerValue(linker, node.mapper, [rowOf(input)], { declared: node.shape }) });
    case "TypedFlatMap":
      return rowsFromItems({ plan, value: lowerItems(linker, node.mapper, [rowOf(input)], node.shape) });
    case "TypedMapPartitions":
      return resolveMapPartitions(node, input, linker);
    case "TypedColumns":
      return resolveFieldEdit(node, input, linker);
    case "TypedAggregate":
      return resolveGroups(node, input, linker);
    case "TypedCogroup":
      return resolveCogroup(node, inputs, linker);
    case "TypedJoin": {
      const joined = resolveJoinWith(node, input, inputs[1], linker);
      return { ...joined, plan: hinted(joined.plan) };
    }
    case "TypedWindow":
      return resolveWindowMap(node, input, linker);
    case "TypedSort": {
      const keyed = sortKeysOf(linker, node.keys, plan, rowOf(input));
      const sorted = sort(keyed.plan, keyed.keys);
      return { plan: keyed.plan === plan ? sorted : project(sorted, plan.output.map(passThrough)), shape };
    }
  }
}
