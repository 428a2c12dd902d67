import type { z } from "zod";
import { fieldsOfCaseClass } from "../../../encoders/case-class.js";
import { memberPath } from "../../../encoders/misfit.js";
import { declaredShapes } from "../../../encoders/zod-shapes.js";
import type { Expression } from "../../../plan/expression.js";
import { fall } from "../../untranslatable.js";
import { flag } from "../choose.js";
import { narrowed, truthy } from "../coerce.js";
import { equals } from "../compare.js";
import { allOf, anyOf, negate } from "../logic.js";
import type { Machine } from "../machine.js";
import { getMember } from "../members.js";
import { isPrimitive, prototypeOf } from "../parts.js";
import { constant, fields, isColumnOf, isMissing, NULL, type Symbolic, UNDEFINED } from "../symbolic.js";
import { mapped, someOf } from "./array-callbacks.js";
import type { Handlers } from "./handler.js";
import { spreadOnto } from "./objects.js";
import { passesCheck, passesType } from "./zod-checks.js";

// `new` and `copy` validate. Each field carries its own checks, so one that the query does not need costs nothing.

type Schema = z.core.$ZodType;

/** An instance of a case class, or `undefined` for any other class. */
export function newCaseClass(
  m: Machine,
  Class: unknown,
  values: Symbolic = UNDEFINED,
  path = "",
): Symbolic | undefined {
  const declared = fieldsOfCaseClass(Class);
  return (
    declared && parsedObject(m, declared, values, path || (Class as () => void).name, (Class as () => void).prototype)
  );
}

function invalid(m: Machine, path: string): Symbolic {
  return m.throws(`FiresteelError: The value of \`${path}\` is not valid for its row type.`, "explicit");
}

function parsedObject(
  m: Machine,
  shape: z.core.$ZodShape,
  value: Symbolic,
  path: string,
  prototype?: object,
): Symbolic {
  return m.contents(value, (content, self) => {
    if (isPrimitive(content)) return invalid(m, path);
    const member = ([name, schema]: [string, Schema]): [string, Symbolic] => [
      name,
      parsed(m, schema, getMember(m, self, constant(name)), memberPath(path, name)),
    ];
    return fields(Object.entries(shape).map(member), prototype);
  });
}

/** What `schema.parse(value)` gives. */
function parsed(m: Machine, schema: Schema, value: Symbolic, path: string): Symbolic {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  const unless = (missing: Symbolic, instead: Symbolic, inner: Schema): Symbolic =>
    m.branch(
      equals(m, "strict", value, missing),
      () => instead,
      () => parsed(m, inner, narrowed(m, value), path),
    );
  const onlyIf = (test: Expression, result: () => Symbolic): Symbolic => m.branch(test, result, () => invalid(m, path));
  const checked = (result: Symbolic): Symbolic =>
    m.alternatives(result, (leaf) =>
      onlyIf(allOf(...(def.checks ?? []).map((check) => passesCheck(m, check, leaf))), () => leaf),
    );
  const ofContent = (use: (content: Symbolic, self: Symbolic) => Symbolic): Symbolic => checked(m.contents(value, use));

  const nested = declaredShapes.get(schema)?.(path);
  if (nested?.kind === "object") {
    const Class = nested.prototype?.constructor as () => void;
    return ofContent((content, self) =>
      !isPrimitive(content) && prototypeOf(content) === Class.prototype
        ? self
        : (newCaseClass(m, Class, self, path) ?? cannotCheck(path)),
    );
  }
  switch (def.type) {
    case "nullable":
      return checked(unless(NULL, NULL, def.innerType));
    case "optional":
      return def.innerType._zod.optin === "optional"
        ? cannotCheck(path)
        : checked(unless(UNDEFINED, UNDEFINED, def.innerType));
    case "default":
      return Object.is(def.defaultValue, def.defaultValue)
        ? checked(unless(UNDEFINED, constant(def.defaultValue), def.innerType))
        : cannotCheck(path);
    case "object":
      return def.catchall === undefined ? checked(parsedObject(m, def.shape, value, path)) : cannotCheck(path);
    case "array":
      return ofContent((content) =>
        isMissing(content) || prototypeOf(content) !== Array.prototype
          ? invalid(m, path)
          : mapped(m, content, (item) => parsed(m, def.element, item, `${path}[]`)),
      );
    case "record":
      return ofContent((content, self) => {
        if (!isColumnOf(content, "record") || def.keyType._zod.values !== undefined) return cannotCheck(path);
        const isRefused = (pair: Symbolic): Expression =>
          anyOf(
            ...[def.keyType, def.valueType].map((part, i) => refuses(m, part, getMember(m, pair, constant(i)), path)),
          );
        const pairs = m.call(constant(Object.entries), [self]);
        return onlyIf(
          negate(
            truthy(
              m,
              m.contents(pairs, (array) => someOf(m, array, isRefused)),
            ),
          ),
          () => self,
        );
      });
    default:
      return ofContent((content, self) => onlyIf(passesType(m, schema, content) ?? cannotCheck(path), () => self));
  }
}

/** Whether a schema for single values refuses one. */
function refuses(m: Machine, schema: Schema, value: Symbolic, path: string): Expression {
  const passes = (content: Symbolic): Expression =>
    allOf(
      passesType(m, schema, content) ?? cannotCheck(path),
      ...(schema._zod.def.checks ?? []).map((check) => passesCheck(m, check, content)),
    );
  return truthy(
    m,
    m.contents(value, (content) => flag(negate(passes(content)))),
  );
}

function cannotCheck(path: string): never {
  return fall(
    `it validates \`${path}\` in a way that has no translation`,
    "Return a plain object, and use validate().",
  );
}

export const caseClassHandlers: Handlers = {
  "CaseClass.prototype.copy": (m, receiver, [changes = UNDEFINED]) =>
    m.contents(receiver, (content) => {
      const values = spreadOnto(m, spreadOnto(m, fields([]), content), changes);
      return (
        newCaseClass(m, prototypeOf(content)?.constructor, values) ?? fall(`${m.quote} runs a constructor of its own`)
      );
    }),
};
