import { notImplemented } from "../../core/errors.js";
import { bindColumns } from "../../encoders/bind.js";
import { project } from "../../plan/build-plan.js";
import type { ParsedPlan } from "../../plan/parsed-plan.js";
import type { TypedPlan } from "../../plan/typed-plan.js";
import type { AnalysisContext, Analyzed } from "../context.js";

export function resolveTyped(node: TypedPlan, resolve: (plan: ParsedPlan) => Analyzed, _: AnalysisContext): Analyzed {
  if (node.kind !== "As") throw notImplemented(node.kind);
  const { plan } = resolve(node.child);
  return { plan: project(plan, bindColumns(node.shape, plan.output)), shape: node.shape };
}
