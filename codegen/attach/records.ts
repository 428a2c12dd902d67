import { ts } from "ts-morph";
import { CAPTURE_VERSION, type StoredFunction, type StoredType } from "../../src/lambda/captured-format.js";
import { type FunctionSyntax, valueParameters } from "../syntax.js";
import { functionTree } from "../tree/functions.js";
import { TreeContext } from "../tree/tree-context.js";
import { classExpression } from "../types/class-names.js";
import { itemTypeOf } from "../types/families.js";
import { type ShapeContext, storedType } from "../types/shapes.js";
import type { TypedFile } from "../types/type-project.js";

/** Keeps a record's functions out of the user's coverage figures, with Istanbul or V8. */
const NOT_COVERED = "/* istanbul ignore next */";

/** What a record reads from beside its function: a free variable, or a class that one of its shapes needs. */
export type Getter = { readonly code: string } & ({ readonly node: ts.Node } | { readonly symbol: ts.Symbol });

/** The code of a function's `StoredRecord`, on one line. `file` is the name that messages give. */
export function functionRecord(fn: FunctionSyntax, typed: TypedFile, file: string): string {
  const { stored, getters } = storedFunction(fn, typed, file);
  return recordCode(stored, getters, ts.isFunctionExpression(fn) ? fn.name?.text : undefined);
}

export function storedFunction(
  fn: FunctionSyntax,
  typed: TypedFile,
  file: string,
): { stored: StoredFunction; getters: readonly Getter[] } {
  const { checker } = typed;
  const context = new TreeContext(fn, checker);
  const tree = functionTree(fn, context);
  const free = [...context.free.values()];
  const getters: Getter[] = [...free];
  const shapes = shapeContext(typed, fn.parent, getters, false);

  const parameterType = (parameter: ts.ParameterDeclaration): StoredType =>
    (parameter.type ?? parameter.initializer ?? ts.getJSDocType(parameter))
      ? storedType(checker.getTypeAtLocation(parameter), shapes)
      : { reason: `the parameter ${parameter.name.getText()} has no type annotation` };
  const result = checker.getSignatureFromDeclaration(fn)?.getReturnType() ?? checker.getUnknownType();
  const items = checker.isArrayType(result) ? undefined : itemTypeOf(checker.getAwaitedType(result) ?? result, checker);
  const { line, character } = typed.file.getLineAndCharacterOfPosition(fn.getStart());
  const stored: StoredFunction = {
    file,
    line: line + 1,
    column: character + 1,
    source: fn.getText(),
    tree,
    free: free.map(({ name, assigned }) => ({ name, assigned })),
    parameters: valueParameters(fn)
      .filter((parameter) => parameter.dotDotDotToken === undefined)
      .map(parameterType),
    result: storedType(result, shapes),
    elements: items && storedType(items, shapes),
  };
  return { stored, getters };
}

/** The code of the `StoredRecord` of a type argument at `place`. */
export function typeRecord(type: ts.Type, place: ts.Node, typed: TypedFile): string {
  const getters: Getter[] = [];
  return recordCode(storedType(type, shapeContext(typed, place, getters, true)), getters);
}

/** Adds to `getters` the classes that shapes need. */
function shapeContext(typed: TypedFile, place: ts.Node, getters: Getter[], mayLoad: boolean): ShapeContext {
  const classGetter = (symbol: ts.Symbol): number | undefined => {
    const code = classExpression(symbol, place, typed.checker, mayLoad);
    if (code === undefined) return undefined;
    const known = getters.findIndex((getter) => getter.code === code);
    return known >= 0 ? known : getters.push({ code, symbol }) - 1;
  };
  return { checker: typed.checker, knowsNulls: typed.knowsNulls, classGetter };
}

function recordCode(stored: StoredFunction | StoredType, getters: readonly Getter[], self = ""): string {
  const items = [CAPTURE_VERSION, quoted(JSON.stringify(stored)), ...getters.map(({ code }) => `() => ${code}`)];
  return `${NOT_COVERED}(${self}) => [${items.join(", ")}]`;
}

/** Also hides what would end the line, and what bundlers replace without minding whether it is in a string. */
function quoted(text: string): string {
  const code = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const escaped = text.replace(/['\\]/g, "\\$&").replace(/[\u2028\u2029]|\.(?=env\b|meta\b)|=(?<=MappingURL=)/g, code);
  return `'${escaped}'`;
}
