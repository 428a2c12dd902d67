import { ts } from "ts-morph";
import { mayReach } from "../attach/reach.js";
import { type Getter, storedFunction } from "../attach/records.js";
import { pathFrom } from "../packages.js";
import { type FunctionSyntax, hasModifier, isFunctionSyntax, unwrapped, valueParameters } from "../syntax.js";
import { targetOf } from "../types/symbols.js";
import type { TypedFile } from "../types/type-project.js";
import { classValue, enumValue } from "./declared-values.js";
import { evaluate } from "./evaluate.js";
import { globalValue, outsideValue } from "./outside.js";
import { sampleOf } from "./samples.js";
import { orElse, type StandIn, Unknown, withNoTree, withTree } from "./stand-ins.js";

/** The project as one type checker sees it. */
export interface CheckedProject extends Omit<TypedFile, "file"> {
  readonly root: string;
  /** Whether the build step reads a file. */
  handles(path: string): boolean;
}

const DEEPEST_CALL = 16;
const PENDING = Symbol("pending");

const closures = new WeakMap<object, { readonly fn: FunctionSyntax; readonly scope: StaticValues }>();

/**
 * What the variables of a project would hold, as far as their declarations show. None of the project's code is run:
 * its functions are stand-ins. One instance holds the variables of the top level, or of one call of a factory.
 */
export class StaticValues {
  readonly checker: ts.TypeChecker;
  private readonly known = new Map<ts.Node, unknown>();

  constructor(
    readonly project: CheckedProject,
    private readonly call?: { readonly fn: FunctionSyntax; readonly outer: StaticValues; readonly depth: number },
  ) {
    this.checker = project.checker;
  }

  /** The value of an expression, or else a sample of its type. Throws `Unknown` if the type has none. */
  of(node: ts.Expression): unknown {
    return orElse(
      () => evaluate(node, this),
      () => this.sample(node),
    );
  }

  sample(node: ts.Node, type = this.checker.getTypeAtLocation(node)): unknown {
    const name = node.getText().replace(/\(.*/s, "(...)").replace(/[`\s]/g, "");
    return sampleOf(type, name, this);
  }

  ofName(name: ts.Identifier): unknown {
    const { checker } = this;
    const symbol = checker.resolveName(name.text, name, ts.SymbolFlags.Value, true);
    if (symbol !== undefined) return this.ofSymbol(checker.getExportSymbolOfSymbol(symbol));
    return globalValue(name.text);
  }

  ofSymbol(alias: ts.Symbol): unknown {
    const symbol = targetOf(alias, this.checker);
    const declaration = symbol.declarations?.find(isFunctionSyntax) ?? symbol.valueDeclaration;
    if (declaration === undefined) throw new Unknown();
    const sample = (): unknown => sampleOf(this.checker.getTypeOfSymbol(symbol), alias.name, this);
    if (ts.isEnumDeclaration(declaration)) return this.once(declaration, () => enumValue(declaration, this.checker));
    if (!this.project.handles(declaration.getSourceFile().fileName)) {
      return this.once(declaration, () => outsideValue(alias, this.checker, sample));
    }
    if (isFunctionSyntax(declaration)) return this.ofFunction(declaration);
    if (ts.isClassLike(declaration)) return this.once(declaration, (scope) => classValue(declaration, scope));
    if (ts.isExportAssignment(declaration)) return this.of(declaration.expression);
    if (ts.isVariableDeclaration(declaration) || ts.isParameter(declaration) || ts.isBindingElement(declaration)) {
      return this.ofVariable(declaration);
    }
    return sample();
  }

  ofVariable(
    node: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement | ts.PropertyDeclaration,
  ): unknown {
    return this.once(node, (scope) =>
      orElse(
        () => scope.initial(node),
        () => scope.sample(node.name, this.checker.getTypeAtLocation(node)),
      ),
    );
  }

  ofFunction(fn: FunctionSyntax): StandIn {
    return this.once(fn, (scope) => {
      const standIn = scope.standInFor(fn);
      closures.set(standIn, { fn, scope });
      return standIn;
    }) as StandIn;
  }

  /** What one of the project's functions gives, if it has a single `return`: so `olderThan(40)` gives its closure. */
  resultOf(callee: unknown, args: readonly unknown[]): unknown {
    const { fn, scope } = closures.get(callee as object) ?? {};
    const depth = (this.call?.depth ?? 0) + 1;
    const result = fn && soleResult(fn);
    if (fn === undefined || scope === undefined || result === undefined || depth > DEEPEST_CALL) throw new Unknown();
    const inner = new StaticValues(this.project, { fn, outer: scope, depth });
    for (const [i, parameter] of valueParameters(fn).entries()) {
      const given = parameter.dotDotDotToken ? args.slice(i) : args[i];
      inner.known.set(
        parameter,
        given === undefined && parameter.initializer ? inner.of(parameter.initializer) : given,
      );
    }
    return evaluate(result, inner);
  }

  private initial(node: Parameters<StaticValues["ofVariable"]>[0]): unknown {
    if (ts.isBindingElement(node)) {
      const key = ts.isArrayBindingPattern(node.parent)
        ? node.parent.elements.indexOf(node)
        : (node.propertyName ?? node.name).getText();
      if (node.dotDotDotToken !== undefined) throw new Unknown();
      const value = Reflect.get(this.ofVariable(node.parent.parent) as object, key);
      return value === undefined && node.initializer ? this.of(node.initializer) : value;
    }
    if (node.initializer === undefined || ts.isParameter(node)) throw new Unknown();
    const isFixed = ts.isPropertyDeclaration(node)
      ? hasModifier(node, ts.SyntaxKind.ReadonlyKeyword) || isFunctionSyntax(unwrapped(node.initializer))
      : ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const;
    if (!isFixed) throw new Unknown();
    const value = evaluate(node.initializer, this);
    // What starts empty is filled later.
    const isCollection = Array.isArray(value) || value instanceof Set || value instanceof Map;
    if (!isCollection || [...value].length > 0) return value;
    return orElse(
      () => this.sample(node.name),
      () => value,
    );
  }

  private standInFor(fn: FunctionSyntax): StandIn {
    if (!mayReach(fn, this.checker)) return withNoTree();
    const file = fn.getSourceFile();
    const { stored, getters } = storedFunction(
      fn,
      { ...this.project, file },
      pathFrom(this.project.root, file.fileName),
    );
    const read = (getter: Getter): unknown =>
      "symbol" in getter
        ? this.ofSymbol(getter.symbol)
        : this.once(getter.node, () => this.of(getter.node as ts.Expression));
    return withTree(
      stored,
      getters.map((getter) => () => read(getter)),
    );
  }

  /** Makes a declaration's value once for each call of the function that holds it. */
  private once(node: ts.Node, make: (scope: StaticValues) => unknown): unknown {
    const { call, known } = this;
    if (call !== undefined && !ts.findAncestor(node.parent, (above) => above === call.fn))
      return call.outer.once(node, make);
    if (!known.has(node)) {
      known.set(node, PENDING);
      known.set(node, make(this));
    }
    if (known.get(node) === PENDING) throw new Unknown();
    return known.get(node);
  }
}

function soleResult(fn: FunctionSyntax): ts.Expression | undefined {
  if (!ts.isBlock(fn.body)) return fn.body;
  const returns: ts.ReturnStatement[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isReturnStatement(node)) returns.push(node);
    else if (!ts.isFunctionLike(node)) ts.forEachChild(node, visit);
  };
  visit(fn.body);
  return returns.length === 1 ? returns[0].expression : undefined;
}
