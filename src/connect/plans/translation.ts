import { isDeepStrictEqual } from "node:util";
import { analyze } from "../../analyzer/analyze.js";
import type { Analyzed, CacheSlot } from "../../analyzer/context.js";
import { checkPlanDepth } from "../../analyzer/limits.js";
import { relationOf } from "../../analyzer/relation.js";
import { withPlace } from "../../core/call-site.js";
import { BIGINT, type Field, field } from "../../core/data-types.js";
import { internalError } from "../../core/errors.js";
import { ROW_SHAPE, type Shape } from "../../core/shape.js";
import type { Action } from "../../execution/action.js";
import type { Linker } from "../../lambda/linker.js";
import { optimize } from "../../optimizer/optimize.js";
import { sourceScan } from "../../plan/build-plan.js";
import type { ParsedPlan } from "../../plan/parsed-plan.js";
import { KEEP_ROWS } from "../../plan/parsed-tree.js";
import type { Udf } from "../../plan/typed-plan.js";
import { Obstacle } from "../javascript/obstacle.js";
import type { Relation, Term } from "../protocol/messages.js";
import type { RemoteSession } from "../remote-session.js";
import { projected } from "./attributes.js";
import { relationOfPlan } from "./logical-relations.js";
import { plainRows } from "./plain-strings.js";
import { isRemoteLeaf, type RemoteLeaf } from "./remote-leaf.js";
import { RemoteTable } from "./remote-table.js";
import { sqlRelation } from "./sql.js";
import { aliasBeneath, inputsOf, isTyped, ownParts, rowByRowPath } from "./steps.js";
import { withUdfs } from "./udfs.js";
import { needsFields, untypedRelation } from "./untyped-relations.js";

/** A Dataset's rows on Spark. */
export interface Input {
  readonly relation: Relation;
  readonly shape: Shape;
  /** Absent until somebody needs them, if Spark must be asked. */
  fields?: readonly Field[];
  /** Whether Spark cannot see the steps that it was made from. */
  readonly isClosed?: boolean;
}

/** What one action brings to its translation. */
export interface TranslationContext {
  readonly action: Action;
  readonly linker: Linker;
  readonly functions: ReadonlyMap<string, Udf>;
  cacheOf(plan: ParsedPlan): CacheSlot | undefined;
  /** The Dataset that is now the view of a name. */
  viewOf(name: string): ParsedPlan | undefined;
}

/**
 * A Dataset's plan in Spark's terms. SQL and DataFrame steps go as they were written, for Spark to analyze. Each run of
 * typed steps is analyzed and optimized here, over the columns that Spark reports for its inputs.
 */
export class Translation {
  private readonly inputs = new Map<ParsedPlan, Input>();
  /** The step that met the last obstacle. */
  private blocked: ParsedPlan | undefined;

  constructor(
    private readonly session: RemoteSession,
    private readonly context: TranslationContext,
  ) {}

  /** The plan's last steps as a logical plan, whose leaves are `RemoteTable`s. It may have lambdas that must run here. */
  async analyzed(root: ParsedPlan): Promise<Analyzed> {
    const isOurs = (node: ParsedPlan): boolean => isTyped(node) && this.context.cacheOf(node) === undefined;
    const held = new Set<ParsedPlan>();
    for (;;) {
      try {
        return await this.resolve(root, (node) => held.has(node) || isOurs(node));
      } catch (error) {
        const path =
          error instanceof Obstacle && this.blocked && !held.has(this.blocked) && rowByRowPath(root, this.blocked);
        this.blocked = undefined;
        if (!path) throw error;
        for (const node of path) held.add(node);
      }
    }
  }

  async input(node: ParsedPlan, depth = 0): Promise<Input> {
    const known = this.inputs.get(node);
    if (known !== undefined) return known;
    // Each level starts on a stack of its own.
    await undefined;
    try {
      checkPlanDepth(depth);
      const slot = this.context.cacheOf(node);
      const make = (): Promise<Input> => this.make(node, depth + 1);
      const made = await (slot ? this.session.persisted(slot, make, this.context.action.signal) : make());
      const input = { ...made, relation: { ...made.relation, common: { plan_id: this.session.nextPlanId() } } };
      this.inputs.set(node, input);
      return input;
    } catch (error) {
      this.blocked ??= node;
      throw withPlace(error, node.site?.place);
    }
  }

  private async fieldsOf(input: Input): Promise<readonly Field[]> {
    input.fields ??= await this.session.fieldsOf(input.relation, this.context.action.signal);
    return input.fields;
  }

  private async resolve(root: ParsedPlan, isOurs: (node: ParsedPlan) => boolean, depth = 0): Promise<Analyzed> {
    const leaves = new Map<ParsedPlan, Input>();
    const nodes = new Set([root]);
    for (const node of nodes) {
      if (isOurs(node)) for (const input of inputsOf(node)) nodes.add(input);
      else leaves.set(node, await this.input(node, depth));
    }
    await Promise.all([...leaves.values()].map((leaf) => this.fieldsOf(leaf)));
    const { action, linker, functions } = this.context;
    const unreached = (): never => {
      throw internalError("A step of Spark's was analyzed here.");
    };
    return analyze(root, {
      settings: action.settings,
      linker,
      functions,
      tableOf: unreached,
      pivotValuesOf: unreached,
      cacheOf: () => undefined,
      givenFor: (node) => {
        const leaf = leaves.get(node);
        if (leaf === undefined) return undefined;
        const { relation, fields = [], shape } = leaf;
        const table = new RemoteTable(node === root ? relation : plainRows(relation, fields), fields);
        return relationOf(sourceScan("Spark", table), shape);
      },
    });
  }

  private async typed(root: ParsedPlan, depth: number): Promise<Input> {
    const isOurs = (node: ParsedPlan): boolean => node === root || (isTyped(node) && !this.context.cacheOf(node));
    const { plan, shape } = await this.resolve(root, isOurs, depth);
    const [input, alias] = [relationOfPlan(optimize(plan, this.context.action.settings)), aliasBeneath(root)];
    const relation = alias === undefined ? input : { subquery_alias: { input, alias } };
    return { relation, shape, fields: plan.output, isClosed: true };
  }

  private async make(node: ParsedPlan, depth: number): Promise<Input> {
    const { signal } = this.context.action;
    if (isTyped(node)) return this.typed(node, depth);
    if (isRemoteLeaf(node)) return { relation: await this.leaf(node, depth), shape: ROW_SHAPE };
    if (node.kind === "Read") return { ...(await this.session.reads.of(node, signal)), shape: ROW_SHAPE };
    if (node.kind === "Rows")
      return { relation: await this.session.sent(node, signal), shape: node.shape, fields: node.schema };
    const inputs: Input[] = [];
    for (const input of inputsOf(node)) inputs.push(await this.input(input, depth));
    const [first, second] = inputs;
    if (node.kind === "Statement") return first;
    // The fields of two row types are matched by name.
    if (
      node.kind === "SetOperation" &&
      inputs.every(({ shape }) => shape.kind !== "row") &&
      !isDeepStrictEqual(first.shape, second.shape)
    )
      return this.typed(node, depth);
    const relation = await this.untyped(
      node.kind === "TypedColumns" ? (node.untyped as ParsedPlan) : node,
      inputs,
      depth,
    );
    if (node.kind === "Range") return { relation, shape: node.shape, fields: [field("id", BIGINT, false)] };
    if (!KEEP_ROWS.has(node.kind)) return { relation, shape: ROW_SHAPE };
    return { relation, shape: first.shape, fields: second === undefined ? first.fields : undefined };
  }

  private async leaf({ source }: RemoteLeaf, depth: number): Promise<Relation> {
    if (typeof source === "function") return source();
    const replaced: [string, Relation][] = [];
    for (const [name, plan] of source.views)
      if (this.context.viewOf(name) !== plan) replaced.push([name, (await this.input(plan, depth)).relation]);
    return sqlRelation(source, replaced);
  }

  private async untyped(node: ParsedPlan, inputs: readonly Input[], depth: number): Promise<Relation> {
    const parts = ownParts(node);
    const references: Relation[] = [];
    for (const part of parts)
      if (part.kind === "Subquery" && part.span === undefined)
        references.push((await this.input(part.query, depth)).relation);
    const relations = inputs.map(({ relation }) => relation);
    const [left, right] = relations;
    const seen: Relation = right === undefined ? left : { join: { left, right, join_type: "inner" } };
    const fieldOf = async (term: Term): Promise<Field> =>
      (await this.session.fieldsOf(projected(seen, [term]), this.context.action.signal))[0];
    const scope = await withUdfs({ planId: (origin) => this.idOf(origin, node) }, parts, fieldOf, this.context);
    const root = untypedRelation(
      node,
      relations,
      scope,
      needsFields(node) ? await this.fieldsOf(inputs[0]) : undefined,
    );
    return references.length === 0 ? root : { with_relations: { root, references } };
  }

  /** The relation through which `from` sees the columns of `origin`: its own, or the nearest closed one above it. */
  private idOf(origin: ParsedPlan, from: ParsedPlan): number | undefined {
    const through = new Map<ParsedPlan, Input | undefined>(inputsOf(from).map((node) => [node, undefined]));
    for (const [node, closed] of through) {
      const own = this.inputs.get(node);
      if (node === origin) return (closed ?? own)?.relation.common?.plan_id as number;
      for (const input of inputsOf(node))
        if (!through.has(input)) through.set(input, closed ?? (own?.isClosed ? own : undefined));
    }
    // It is a subquery, or the query around one, or else Spark reports that it belongs to another DataFrame.
    return (this.inputs.get(origin)?.relation.common?.plan_id as number | undefined) ?? this.session.nextPlanId();
  }
}
