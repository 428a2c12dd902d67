import type { Shape } from "../core/shape.js";
import { and } from "../plan/build-expression.js";
import type { Expression } from "../plan/expression.js";
import type { UserFunction } from "../plan/typed-plan.js";
import { capturedOf } from "./captured.js";
import { leadingGuard } from "./guards.js";
import type { Linker } from "./linker.js";
import type { Lowered } from "./lowered.js";
import { ANY_SHAPE } from "./plain-tiers.js";
import { type ResultOptions, resultOf, storable, symbolicOf } from "./results.js";
import { allNodes } from "./syntax-walk.js";
import { checkSize } from "./translate/branching.js";
import { truthy } from "./translate/coerce.js";
import type { Machine } from "./translate/machine.js";
import { isPrimitive, itemsOf } from "./translate/parts.js";
import { iterated } from "./translate/sequences.js";
import { shapeOf, unifyOrFall } from "./translate/shape-of.js";
import { arrayOf, childShapes, FLAG, loosened, NOTHING } from "./translate/shapes.js";
import { constant, list, type Symbolic } from "./translate/symbolic.js";

// A call of a user's function as an expression, in the highest tier that can run it.

function called(m: Machine, { fn, takesThis }: UserFunction, args: readonly Lowered[]): Symbolic {
  return takesThis ? m.call(constant(fn), [], symbolicOf(args[0])) : m.call(constant(fn), args.map(symbolicOf));
}

/** Whether the function gives something truthy. */
export function lowerPredicate(linker: Linker, user: UserFunction, args: readonly Lowered[]): Expression {
  const translated = (m: Machine): Expression => {
    const test = truthy(m, called(m, user, args));
    checkSize(test);
    return test;
  };
  return linker.lower(user, translated, (call) => {
    const whole = call(args, { gives: "verdict", shape: FLAG });
    return and([leadingGuard(linker, user, args), whole]);
  });
}

function holdsRow(shape: Shape): boolean {
  return shape.kind === "row" || childShapes(shape).some(holdsRow);
}

/**
 * The shape in which to store what a function gives when it runs as it is. TypeScript takes `xs[i]` to be present, so
 * the recorded type of a function that indexes is not trusted to say what can be missing.
 */
export function recordedShape(fn: unknown, part: "result" | "elements" = "result"): Shape {
  const captured = capturedOf(fn);
  const shape = captured?.[part]().shape;
  if (captured === undefined || shape === undefined || holdsRow(shape)) return ANY_SHAPE;
  const nodes = allNodes(captured.tree);
  const indexes = nodes.some(
    (node) =>
      node.kind === "ArrayPattern" ||
      (node.kind === "Member" && !(node.key.kind === "Literal" && typeof node.key.value === "string")),
  );
  const hasNull = nodes.some((node) => node.kind === "Literal" && node.value === null);
  return indexes ? loosened(shape, hasNull ? "null" : "undefined") : shape;
}

export function lowerValue(
  linker: Linker,
  user: UserFunction,
  args: readonly Lowered[],
  options: Omit<ResultOptions, "hint"> = {},
): Lowered {
  return linker.lower(
    user,
    (m) => resultOf(m, called(m, user, args), { ...options, hint: capturedOf(user.fn)?.result().shape }),
    (call) => {
      const shape = options.declared ?? recordedShape(user.fn);
      return { shape, expression: call(args, { gives: "value", shape }) };
    },
  );
}

/** The items of what the function gives, as an array. `declared` is the row type of one. */
export function lowerItems(linker: Linker, user: UserFunction, args: readonly Lowered[], declared?: Shape): Lowered {
  const translated = (m: Machine): Lowered => {
    const hint = capturedOf(user.fn)?.elements().shape;
    const items = m.contents(called(m, user, args), (content) =>
      isPrimitive(content) ? list([content]) : iterated(m, content),
    );
    if (declared !== undefined) return resultOf(m, items, { declared: arrayOf(declared) });
    const ofArray = (array: Symbolic): readonly Shape[] =>
      itemsOf(array)?.map((item) => shapeOf(m, item, { isExact: false, hint })) ??
      childShapes(shapeOf(m, array, { isExact: false }));
    const element = m
      .split(items, ofArray, (_, a, b) => [...a, ...b])
      .reduce((a, b) => unifyOrFall(a, b, false), NOTHING);
    return resultOf(m, items, { inferred: arrayOf(storable(element, hint)) });
  };
  return linker.lower(user, translated, (call) => {
    const shape = declared ?? recordedShape(user.fn, "elements");
    return { shape: arrayOf(shape), expression: call(args, { gives: "items", shape }) };
  });
}
