import type { Call, Expression, MemberAccess, Spread } from "../captured-syntax.js";
import { fall } from "../untranslatable.js";
import { evaluate } from "./expressions.js";
import { callUserWithArray } from "./functions.js";
import { callWithArray } from "./library/index.js";
import type { Machine } from "./machine.js";
import { getMember } from "./members.js";
import { itemsOf } from "./parts.js";
import type { Scope } from "./scope.js";
import { iterated, joined } from "./sequences.js";
import { isMissing, list, type Symbolic, UNDEFINED } from "./symbolic.js";

/** What the links to the right do with a value, and with the object that it was read from. */
type Rest = (value: Symbolic, receiver: Symbolic) => Symbolic;

/** A chain of member reads and calls. An optional link that meets a missing value skips the rest of it. */
export function evaluateChain(m: Machine, scope: Scope, node: Expression, rest: Rest = (value) => value): Symbolic {
  if (node.kind !== "Member" && node.kind !== "Call") return rest(evaluate(m, scope, node), UNDEFINED);
  const link: Rest = (value, receiver) => {
    const follow = (present: Symbolic): Symbolic =>
      m.at(scope.owner.captured, node, () =>
        node.kind === "Member"
          ? read(m, scope, node, present, rest)
          : rest(call(m, scope, node, present, receiver), UNDEFINED),
      );
    return node.optional
      ? m.alternatives(value, (leaf) => (isMissing(leaf) ? UNDEFINED : follow(leaf)), follow)
      : follow(value);
  };
  return evaluateChain(m, scope, node.kind === "Member" ? node.object : node.callee, link);
}

function read(m: Machine, scope: Scope, node: MemberAccess, object: Symbolic, rest: Rest): Symbolic {
  return rest(getMember(m, object, evaluate(m, scope, node.key)), object);
}

function call(m: Machine, scope: Scope, node: Call, callee: Symbolic, receiver: Symbolic): Symbolic {
  return m.alternatives(callee, (fn) => {
    const args = evaluateItems(m, scope, node.arguments);
    const known = itemsOf(args);
    if (known !== undefined) return m.call(fn, known, receiver);
    return callUserWithArray(m, fn, receiver, args) ?? callWithArray(m, fn, receiver, args);
  });
}

/** The items of an array literal, or a call's arguments, as an array. */
export function evaluateItems(m: Machine, scope: Scope, nodes: readonly (Expression | Spread)[]): Symbolic {
  const part = (node: Expression | Spread): Symbolic =>
    node.kind === "Spread" ? iterated(m, evaluate(m, scope, node.value)) : list([evaluate(m, scope, node)]);
  return joined(m, nodes.map(part));
}

export function evaluateArguments(
  m: Machine,
  scope: Scope,
  nodes: readonly (Expression | Spread)[],
): readonly Symbolic[] {
  return itemsOf(evaluateItems(m, scope, nodes)) ?? fall(`${m.quote} spreads an array whose length depends on the row`);
}
