import type { Declaration, Expression, Statement, SwitchCase } from "../captured-syntax.js";
import { fall } from "../untranslatable.js";
import { evaluateArguments } from "./access.js";
import { concatenate, textExpression, truthy } from "./coerce.js";
import { equals } from "./compare.js";
import { evaluate } from "./expressions.js";
import { anyOf } from "./logic.js";
import { runLoop } from "./loops.js";
import type { Machine } from "./machine.js";
import { either, ending, forEachLeaf, landing, type Outcome, resume } from "./outcome.js";
import { bind, declare } from "./patterns.js";
import type { Scope } from "./scope.js";
import { constant, type Symbolic, UNDEFINED } from "./symbolic.js";

/** Runs statements in a scope that is theirs alone. */
export function runBlock(m: Machine, scope: Scope, body: readonly Statement[]): Outcome {
  declareAll(m, scope, body);
  return runFrom(m, scope, body, 0);
}

export function declareAll(m: Machine, scope: Scope, body: readonly Statement[]): void {
  for (const statement of body) {
    if (statement.kind !== "Declaration") continue;
    for (const { target } of statement.variables) declare(m, scope, target, statement.constant ? "const" : "let");
  }
}

function runFrom(m: Machine, scope: Scope, body: readonly Statement[], index: number): Outcome {
  if (index === body.length) return ending(m, "normal");
  return resume(m, run(m, scope, body[index]), "normal", () => runFrom(m, scope, body, index + 1));
}

export function run(m: Machine, scope: Scope, statement: Statement, labels: readonly string[] = []): Outcome {
  return m.at(scope.owner.captured, statement, () => runStatement(m, scope, statement, labels));
}

function runStatement(m: Machine, scope: Scope, node: Statement, labels: readonly string[]): Outcome {
  switch (node.kind) {
    case "Declaration":
      return runDeclaration(m, scope, node.variables);
    case "Evaluate":
      return unlessThrown(m, evaluate(m, scope, node.expression));
    case "Return":
      return ending(m, "return", node.value === undefined ? UNDEFINED : evaluate(m, scope, node.value));
    case "Throw": {
      const text = textExpression(m, thrownText(m, scope, node.value));
      return ending(m, "return", { kind: "throws", cause: "explicit", text, place: m.place });
    }
    case "Block":
      return runBlock(m, scope.child(), node.body);
    case "If": {
      const { ifTrue, ifFalse } = node;
      const otherwise = (): Outcome => (ifFalse === undefined ? ending(m, "normal") : run(m, scope, ifFalse));
      return either(m, truthy(m, evaluate(m, scope, node.test)), () => run(m, scope, ifTrue), otherwise);
    }
    case "Switch":
      return landing(m, runSwitch(m, scope, evaluate(m, scope, node.subject), node.cases), ["break "]);
    case "While":
    case "DoWhile":
    case "For":
    case "ForOf":
    case "ForIn":
      return runLoop(m, scope, node, labels);
    case "Break":
    case "Continue":
      return ending(m, `${node.kind === "Break" ? "break" : "continue"} ${node.label ?? ""}`);
    case "Labelled":
      return landing(m, run(m, scope, node.body, [...labels, node.label]), [`break ${node.label}`]);
    case "Try":
      return fall("it uses try");
    case "Unsupported":
      return fall(node.reason);
    default:
      return fall("it has syntax that this version does not know");
  }
}

function runDeclaration(m: Machine, scope: Scope, [first, ...rest]: Declaration["variables"]): Outcome {
  if (first === undefined) return ending(m, "normal");
  const value = first.value === undefined ? UNDEFINED : evaluate(m, scope, first.value);
  return resume(m, unlessThrown(m, value), "normal", () => {
    bind(m, scope, first.target, value, "declare");
    return runDeclaration(m, scope, rest);
  });
}

/** A `throw` in a helper ends the lambda, even if the helper's result is never used. */
export function unlessThrown(m: Machine, value: Symbolic): Outcome {
  return throwsExplicitly(value) ? forEachLeaf(m, value, () => ending(m, "normal")) : ending(m, "normal");
}

const explicit = new WeakMap<Symbolic, boolean>();

function throwsExplicitly(value: Symbolic): boolean {
  if (value.kind !== "choice") return value.kind === "throws" && value.cause === "explicit";
  if (!explicit.has(value)) explicit.set(value, throwsExplicitly(value.ifTrue) || throwsExplicitly(value.ifFalse));
  return explicit.get(value) === true;
}

/** An error is known by its class and its first argument. */
function thrownText(m: Machine, scope: Scope, node: Expression): Symbolic {
  if (node.kind !== "New") return evaluate(m, scope, node);
  const callee = evaluate(m, scope, node.callee);
  const Class = callee.kind === "constant" ? callee.value : undefined;
  if (typeof Class !== "function" || (Class !== Error && !(Class.prototype instanceof Error))) {
    fall(`${m.quote} throws an object that is not an Error`);
  }
  const [message = constant("")] = evaluateArguments(m, scope, node.arguments);
  return concatenate(m, [constant(`${Class.name}: `), message]);
}

/** Each way in runs its own copy of the cases that it falls through. */
function runSwitch(m: Machine, scope: Scope, subject: Symbolic, cases: readonly SwitchCase[]): Outcome {
  const scopeOfCases = (): Scope => {
    const inner = scope.child();
    declareAll(
      m,
      inner,
      cases.flatMap(({ body }) => body),
    );
    return inner;
  };
  const enter = (index: number): Outcome =>
    index < 0
      ? ending(m, "normal")
      : runFrom(
          m,
          scopeOfCases(),
          cases.slice(index).flatMap(({ body }) => body),
          0,
        );
  const tryFrom = (start: number): Outcome => {
    if (start === cases.length) return enter(cases.findIndex(({ test }) => test === undefined));
    let last = start;
    while (cases[last].body.length === 0 && cases[last + 1]?.test?.kind === "Literal") last++;
    const tests = cases.slice(start, last + 1).flatMap(({ test }) => (test === undefined ? [] : [test]));
    const matches = tests.map((test) => equals(m, "strict", subject, evaluate(m, scopeOfCases(), test)));
    return either(
      m,
      anyOf(...matches),
      () => enter(last),
      () => tryFrom(last + 1),
    );
  };
  return tryFrom(0);
}
