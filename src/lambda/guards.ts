import type { Shape } from "../core/shape.js";
import { builtinPath } from "../functions/javascript/builtins.js";
import { TRUE } from "../plan/build-expression.js";
import type { Expression } from "../plan/expression.js";
import type { UserFunction } from "../plan/typed-plan.js";
import type { Captured } from "./captured.js";
import type { Statement, Expression as Syntax } from "./captured-syntax.js";
import { effectsOf } from "./inline/effects.js";
import type { Linker } from "./linker.js";
import type { Lowered } from "./lowered.js";
import { symbolicOf } from "./results.js";
import { isObject, type Snapshot, userPrototypes } from "./snapshot.js";
import { allNodes, declarationsIn, namesOf, type SyntaxNode } from "./syntax-walk.js";
import { checkSize } from "./translate/branching.js";
import { truthy } from "./translate/coerce.js";
import { closureOf } from "./translate/functions.js";
import { childShapes } from "./translate/shapes.js";
import { Untranslatable } from "./untranslatable.js";

const returns = (value: boolean): Statement => ({ kind: "Return", value: { kind: "Literal", value } });

function conjunctsOf(test: Syntax): Syntax[] {
  return test.kind === "Logical" && test.operator === "&&"
    ? [...conjunctsOf(test.left), ...conjunctsOf(test.right)]
    : [test];
}

/** `return a && b` as `if (!a) return false; if (!b) return false;`. */
function asSteps(statement: Statement): Statement[] {
  if (statement.kind !== "Return" || statement.value === undefined) return [statement];
  const rejections = conjunctsOf(statement.value).map(
    (operand): Statement => ({ kind: "If", test: { kind: "Unary", operator: "!", operand }, ifTrue: returns(false) }),
  );
  return [...rejections, returns(true)];
}

/** What an object's own properties hold, with a getter in place of its value. */
function valuesOf(snapshot: Snapshot, holder: object): unknown[] {
  return Object.getOwnPropertyNames(holder)
    .map((name) => snapshot.property(holder, name))
    .map((property) => property?.get ?? property?.value);
}

/** The objects that can be reached from some captured values, and the variables that their functions assign to. */
function reachable(snapshot: Snapshot, roots: readonly unknown[]): Set<unknown> {
  const found = new Set<unknown>();
  const add = (value: unknown): void => {
    if (isObject(value) && builtinPath(value) === undefined) found.add(value);
  };
  roots.forEach(add);
  for (const value of found) {
    if (!isObject(value) || snapshot.isForeign(value)) continue;
    const linked = typeof value === "function" ? snapshot.linked(value) : undefined;
    for (const [name, { assigned }] of linked?.captured.free ?? []) if (assigned) found.add(name);
    const parts =
      value instanceof Map ? [...value].flat() : value instanceof Set ? [...value] : (linked?.variables.values() ?? []);
    for (const part of parts) add(part);
    for (const holder of typeof value === "function" ? [] : [value, ...userPrototypes(Object.getPrototypeOf(value))]) {
      valuesOf(snapshot, holder).forEach(add);
    }
  }
  return found;
}

function namesIn(root: SyntaxNode): string[] {
  return allNodes(root).flatMap((node) => (node.kind === "Variable" ? [node.name] : []));
}

/** The variables that the rest uses, and those that the beginning may have put into one of its own that it does. */
function namesExposed({ tree, free }: Captured, beginning: readonly Statement[], rest: readonly Statement[]): string[] {
  if (allNodes(tree).some(({ kind }) => kind === "Unsupported")) return [...free.keys()];
  const declarations = declarationsIn(tree);
  const parameters = tree.parameters.flatMap(({ target }) => namesOf(target));
  const isLocal = (name: string): boolean => (declarations.get(name)?.length ?? 0) > Number(parameters.includes(name));
  const defaults = tree.parameters.flatMap(({ target, fallback }) => (fallback ? [target, fallback] : [target]));
  const names = new Set([...rest, ...defaults].flatMap(namesIn));
  const mentions = beginning.map(namesIn);
  for (const name of names) {
    for (const other of isLocal(name) ? mentions.filter((own) => own.includes(name)).flat() : []) names.add(other);
  }
  return [...names];
}

/** The methods and getters of the rows' classes that may have a side effect, which the rest can call. */
function impureMembers(snapshot: Snapshot, shape: Shape): unknown[] {
  const isImpure = (value: unknown): boolean => {
    const linked = typeof value === "function" ? snapshot.linked(value) : undefined;
    const effects = linked && effectsOf(linked);
    return typeof value === "string" || effects?.changesCaptured === true || effects?.changesOthers === true;
  };
  const members = userPrototypes(shape.kind === "object" ? (shape.prototype ?? null) : null).flatMap((holder) =>
    valuesOf(snapshot, holder),
  );
  return [
    ...members.filter((member) => [...reachable(snapshot, [member])].some(isImpure)),
    ...childShapes(shape).flatMap((child) => impureMembers(snapshot, child)),
  ];
}

/**
 * A condition that a row must pass for a predicate to be true: as much of its beginning as can be translated. That
 * part must not read anything that the rest could change.
 */
export function leadingGuard(linker: Linker, user: UserFunction, args: readonly Lowered[]): Expression {
  const { snapshot } = linker;
  const linked = snapshot.linked(user.fn);
  if (linked === undefined) return TRUE;
  const { tree, free } = linked.captured;
  const steps = tree.body.flatMap(asSteps);
  const members = args.flatMap(({ shape }) => impureMembers(snapshot, shape));
  let guard: Expression = TRUE;
  for (let count = 1; count < steps.length; count++) {
    const names = namesExposed(linked.captured, steps.slice(0, count), steps.slice(count));
    const exposed = reachable(snapshot, [...members, ...names.map((name) => linked.variables.get(name))]);
    const result = linker.attempt(user, (m) => {
      m.distrusts = (name, value) =>
        free.get(name)?.assigned === true ||
        exposed.has(name) ||
        (typeof value === "object" &&
          [...reachable(snapshot, [value])].some((part) => typeof part === "object" && exposed.has(part)));
      const beginning = closureOf(linked, { ...tree, body: [...steps.slice(0, count), returns(true)] });
      const test = truthy(m, m.call(beginning, args.map(symbolicOf)));
      checkSize(test);
      return test;
    });
    if (result instanceof Untranslatable) break;
    guard = result;
  }
  return guard;
}
