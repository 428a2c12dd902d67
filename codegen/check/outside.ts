import { existsSync, readFileSync } from "node:fs";
import { ts } from "ts-morph";
import * as zod from "zod";
import { Decimal } from "../../src/core/decimal.js";
import { Row } from "../../src/core/row.js";
import { caseClass } from "../../src/encoders/case-class.js";
import { Encoders } from "../../src/encoders/encoders.js";
import { decimal, double } from "../../src/encoders/field-types.js";
import { builtinAt, builtinPath } from "../../src/functions/javascript/builtins.js";
import { isTransformed } from "../attach/prelude.js";
import { isOurs, targetOf } from "../types/symbols.js";
import { foreignObject, Unknown, withNoTree } from "./stand-ins.js";

// What the project does not declare: globals, firesteel, zod and other packages.

/** The parts of firesteel that only describe values. */
const OURS = new Map<string, unknown>(Object.entries({ caseClass, Decimal, decimal, double, Encoders, Row }));

const CONSTANTS = new Map<string, unknown>([
  ["undefined", undefined],
  ["NaN", Number.NaN],
  ["Infinity", Number.POSITIVE_INFINITY],
]);

const isInZod = (node: ts.Node | undefined): boolean =>
  node?.getSourceFile().fileName.includes("/node_modules/zod/") ?? false;

export function globalValue(name: string): unknown {
  if (CONSTANTS.has(name)) return CONSTANTS.get(name);
  if (!(name in globalThis)) throw new Unknown();
  return builtinAt(name) ?? (typeof Reflect.get(globalThis, name) === "function" ? withNoTree() : foreignObject());
}

/** Whether a declaration file stands for JavaScript that `firesteel build` wrote, whose trees only running it gives. */
function hasTrees({ fileName, isDeclarationFile }: ts.SourceFile): boolean {
  const compiled = fileName.replace(/\.d\.([cm]?)ts$/, ".$1js");
  return isDeclarationFile && existsSync(compiled) && isTransformed(readFileSync(compiled, "utf8"));
}

/** The value of something that a file outside the build step declares. `sample` makes one from its type. */
export function outsideValue(alias: ts.Symbol, checker: ts.TypeChecker, sample: () => unknown): unknown {
  const symbol = targetOf(alias, checker);
  const [declaration] = symbol.declarations ?? [];
  if (isOurs(symbol)) return OURS.get(symbol.name) ?? withNoTree();
  if (isInZod(declaration))
    return symbol.flags & ts.SymbolFlags.Module ? zod : (Reflect.get(zod, symbol.name) ?? Reflect.get(zod, alias.name));
  if (hasTrees(declaration.getSourceFile())) return sample();
  const type = checker.getTypeOfSymbol(symbol);
  return type.getCallSignatures().length + type.getConstructSignatures().length > 0 ? withNoTree() : sample();
}

/** Whether a function may be called for real: it is JavaScript's, zod's, or one of those of ours that `OURS` leads to. */
export function isHarmless(callee: unknown, call: ts.CallLikeExpression, checker: ts.TypeChecker): boolean {
  if (builtinPath(callee) !== undefined || [...OURS.values(), ...Object.values(Encoders)].includes(callee)) return true;
  const declaration = checker.getResolvedSignature(call)?.declaration;
  return isInZod(declaration) || isOurs(declaration && (declaration as { symbol?: ts.Symbol }).symbol);
}
