import { FiresteelError } from "../core/errors.js";
import type { WrittenKey } from "../functions/display.js";
import { isGenerator } from "../functions/generators/index.js";
import { displayCall, isAggregateFunction, resolveCall } from "../functions/registry.js";
import { isWindowFunction } from "../functions/windows/index.js";
import { makeStruct } from "../plan/build-expression.js";
import { hasWindow, isRandom } from "../plan/expression-properties.js";
import type { ParsedCall, ParsedExpression } from "../plan/parsed-expression.js";
import type { Udf } from "../plan/typed-plan.js";
import { paddedForComparison } from "./char-padding.js";
import type { ExpressionResolver } from "./expressions.js";
import { misplacedGenerator } from "./generators.js";
import { LambdaArgument } from "./lambdas.js";
import { asCondition, type Resolved, type Scope } from "./resolved.js";
import { misplacedAlias } from "./scopes.js";
import { resolveUdfCall } from "./typed/udfs.js";
import { misplacedWindow } from "./windows.js";

/** `parameter` is the name in `name => value`. */
type CallArgument = (Resolved & { readonly parameter?: string }) | LambdaArgument;

/** Resolves calls of functions and operators, for the resolver of a clause. */
export class CallResolver {
  constructor(private readonly resolver: ExpressionResolver) {}

  call(node: ParsedCall): Resolved {
    const name = node.name.toLowerCase();
    const { statement, context } = this.resolver.environment;
    const udf = node.udf ?? (statement?.udfOf === undefined ? context.functions.get(name) : statement.udfOf(name));
    if (udf !== undefined) return this.udfCall(udf, node);
    if (name === "struct") return this.struct(node.args, name);
    if ((name === "and" || name === "or") && node.args.length === 2) return this.chain(node);
    if (isAggregateFunction(name)) return this.aggregate(node);
    if (isGenerator(name)) throw misplacedGenerator(this.resolver.scope.isSelectList === true);
    if (isWindowFunction(name)) {
      const detail = `${this.plainCall(node).text()} needs a window. Add OVER (ORDER BY ...), or call .over().`;
      throw new FiresteelError("WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE", detail);
    }
    const takesStars = /^\w/.test(name);
    const args = node.args.flatMap((arg) => (takesStars ? this.argument(arg) : this.resolver.resolve(arg)));
    const padded = paddedForComparison(name, args, this.resolver.environment.context.settings);
    return this.apply(
      name,
      padded,
      node.distinct,
      node.filter && this.resolver.resolve(node.filter),
      this.orderOf(node),
      node,
    );
  }

  private udfCall(udf: Udf, { args, distinct, filter, order }: ParsedCall): Resolved {
    if (distinct || filter || order) {
      const detail = `\`${udf.name}\` is not an aggregate, so it takes no DISTINCT, FILTER or WITHIN GROUP.`;
      throw new FiresteelError("INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX", detail);
    }
    return resolveUdfCall(
      udf,
      args.flatMap((arg) => this.resolver.expand(arg)),
      this.resolver.environment.context.linker,
    );
  }

  private argument(node: ParsedExpression): CallArgument[] {
    if (node.kind === "NamedArgument") return [{ ...this.resolver.resolve(node.child), parameter: node.name }];
    if (node.kind !== "Lambda") return this.resolver.expand(node);
    const body = (scope: Scope): Resolved => this.resolver.within(scope).resolve(node.body);
    return [new LambdaArgument(node, this.resolver.scope, this.resolver.environment.context.settings, body)];
  }

  private orderOf({ order }: ParsedCall): (WrittenKey & Resolved)[] | undefined {
    return order?.map((key) => ({ ...key, ...this.resolver.resolve(key.expression) }));
  }

  apply(
    name: string,
    written: readonly CallArgument[],
    distinct = false,
    filter?: Resolved,
    order?: readonly (WrittenKey & Resolved)[],
    source?: ParsedCall,
  ): Resolved {
    const names = written.map((arg) => ("parameter" in arg ? arg.parameter : undefined));
    const labels = written.map((arg) => ("name" in arg && !arg.isCast ? arg.name : undefined));
    const expression = resolveCall(
      name,
      written.map((arg) => (arg instanceof LambdaArgument ? arg : arg.expression)),
      this.resolver.environment.context.settings,
      {
        distinct,
        names,
        labels,
        order,
        source,
        filter: filter && asCondition(filter, "INVALID_AGGREGATE_FILTER.NOT_BOOLEAN"),
      },
    );
    const args = written.map((arg) => (arg instanceof LambdaArgument ? arg.resolved : arg));
    return {
      expression,
      text: () =>
        displayCall(
          name,
          args.map((arg) => arg.text()),
          args.map((arg) => arg.expression),
          { distinct, names, order, filter: filter?.text() },
        ),
      aggregates: [...args, ...(order ?? [])].some((arg) => arg.aggregates),
    };
  }

  /** `a OR b OR c`, in a loop, since programs write these thousands of terms long. */
  private chain(node: ParsedCall): Resolved {
    const nodes: ParsedExpression[] = [];
    let first: ParsedExpression = node;
    for (; first.kind === "Call" && first.name === node.name && first.args.length === 2; first = first.args[0]) {
      nodes.push(first.args[1]);
    }
    const terms = [first, ...nodes.reverse()].map((term) => this.resolver.resolve(term));
    const keyword = node.name.toUpperCase();
    return {
      ...this.apply(node.name, terms),
      text: () => terms.map((term) => term.text()).reduce((left, right) => `(${left} ${keyword} ${right})`),
    };
  }

  private aggregate(node: ParsedCall): Resolved {
    const call = this.withoutAliases("AGGREGATE_FUNC", "An aggregate function", () => this.plainCall(node));
    if (isRandom(call.expression)) {
      const detail = `${call.text()} aggregates a random value. Select the value in a subquery first.`;
      throw new FiresteelError("AGGREGATE_FUNCTION_WITH_NONDETERMINISTIC_EXPRESSION", detail);
    }
    if (hasWindow(call.expression)) throw misplacedWindow();
    if (!call.aggregates) return this.resolver.environment.outer?.adopt(call) ?? { ...call, aggregates: true };
    throw nestedAggregate();
  }

  withoutAliases(place: string, what: string, resolve: () => Resolved): Resolved {
    const before = this.resolver.scope.aliasUses?.count;
    const resolved = resolve();
    if (this.resolver.scope.aliasUses?.count === before) return resolved;
    throw misplacedAlias(place, what);
  }

  /** A call of an aggregate, a window function or a generator, with no regard to where it stands. */
  plainCall(node: ParsedCall): Resolved {
    const name = node.name.toLowerCase();
    const { insideAggregates } = this.resolver.scope;
    const inside = insideAggregates ? this.resolver.within(insideAggregates).calls : this;
    const [star] = node.args;
    const countsRows = name === "count" && node.args.length === 1 && star.kind === "Star" && !node.distinct;
    if (name === "count" && (node.args.length === 0 || (countsRows && star.qualifier.length > 0))) {
      const code =
        node.args.length === 0
          ? "WRONG_NUM_ARGS.WITH_SUGGESTION"
          : "INVALID_USAGE_OF_STAR_WITH_TABLE_IDENTIFIER_IN_COUNT";
      throw new FiresteelError(code, "Write count(*), or name the columns to count.");
    }
    const args = countsRows ? [] : node.args.flatMap((arg) => inside.argument(arg));
    const filter = node.filter && inside.resolver.resolve(node.filter);
    if (filter !== undefined) checkAggregateFilter(filter);
    return this.apply(name, args, node.distinct, filter, inside.orderOf(node));
  }

  /** A field is named after its column or alias, or else after its position. */
  struct(nodes: readonly ParsedExpression[], spelling: "struct" | "named_struct"): Resolved {
    const fields = nodes.flatMap((node) =>
      this.resolver.expand(node).map((field) => ({
        ...field,
        name: node.kind === "Cast" ? undefined : (field.name ?? keyOf(node)),
      })),
    );
    const names = fields.map((field, i) => field.name ?? `col${i + 1}`);
    const shown = (field: Resolved, i: number): string =>
      spelling === "struct" ? field.text() : `${names[i]}, ${field.text()}`;
    return {
      expression: makeStruct(
        names,
        fields.map((field) => field.expression),
      ),
      text: () => `${spelling}(${fields.map(shown).join(", ")})`,
      aggregates: fields.some((field) => field.aggregates),
    };
  }
}

function keyOf(node: ParsedExpression): string | undefined {
  return node.kind === "Extract" && node.key.kind === "Literal" && typeof node.key.value === "string"
    ? node.key.value
    : undefined;
}

function checkAggregateFilter({ expression, aggregates }: Resolved): void {
  const refused = (subclass: string, what: string): FiresteelError =>
    new FiresteelError(
      `INVALID_AGGREGATE_FILTER.${subclass}`,
      `FILTER cannot hold ${what}. Select it in a subquery first.`,
    );
  if (isRandom(expression)) throw refused("NON_DETERMINISTIC", "a random value");
  if (aggregates) throw refused("CONTAINS_AGGREGATE", "an aggregate function");
  if (hasWindow(expression)) throw refused("CONTAINS_WINDOW_FUNCTION", "a window function");
}

export function nestedAggregate(): FiresteelError {
  return new FiresteelError(
    "NESTED_AGGREGATE_FUNCTION",
    "An aggregate function cannot be inside another. Compute the inner one in a subquery.",
  );
}
