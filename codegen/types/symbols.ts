import { ts } from "ts-morph";
import { isFiresteelFile } from "../packages.js";

/** What an import or a re-export stands for. */
export function targetOf(symbol: ts.Symbol, checker: ts.TypeChecker): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** Whether JavaScript's standard library declares the symbol. */
export function isStandard(symbol: ts.Symbol | undefined): boolean {
  return filesOf(symbol).some((file) => /\/typescript\/lib\/lib\.[^/]*\.d\.ts$/.test(file));
}

/** Whether firesteel declares the symbol. */
export function isOurs(symbol: ts.Symbol | undefined): boolean {
  return filesOf(symbol).some(isFiresteelFile);
}

function filesOf(symbol: ts.Symbol | undefined): string[] {
  return symbol?.declarations?.map((declaration) => declaration.getSourceFile().fileName) ?? [];
}
