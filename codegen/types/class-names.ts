import { ts } from "ts-morph";
import { someDescendant } from "../syntax.js";
import { targetOf } from "./symbols.js";

/**
 * An expression that gives the class at `place`, if there is one. The compiler drops an import that is only used in
 * types, and naming it would make its module run; so such an import counts only with `mayLoad`.
 */
export function classExpression(
  symbol: ts.Symbol,
  place: ts.Node,
  checker: ts.TypeChecker,
  mayLoad: boolean,
): string | undefined {
  const resolve = (name: string): ts.Symbol | undefined =>
    checker.resolveName(name, place, ts.SymbolFlags.Value, false);
  const declared = symbol.valueDeclaration && ts.getNameOfDeclaration(symbol.valueDeclaration)?.getText();
  const local = declared === undefined ? undefined : resolve(declared);
  if (local && !(local.flags & ts.SymbolFlags.Alias) && checker.getExportSymbolOfSymbol(local) === symbol)
    return declared;

  const file = place.getSourceFile();
  for (const statement of file.statements.filter(ts.isImportDeclaration)) {
    const names = valueBindings(statement);
    for (const name of names) {
      const binding = resolve(name);
      if (binding === undefined) continue;
      const target = targetOf(binding, checker);
      const exports = target.flags & ts.SymbolFlags.ValueModule ? checker.getExportsOfModule(target) : [];
      const exported = exports.find((one) => targetOf(one, checker) === symbol);
      if ((target !== symbol && exported === undefined) || !(mayLoad || usesAsValue(file, names))) continue;
      return exported === undefined ? name : `${name}[${JSON.stringify(exported.name)}]`;
    }
  }
  return undefined;
}

function valueBindings({ importClause: clause }: ts.ImportDeclaration): string[] {
  if (clause === undefined || ts.isTypeOnlyImportDeclaration(clause)) return [];
  const names = clause.name === undefined ? [] : [clause.name.text];
  const bindings = clause.namedBindings;
  if (bindings === undefined) return names;
  if (ts.isNamespaceImport(bindings)) return [...names, bindings.name.text];
  return [...names, ...bindings.elements.filter((one) => !one.isTypeOnly).map((one) => one.name.text)];
}

function usesAsValue(file: ts.SourceFile, names: readonly string[]): boolean {
  return someDescendant(
    file,
    (node) => ts.isIdentifier(node) && names.includes(node.text),
    (node) => !ts.isImportDeclaration(node) && !ts.isPartOfTypeNode(node),
  );
}
