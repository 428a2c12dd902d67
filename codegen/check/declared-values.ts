import { ts } from "ts-morph";
import { fixedKey, hasModifier, isFunctionSyntax } from "../syntax.js";
import { evaluate } from "./evaluate.js";
import { orElse, withNoTree, withUnknownTree } from "./stand-ins.js";
import type { StaticValues } from "./static-values.js";

type Constructor = new (...args: unknown[]) => object;

export function enumValue({ members }: ts.EnumDeclaration, checker: ts.TypeChecker): object {
  return Object.fromEntries(
    members.flatMap((member): unknown[][] => {
      const [name, value = 1] = [fixedKey(member.name), checker.getConstantValue(member)];
      return typeof value === "number"
        ? [
            [name, value],
            [value, name],
          ]
        : [[name, value]];
    }),
  );
}

/** Puts a method, an accessor or a property with the value that `read` gives on its owner. */
function define(owner: object, member: ts.NamedDeclaration, values: StaticValues, read?: () => unknown): void {
  const name = member.name as ts.PropertyName | undefined;
  const key = name !== undefined && ts.isComputedPropertyName(name) ? values.of(name.expression) : fixedKey(name);
  if (key === undefined) return;
  const describe = (): PropertyDescriptor => {
    if (ts.isSetAccessor(member)) return { set: withNoTree() };
    if (!isFunctionSyntax(member)) return { value: read?.(), writable: true };
    return { [ts.isGetAccessor(member) ? "get" : "value"]: values.ofFunction(member) };
  };
  const property = orElse(describe, () => ({ get: withUnknownTree(String(key)) }));
  const enumerable = !ts.isClassElement(member) || !ts.isClassLike(member.parent);
  Object.defineProperty(owner, key as string, { ...property, enumerable, configurable: true });
}

export function objectValue({ properties }: ts.ObjectLiteralExpression, values: StaticValues): object {
  const object = {};
  for (const member of properties) {
    if (ts.isSpreadAssignment(member)) {
      Object.defineProperties(object, Object.getOwnPropertyDescriptors(values.of(member.expression) ?? {}));
    } else {
      const value = ts.isPropertyAssignment(member) ? member.initializer : (member.name as ts.Identifier);
      define(object, member, values, () => values.of(value));
    }
  }
  return object;
}

/** A class with the methods and getters of the one declared. A case class extends a real `caseClass(...)`. */
export function classValue(node: ts.ClassLikeDeclaration, values: StaticValues): Constructor {
  const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0].expression;
  const Class = base === undefined ? class {} : class extends (evaluate(base, values) as Constructor) {};
  const ownConstructor = node.members.find(ts.isConstructorDeclaration);
  if (ownConstructor !== undefined) Object.defineProperty(Class, "length", { value: ownConstructor.parameters.length });
  Object.defineProperty(Class, "name", { value: node.name?.text ?? "" });
  for (const member of node.members) {
    const isStatic = hasModifier(member, ts.SyntaxKind.StaticKeyword);
    if (isFunctionSyntax(member) || ts.isSetAccessor(member)) {
      define(isStatic ? Class : Class.prototype, member, values);
    } else if (isStatic && ts.isPropertyDeclaration(member)) {
      define(Class, member, values, () => values.ofVariable(member));
    }
  }
  return Class;
}
