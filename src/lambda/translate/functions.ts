import { isStackOverflow } from "../../core/errors.js";
import type { Settings } from "../../core/settings.js";
import { builtinPath } from "../../functions/javascript/builtins.js";
import { madeUp } from "../captured.js";
import type { LinkedFunction, Snapshot } from "../snapshot.js";
import { fall, Untranslatable } from "../untranslatable.js";
import { callBuiltin } from "./library/index.js";
import { Machine } from "./machine.js";
import { getMember } from "./members.js";
import { type Exit, ending, resume } from "./outcome.js";
import { bind, bindWithDefault, declare } from "./patterns.js";
import { Scope } from "./scope.js";
import { runBlock } from "./statements.js";
import { mergeStores } from "./stores.js";
import { type Closure, constant, list, type Symbolic, UNDEFINED } from "./symbolic.js";

const MAX_DEPTH = 48;

/** Runs `work` on a new machine. If it falls, the fall has the place of its cause. */
export function translate<T>(
  linked: LinkedFunction,
  snapshot: Snapshot,
  settings: Settings,
  work: (m: Machine) => T,
): T {
  const m = new Machine(linked.captured, snapshot, settings, { call: callFunction, mergeStores });
  try {
    return work(m);
  } catch (error) {
    const cause = isStackOverflow(error) ? new Untranslatable("it nests too deeply") : error;
    if (cause instanceof Untranslatable) cause.place ??= m.place;
    throw cause;
  }
}

export function closureOf(linked: LinkedFunction, node = linked.captured.tree): Closure {
  return { kind: "closure", node, scope: new Scope(linked) };
}

/** Stands for the lambda in work that has none with a tree, so that messages still have a place. */
export function withoutTree(place: string): LinkedFunction {
  return { captured: madeUp(place, { kind: "Function", arrow: true, parameters: [], body: [] }), variables: new Map() };
}

export const NO_TREE_WAY_OUT = "Move the function into your project, where the build step sees it, or use a Column.";

function callFunction(m: Machine, callee: Symbolic, receiver: Symbolic, args: readonly Symbolic[]): Symbolic {
  return m.alternatives(callee, (fn) => {
    if (fn.kind === "closure") return callClosure(m, fn, receiver, args);
    if (fn.kind === "native") return fn.call(args);
    if (fn.kind !== "constant" || typeof fn.value !== "function") {
      return m.throws(`TypeError: what ${m.quote} calls is not a function`);
    }
    const path = builtinPath(fn.value);
    if (path !== undefined) return callBuiltin(m, path, fn.value, receiver, args);
    const linked =
      m.snapshot.linked(fn.value) ??
      fall(`${m.quote} calls a function that the build step has not seen`, NO_TREE_WAY_OUT);
    return callClosure(m, closureOf(linked), receiver, args);
  });
}

/** `fn(...array)`, if `fn` is the user's. */
export function callUserWithArray(m: Machine, fn: Symbolic, receiver: Symbolic, array: Symbolic): Symbolic | undefined {
  const linked = fn.kind === "constant" ? m.snapshot.linked(fn.value) : undefined;
  const closure = fn.kind === "closure" ? fn : linked && closureOf(linked);
  if (closure === undefined) return undefined;
  const args = closure.node.parameters.map((_, i) => getMember(m, array, constant(i)));
  const rest = m.call(constant(Array.prototype.slice), [constant(args.length)], array);
  return callClosure(m, closure, receiver, args, rest);
}

/** Arguments are values by now, so each is evaluated once however often the body uses it. */
function callClosure(
  m: Machine,
  closure: Closure,
  receiver: Symbolic,
  args: readonly Symbolic[],
  rest?: Symbolic,
): Symbolic {
  const { node } = closure;
  if (++m.depth > MAX_DEPTH) fall("it is recursive");
  const named = closure.scope.child();
  if (node.self !== undefined) named.cells.set(node.self, m.newCell("const", closure));
  const scope = named.child();
  if (!node.arrow) scope.cells.set("this", m.newCell("const", receiver));
  for (const target of [...node.parameters.map((parameter) => parameter.target), node.rest])
    declare(m, scope, target, "let");
  const outcome = m.at(scope.owner.captured, node, () => {
    for (const [i, parameter] of node.parameters.entries())
      bindWithDefault(m, scope, parameter, args[i] ?? UNDEFINED, "declare");
    if (node.rest !== undefined)
      bind(m, scope, node.rest, rest ?? m.allocate(list(args.slice(node.parameters.length))), "declare");
    return resume(m, runBlock(m, scope.child(), node.body), "normal", () => ending(m, "return"));
  });
  const { value, store } = outcome.get("return") as Exit;
  m.store = store;
  m.depth--;
  return value;
}
