import type { Assignment, BinaryOperator, Expression, LogicalOperator, Property, Spread } from "../captured-syntax.js";
import { fall } from "../untranslatable.js";
import { evaluateArguments, evaluateChain, evaluateItems } from "./access.js";
import { arithmetic, negative, toNumeric, withInteger } from "./arithmetic.js";
import { jsColumn } from "./calls.js";
import { flag } from "./choose.js";
import { concatenate, narrowed, nullish, toNumber, toText, truthy } from "./coerce.js";
import { equals, relate } from "./compare.js";
import { construct } from "./library/index.js";
import { spreadOnto } from "./library/objects.js";
import { negate } from "./logic.js";
import type { Machine } from "./machine.js";
import { getMember, hasProperty, propertyName } from "./members.js";
import { setMember } from "./mutation.js";
import { isPrimitive, prototypeOf, typeOf } from "./parts.js";
import { bind } from "./patterns.js";
import type { Scope } from "./scope.js";
import { TEXT } from "./shapes.js";
import { constant, fields, type Symbolic, UNDEFINED } from "./symbolic.js";

type Node<Kind> = Extract<Expression, { kind: Kind }>;

export function evaluate(m: Machine, scope: Scope, node: Expression): Symbolic {
  return m.at(scope.owner.captured, node, () => evaluateNode(m, scope, node));
}

function evaluateNode(m: Machine, scope: Scope, node: Expression): Symbolic {
  const of = (child: Expression): Symbolic => evaluate(m, scope, child);
  switch (node.kind) {
    case "Literal":
      return constant(node.value);
    case "BigInt":
      return constant(BigInt(node.digits));
    case "RegExp":
      return constant(new RegExp(node.pattern, node.flags));
    case "Template":
      return concatenate(
        m,
        node.texts.flatMap((text, i) => (i === 0 ? [] : [toText(m, of(node.values[i - 1]))]).concat(constant(text))),
      );
    case "Variable":
      return readVariable(m, scope, node.name);
    case "This":
      return readVariable(m, scope, "this");
    case "Array":
      return m.allocate(evaluateItems(m, scope, node.items));
    case "Object":
      return m.allocate(node.properties.reduce<Symbolic>((object, part) => extend(m, scope, object, part), fields([])));
    case "Member":
    case "Call":
      return evaluateChain(m, scope, node);
    case "Chain":
      return evaluateChain(m, scope, node.expression);
    case "New":
      return construct(m, of(node.callee), evaluateArguments(m, scope, node.arguments));
    case "Unary":
      return unary(m, scope, node);
    case "Binary":
      return binary(m, node.operator, of(node.left), of(node.right));
    case "Logical":
      return logical(m, node.operator, of(node.left), () => of(node.right));
    case "Conditional":
      return m.branch(
        truthy(m, of(node.test)),
        () => of(node.ifTrue),
        () => of(node.ifFalse),
      );
    case "Sequence":
      of(node.first);
      return of(node.second);
    case "Assignment":
      return assign(m, scope, node);
    case "Update": {
      const place = placeOf(m, scope, node.target);
      const old = toNumeric(m, place.get());
      const next = place.set(withInteger(m, node.operator === "++" ? "+" : "-", old, 1));
      return node.prefix ? next : old;
    }
    case "Function":
      return { kind: "closure", node, scope };
    case "Unsupported":
      return fall(node.reason);
    default:
      return fall("it has syntax that this version does not know");
  }
}

function readVariable(m: Machine, scope: Scope, name: string): Symbolic {
  const cell = scope.find(name);
  if (cell !== undefined) return m.read(cell);
  const { variables } = scope.owner;
  if (!variables.has(name)) fall(`\`${name}\` is not initialized`);
  const value = variables.get(name);
  if (m.distrusts?.(name, value)) fall(`\`${name}\` may change as it runs`);
  return constant(value);
}

function extend(m: Machine, scope: Scope, object: Symbolic, part: Property | Spread): Symbolic {
  if (part.kind === "Spread") return spreadOnto(m, object, evaluate(m, scope, part.value));
  const [key, value] = [evaluate(m, scope, part.key), evaluate(m, scope, part.value)];
  const name = key.kind === "constant" ? propertyName(m, key) : undefined;
  return spreadOnto(m, object, fields([[name ?? fall(`${m.quote} has a key that depends on the row`), value]]));
}

function unary(m: Machine, scope: Scope, { operator, operand }: Node<"Unary">): Symbolic {
  if (operator === "delete") {
    if (operand.kind !== "Member") fall(`${m.quote} deletes something that is not a property`);
    setMember(m, evaluate(m, scope, operand.object), evaluate(m, scope, operand.key));
    return constant(true);
  }
  const value = evaluate(m, scope, operand);
  switch (operator) {
    case "!":
      return flag(negate(truthy(m, value)));
    case "-":
      return negative(m, value);
    case "+":
      return toNumber(m, value);
    case "~":
      return withInteger(m, "^", value, -1);
    case "typeof":
      return m.alternatives(
        value,
        (leaf) => constant(typeOf(leaf).replace("null", "object")),
        ({ key }) => jsColumn("inheritedType", key ? [key] : [], TEXT),
      );
    case "void":
      return UNDEFINED;
  }
}

function binary(m: Machine, operator: BinaryOperator, left: Symbolic, right: Symbolic): Symbolic {
  switch (operator) {
    case "===":
    case "!==":
    case "==":
    case "!=": {
      const isEqual = equals(m, operator.length === 3 ? "strict" : "loose", left, right);
      return flag(operator.startsWith("!") ? negate(isEqual) : isEqual);
    }
    case "<":
    case "<=":
    case ">":
    case ">=":
      return flag(relate(m, operator, left, right));
    case "in":
      return hasProperty(m, left, right);
    case "instanceof":
      return m.allContents([left, right], ([value, Class]) => {
        const fn = Class.kind === "constant" ? Class.value : undefined;
        const isOrdinary =
          typeof fn === "function" && fn[Symbol.hasInstance] === Function.prototype[Symbol.hasInstance];
        if (!isOrdinary) fall(`${m.quote} does not test for an ordinary class`);
        return constant(!isPrimitive(value) && Object.create(prototypeOf(value)) instanceof fn);
      });
    default:
      return arithmetic(m, operator, left, right);
  }
}

function logical(m: Machine, operator: LogicalOperator, left: Symbolic, right: () => Symbolic): Symbolic {
  const kept = (): Symbolic => narrowed(m, left);
  if (operator === "??") return m.branch(nullish(m, left), right, kept);
  return operator === "&&" ? m.branch(truthy(m, left), right, kept) : m.branch(truthy(m, left), kept, right);
}

interface Place {
  get(): Symbolic;
  /** Gives the value. */
  set(value: Symbolic): Symbolic;
}

/** The target of an assignment, whose object and key are evaluated once, and before the value. */
function placeOf(m: Machine, scope: Scope, target: Assignment["target"]): Place {
  const [object, key] =
    target.kind === "Member" ? [evaluate(m, scope, target.object), evaluate(m, scope, target.key)] : [];
  return {
    get: () => (object && key ? getMember(m, object, key) : evaluate(m, scope, target as Expression)),
    set: (value) => {
      if (object && key) setMember(m, object, key, value);
      else bind(m, scope, target, value, "assign");
      return value;
    },
  };
}

function assign(m: Machine, scope: Scope, { operator, target, value }: Assignment): Symbolic {
  const place = placeOf(m, scope, target);
  const assigned = (): Symbolic => place.set(evaluate(m, scope, value));
  if (operator === undefined) return assigned();
  if (operator === "&&" || operator === "||" || operator === "??") return logical(m, operator, place.get(), assigned);
  return place.set(arithmetic(m, operator, place.get(), evaluate(m, scope, value)));
}
