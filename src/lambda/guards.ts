import { builtinPath } from "../functions/javascript/builtins.js";
import { TRUE } from "../plan/build-expression.js";
import type { Expression } from "../plan/expression.js";
import type { UserFunction } from "../plan/typed-plan.js";
import type { Statement, Expression as Syntax } from "./captured-syntax.js";
import type { Linker } from "./linker.js";
import type { Lowered } from "./lowered.js";
import { symbolicOf } from "./results.js";
import { isObject, type Snapshot, userPrototypes } from "./snapshot.js";
import { allNodes } from "./syntax-walk.js";
import { checkSize } from "./translate/branching.js";
import { truthy } from "./translate/coerce.js";
import { closureOf } from "./translate/functions.js";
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
      for (const name of Object.getOwnPropertyNames(holder))
        add(snapshot.property(holder, name)?.get ?? snapshot.property(holder, name)?.value);
    }
  }
  return found;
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
  const hasUnknownSyntax = allNodes(tree).some(({ kind }) => kind === "Unsupported");
  let guard: Expression = TRUE;
  for (let count = 1; count < steps.length; count++) {
    const rest = steps.slice(count).flatMap(allNodes);
    const names = hasUnknownSyntax
      ? [...free.keys()]
      : rest.flatMap((node) => (node.kind === "Variable" ? [node.name] : []));
    const exposed = reachable(
      snapshot,
      names.map((name) => linked.variables.get(name)),
    );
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
