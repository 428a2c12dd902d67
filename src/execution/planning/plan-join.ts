import { and, conjuncts, literal, named } from "../../plan/build-expression.js";
import { keepsUnmatched } from "../../plan/build-plan.js";
import type { Attribute, Expression } from "../../plan/expression.js";
import { isVolatile, mayFail, mayFailStrictly, readsOnly, referencesOf } from "../../plan/expression-properties.js";
import type { Join, LogicalPlan } from "../../plan/logical-plan.js";
import { outputIds } from "../../plan/plan-tree.js";
import type { BuildSink, Job, JoinKey, ProbeStep } from "../job.js";
import { type Flow, flowFrom, flowFromJob, intoSink, streamed, withStep } from "./flow.js";

type Side = "left" | "right";

/** The smaller side becomes a hash table, and the other side's loop looks its rows up there. */
export function planJoin(plan: Join, left: Flow, right: Flow): Flow {
  const { joinType, output } = plan;
  if (marksLeftRows(plan, left, right)) return planMarking(plan, left, right);
  const probesLeft = joinType === "semi" || joinType === "anti" || joinType === "first" || joinType === "single";
  const prefersLeft = hintedSide(plan) ? hintedSide(plan) === "left" : left.estimatedRows < right.estimatedRows;
  const [buildSide, probeSide]: Side[] = !probesLeft && prefersLeft ? ["left", "right"] : ["right", "left"];
  const flows = { left, right };
  const { keys, residual } = splitCondition(plan);
  const columns = flows[buildSide].output;
  const hasNullRow = keepsUnmatched(joinType, probeSide);
  const tracksMatches = keepsUnmatched(joinType, buildSide);
  const build = buildJob(flows[buildSide], keys[buildSide], {
    hasNullRow,
    tracksMatches,
    strategy: strategyFor(plan, buildSide),
  });
  const mode = probesLeft ? joinType : hasNullRow ? "outer" : "inner";
  const step: ProbeStep = {
    kind: "Probe",
    mode,
    keys: keys[probeSide],
    ...splitGuard(residual, plan[probeSide]),
    columns,
    estimatedRows: flows[probeSide].estimatedRows,
  };
  const { pipelines } = withStep(flows[probeSide], step, output, build);
  const [a, b] = [left.estimatedRows, right.estimatedRows];
  const estimatedRows = probesLeft ? a : keys.left.length === 0 ? a * b : Math.max(a, b);
  const rest = tracksMatches ? unmatchedRows(build, columns, flows[probeSide].output).pipelines : [];
  return { pipelines: [...pipelines, ...rest], output, estimatedRows };
}

function hintedSide({ hint }: Join): Side | undefined {
  return hint?.strategy === "merge" ? undefined : hint?.side;
}

/** As in Spark, a hint to broadcast a side that cannot be built is ignored. */
function strategyFor({ hint }: Join, built: Side): BuildSink["strategy"] {
  return hint?.strategy === "broadcast" && hint.side !== built ? undefined : hint?.strategy;
}

/** A semi or anti join builds its left side if the right one has this many times its rows. */
const MARKING_RATIO = 2;

/** Marking tests the pairs in another order, so the condition must not be able to tell. */
function marksLeftRows(plan: Join, left: Flow, right: Flow): boolean {
  const { joinType, condition } = plan;
  if ((joinType !== "semi" && joinType !== "anti") || mayFail(condition) || isVolatile(condition)) return false;
  const isWanted = hintedSide(plan)
    ? hintedSide(plan) === "left"
    : MARKING_RATIO * left.estimatedRows < right.estimatedRows;
  return isWanted && splitCondition(plan).keys.left.length > 0;
}

/** The right side's rows mark those of the left side that they match. The result is the marked rows, or the rest. */
function planMarking(plan: Join, left: Flow, right: Flow): Flow {
  const { keys, residual } = splitCondition(plan);
  const columns = left.output;
  const build = buildJob(left, keys.left, {
    hasNullRow: false,
    tracksMatches: true,
    strategy: strategyFor(plan, "left"),
  });
  const step = { kind: "Probe", mode: "mark", keys: keys.right, ...splitGuard(residual, plan.right), columns } as const;
  const kept = flowFrom({ kind: "Unmatched", output: columns, build, isInverted: plan.joinType === "semi" }, 0);
  const pipelines = [...withStep(right, step, columns, build).pipelines, ...kept.pipelines];
  return streamed({ pipelines, output: plan.output, estimatedRows: left.estimatedRows });
}

/** Takes out the equalities between the two sides. */
function splitCondition(plan: Join): { keys: Record<Side, JoinKey[]>; residual: Expression } {
  const ids = { left: outputIds(plan.left), right: outputIds(plan.right) };
  const isOf = (side: Side, e: Expression): boolean => referencesOf(e).size > 0 && readsOnly(e, ids[side]);
  const keys: Record<Side, JoinKey[]> = { left: [], right: [] };
  const residual = conjuncts(plan.condition).filter((condition, position) => {
    if (condition.kind !== "Compare" || (condition.operator !== "=" && condition.operator !== "<=>")) return true;
    // A key is computed for every row, so one that may throw must have had nothing before it as its guard.
    if (isVolatile(condition) || (position > 0 && mayFailStrictly(condition))) return true;
    const [a, b] = isOf("left", condition.args[0]) ? condition.args : condition.args.toReversed();
    if (!isOf("left", a) || !isOf("right", b)) return true;
    const isNullSafe = condition.operator === "<=>";
    keys.left.push({ expression: a, isNullSafe });
    keys.right.push({ expression: b, isNullSafe });
    return false;
  });
  return { keys, residual: and(residual) };
}

/** Takes out what can be tested once for a row, and not once for each of its candidates. */
function splitGuard(condition: Expression, probed: LogicalPlan): { guard: Expression; residual: Expression } {
  const ids = outputIds(probed);
  const isGuard = (each: Expression): boolean => readsOnly(each, ids) && !mayFail(each) && !isVolatile(each);
  const all = conjuncts(condition);
  return { guard: and(all.filter(isGuard)), residual: and(all.filter((each) => !isGuard(each))) };
}

/** Threads compute the columns and the keys, and then one task makes the table. */
function buildJob(
  flow: Flow,
  keys: readonly JoinKey[],
  needs: Pick<BuildSink, "hasNullRow" | "tracksMatches" | "strategy">,
): Job {
  const columns = [...flow.output];
  const sources: Expression[] = [...flow.output];
  const storedKeys = keys.map((key) => {
    if (key.expression.kind === "Attribute") return key;
    const { attribute } = named("key", key.expression);
    columns.push(attribute);
    sources.push(key.expression);
    return { ...key, expression: attribute };
  });
  const rows = intoSink(flow, { kind: "Collect", columns: sources });
  const { pipelines } = flowFromJob(rows, { output: columns, delivery: "whole", estimatedRows: flow.estimatedRows });
  return { pipelines, sink: { kind: "Build", columns, keys: storedKeys, ...needs } };
}

function unmatchedRows(build: Job, columns: readonly Attribute[], padded: readonly Attribute[]): Flow {
  const items = [
    ...columns.map((attribute) => ({ attribute, expression: attribute })),
    ...padded.map((attribute) => ({ attribute, expression: literal(null, attribute.type) })),
  ];
  return withStep(flowFrom({ kind: "Unmatched", output: columns, build }, 0), { kind: "Project", items }, []);
}
