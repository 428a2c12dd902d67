import { type StructType, VOID } from "../core/data-types.js";
import type { ObjectShape, Shape } from "../core/shape.js";
import { membersOf } from "../encoders/shape-types.js";
import { literal } from "../plan/build-expression.js";
import type { Pattern } from "./captured-syntax.js";
import { fieldsOf, type Lowered, structLike } from "./lowered.js";
import { type LinkedFunction, type Snapshot, userPrototypes } from "./snapshot.js";
import { allNodes, childNodes, declarationsIn, type SyntaxNode, staticKey } from "./syntax-walk.js";

/** What a function may read of a value: all of it, or these of its properties. */
type Demand = "all" | ReadonlyMap<string, Demand>;

const NOTHING: Demand = new Map();

/** Helpers are followed this deep. */
const MAX_DEPTH = 8;

function both(a: Demand, b: Demand): Demand {
  if (a === "all" || b === "all") return "all";
  return new Map([...a, ...[...b].map(([name, part]) => [name, both(a.get(name) ?? NOTHING, part)] as const)]);
}

const ofPart = (name: string | undefined, part: Demand): Demand =>
  name === undefined ? "all" : new Map([[name, part]]);

/** What a function may read of a parameter, or of `this`. A name that is declared twice counts as read whole. */
function demandOf(
  snapshot: Snapshot,
  linked: LinkedFunction | undefined,
  parameter: number | "this",
  depth = 0,
): Demand {
  if (linked === undefined || depth > MAX_DEPTH) return "all";
  const { tree } = linked.captured;
  const nodes = allNodes(tree);
  if (nodes.some(({ kind }) => kind === "Unsupported")) return "all";
  const parents = new Map(nodes.flatMap((node) => childNodes(node).map((child) => [child, node] as const)));
  const declarations = declarationsIn(tree);
  const ofUses = (isUse: (node: SyntaxNode) => boolean): Demand => nodes.filter(isUse).map(ofUse).reduce(both, NOTHING);

  function ofPattern(pattern: Pattern): Demand {
    if (pattern.kind === "Variable") {
      if (declarations.get(pattern.name)?.length !== 1) return "all";
      return ofUses((node) => node !== pattern && node.kind === "Variable" && node.name === pattern.name);
    }
    if (pattern.kind === "ObjectPattern" && pattern.rest === undefined) {
      return pattern.properties
        .map(({ key, target }) => ofPart(staticKey(key), ofPattern(target)))
        .reduce(both, NOTHING);
    }
    if (pattern.kind !== "ArrayPattern" || pattern.rest !== undefined) return "all";
    return pattern.items
      .map((item, i) => (item ? ofPart(String(i), ofPattern(item.target)) : NOTHING))
      .reduce(both, NOTHING);
  }

  function ofUse(node: SyntaxNode): Demand {
    const parent = parents.get(node);
    switch (parent?.kind) {
      case "Member":
        return parent.object === node ? ofPart(staticKey(parent.key), ofUse(parent)) : "all";
      case "Chain":
        return ofUse(parent);
      case "If":
        return NOTHING;
      case "Conditional":
        return parent.test === node ? NOTHING : "all";
      case "Unary":
        return parent.operator === "!" ? NOTHING : "all";
      case "Binary":
        return parent.operator === "===" || parent.operator === "!==" ? NOTHING : "all";
      case "Declaration": {
        const target = parent.variables.find(({ value }) => value === node)?.target;
        return target?.kind === "ObjectPattern" || target?.kind === "ArrayPattern" ? ofPattern(target) : "all";
      }
      case "Call": {
        const { callee, arguments: args } = parent;
        const isHelper = callee.kind === "Variable" && callee !== node && !declarations.has(callee.name);
        if (!isHelper || args.some(({ kind }) => kind === "Spread")) return "all";
        return demandOf(
          snapshot,
          snapshot.linked(linked?.variables.get(callee.name)),
          args.indexOf(node as never),
          depth + 1,
        );
      }
      default:
        return "all";
    }
  }

  if (parameter === "this") return ofUses(({ kind }) => kind === "This");
  if (parameter < tree.parameters.length) return ofPattern(tree.parameters[parameter].target);
  return tree.rest === undefined ? NOTHING : "all";
}

/** The demand on an object's own fields, with what its getters and methods read. */
function withMembers(
  snapshot: Snapshot,
  { members, prototype = Object.prototype }: ObjectShape,
  demand: Demand,
): Demand {
  if (Symbol.iterator in prototype) return "all";
  const followed = new Set(members.map(({ name }) => name));
  for (let total = demand; total !== "all"; ) {
    const name = [...total.keys()].find((key) => !followed.has(key) && key in prototype);
    if (name === undefined) return total;
    followed.add(name);
    const property = userPrototypes(prototype)
      .map((holder) => snapshot.property(holder, name))
      .find(Boolean);
    total = both(total, demandOf(snapshot, snapshot.linked(property?.get ?? property?.value), "this"));
  }
  return "all";
}

const UNREAD: Lowered = {
  shape: { kind: "boolean", type: VOID, missing: "undefined" },
  expression: literal(null, VOID),
};

function pruned(snapshot: Snapshot, value: Lowered, asked: Demand): Lowered {
  const { shape, expression } = value;
  if ((shape.kind !== "object" && shape.kind !== "tuple") || expression.type.kind !== "struct") return value;
  const demand = shape.kind === "object" ? withMembers(snapshot, shape, asked) : asked;
  if (demand === "all" || (shape.kind === "tuple" && [...demand.keys()].some((key) => key in Array.prototype)))
    return value;
  const fields = fieldsOf(expression);
  const parts = membersOf(shape).flatMap((member, i) => {
    const own = demand.get(shape.kind === "tuple" ? String(i) : member.name);
    const { name } = (expression.type as StructType).fields[i];
    if (own !== undefined)
      return [{ member, name, ...pruned(snapshot, { shape: member.shape, expression: fields[i] }, own) }];
    return shape.kind === "tuple" ? [{ member, name, ...UNREAD }] : [];
  });
  const smaller: Shape =
    shape.kind === "tuple"
      ? { ...shape, items: parts.map((part) => part.shape) }
      : { ...shape, members: parts.map((part) => ({ name: part.member.name, shape: part.shape })) };
  return {
    shape: smaller,
    expression: structLike(
      expression,
      parts.map(({ name }) => name),
      parts.map((part) => part.expression),
    ),
  };
}

/** A function's arguments, without the fields that it cannot read. */
export function onlyFieldsRead(snapshot: Snapshot, fn: unknown, args: readonly Lowered[]): Lowered[] {
  return args.map((arg, i) => pruned(snapshot, arg, demandOf(snapshot, snapshot.linked(fn), i)));
}
