import { isNumeric, typeSql } from "../core/data-types.js";
import { FiresteelError, internalError } from "../core/errors.js";
import { isNested } from "../functions/cast/cast-rules.js";
import { resolveCast } from "../functions/cast/resolve-cast.js";
import { sessionMode } from "../functions/coercion.js";
import type { WrittenKey } from "../functions/display.js";
import { isGenerator } from "../functions/generators/index.js";
import { displayCall, isAggregateFunction, resolveCall } from "../functions/registry.js";
import { isWindowFunction } from "../functions/windows/index.js";
import { makeStruct } from "../plan/build-expression.js";
import { hasWindow } from "../plan/expression-properties.js";
import { containing } from "../plan/expression-tree.js";
import type {
  ParsedCall,
  ParsedCast,
  ParsedExpression,
  ParsedName,
  ParsedParameter,
} from "../plan/parsed-expression.js";
import type { Udf } from "../plan/typed-plan.js";
import { paddedForComparison } from "./char-padding.js";
import { type Environment, placed } from "./environment.js";
import { extract } from "./extract.js";
import { updateField } from "./frames/update-fields.js";
import { misplacedGenerator } from "./generators.js";
import { LambdaArgument } from "./lambdas.js";
import { checkExpressionDepth } from "./limits.js";
import { resolveDatetimeLiteral, resolveLiteral } from "./literals.js";
import { unresolved } from "./lookup.js";
import { asCondition, type Resolved, renamed, type Scope } from "./resolved.js";
import { misplacedAlias } from "./scopes.js";
import { expandStar } from "./stars.js";
import { OuterScope } from "./subqueries/outer-scope.js";
import { resolveSubquery } from "./subqueries/resolve-subquery.js";
import { resolveUdfCall } from "./typed/udfs.js";
import { resolveVariable } from "./variables.js";
import { misplacedWindow, resolveOver } from "./windows.js";

/** Functions that may be written with no parentheses, unless a column has that name. */
const BARE_FUNCTIONS = new Set(["current_date", "current_timestamp", "current_user", "session_user", "user"]);

/** `parameter` is the name in `name => value`. */
type CallArgument = (Resolved & { readonly parameter?: string }) | LambdaArgument;

/** Resolves the expressions of one clause. A node that is shared is resolved once. */
export class ExpressionResolver {
  private readonly known = new Map<ParsedExpression, Resolved>();

  constructor(
    private readonly scope: Scope,
    private readonly environment: Environment,
    private depth = environment.outer?.depth ?? 0,
  ) {}

  resolve(node: ParsedExpression): Resolved {
    let resolved = this.known.get(node);
    if (resolved !== undefined) return resolved;
    try {
      checkExpressionDepth(++this.depth);
      resolved = this.loosened(this.resolveNode(node));
    } catch (error) {
      throw node.span === undefined ? error : placed(error, this.environment.site, node.span);
    } finally {
      this.depth--;
    }
    this.known.set(node, resolved);
    return resolved;
  }

  /** Like `resolve`, where a star may stand for several expressions. */
  expand(node: ParsedExpression): Resolved[] {
    if (node.kind !== "Star") return [this.resolve(node)];
    try {
      const items = this.environment.outer?.expand(node, this.scope) ?? expandStar(node, this.scope);
      const { ofEachNumber: name } = node;
      if (name === undefined) return items.map((item) => this.loosened(item));
      const numbers = items.filter(({ expression }) => isNumeric(expression.type));
      return numbers.map((item) => ({ ...this.apply(name, [item]), aggregates: true }));
    } catch (error) {
      throw node.span === undefined ? error : placed(error, this.environment.site, node.span);
    }
  }

  private loosened(resolved: Resolved): Resolved {
    const { expression, aggregates } = resolved;
    if (!this.environment.keysMayBeNull || aggregates || expression.nullable || expression.kind === "Literal")
      return resolved;
    return { ...resolved, expression: { ...expression, nullable: true } };
  }

  private resolveNode(node: ParsedExpression): Resolved {
    const { settings } = this.environment.context;
    switch (node.kind) {
      case "Name":
        return this.scope.find(node) ?? this.environment.outer?.find(node) ?? this.bareFunction(node);
      case "Literal":
        return resolveLiteral(node.value, node.type, settings);
      case "DatetimeLiteral":
        return resolveDatetimeLiteral(node, settings);
      case "Parameter":
        return this.resolve(this.argumentFor(node));
      case "Call":
        return this.environment.timeWindows?.get(node) ?? this.call(node);
      case "Over":
        if (!this.scope.isSelectList) throw misplacedWindow();
        return this.withoutAliases("WINDOW", "A window function", () => resolveOver(node, this, this.environment));
      case "Shorthand":
        return {
          ...this.resolve(node.meaning),
          text: () => node.before + this.resolve(node.subject).text() + node.after,
        };
      case "Tuple":
        return this.struct(node.items, "named_struct");
      case "Subquery":
        return resolveSubquery(node, this, new OuterScope(this.scope, settings, this.depth), this.environment);
      case "Case": {
        const args = [...node.branches.flat(), ...(node.otherwise === undefined ? [] : [node.otherwise])];
        return this.apply(
          "when",
          args.map((arg) => this.resolve(arg)),
        );
      }
      case "Cast":
        return this.cast(node);
      case "Extract":
        return extract(this.resolve(node.child), this.resolve(node.key), settings);
      case "UpdateField":
        return updateField(this.resolve(node.child), node.path, node.replacement && this.resolve(node.replacement));
      case "Alias": {
        const child = this.resolve(node.child);
        return { ...renamed(child, node.name), text: () => `${child.text()} AS ${node.name}` };
      }
      case "MultiAlias":
        this.resolve(node.child);
        throw new FiresteelError(
          "MULTI_ALIAS_WITHOUT_GENERATOR",
          "Only a generator such as explode takes a list of names. Give one name.",
        );
      case "Star":
        throw new FiresteelError(
          "INVALID_USAGE_OF_STAR_OR_REGEX",
          "A * belongs in a select list, or among a function's arguments.",
        );
      case "Lambda":
        throw new FiresteelError(
          "INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION",
          "A lambda can only be an argument of a function such as transform or filter.",
        );
      case "NamedArgument":
        throw new FiresteelError("NAMED_PARAMETERS_NOT_SUPPORTED", `Give \`${node.name}\` by position, with no name.`);
      case "Ordinal":
        throw internalError("An ordinal is not a whole key.");
    }
  }

  private bareFunction(node: ParsedName): Resolved {
    const name = node.parts.join(".").toLowerCase();
    if (name === "grouping__id") return { ...this.apply("grouping_id", []), name: node.parts[0], aggregates: true };
    if (BARE_FUNCTIONS.has(name)) return this.apply(name.endsWith("user") ? "current_user" : name, []);
    const variable = resolveVariable(node, this.environment);
    if (variable === undefined) throw unresolved(node, this.scope.columns);
    return variable;
  }

  private argumentFor({ key }: ParsedParameter): ParsedExpression {
    const argument = this.environment.statement?.parameters.get(key);
    if (argument !== undefined) return argument;
    const [which, example] =
      typeof key === "string" ? [`:${key}`, `{ ${key}: value }`] : [`number ${key + 1}`, "[values]"];
    throw new FiresteelError("UNBOUND_SQL_PARAMETER", `Parameter ${which} has no value. Call sql(text, ${example}).`);
  }

  /** A cast of a column has the column's name. One to an array, a map or a struct does not show in any name. */
  private cast(node: ParsedCast): Resolved {
    const child = this.resolve(node.child);
    return {
      expression: resolveCast(
        child.expression,
        node.type,
        node.isTry ? "try" : sessionMode(this.environment.context.settings),
      ),
      text: isNested(node.type)
        ? child.text
        : () => `${node.isTry ? "TRY_CAST" : "CAST"}(${child.text()} AS ${typeSql(node.type)})`,
      name: child.column !== undefined || node.child.kind === "Alias" ? child.name : undefined,
      isCast: true,
      aggregates: child.aggregates,
    };
  }

  private call(node: ParsedCall): Resolved {
    const name = node.name.toLowerCase();
    const { statement, context } = this.environment;
    const udf = node.udf ?? (statement?.udfOf === undefined ? context.functions.get(name) : statement.udfOf(name));
    if (udf !== undefined) return this.udfCall(udf, node);
    if (name === "struct") return this.struct(node.args, name);
    if ((name === "and" || name === "or") && node.args.length === 2) return this.chain(node);
    if (isAggregateFunction(name)) return this.aggregate(node);
    if (isGenerator(name)) throw misplacedGenerator(this.scope.isSelectList === true);
    if (isWindowFunction(name)) {
      const detail = `${this.plainCall(node).text()} needs a window. Add OVER (ORDER BY ...), or call .over().`;
      throw new FiresteelError("WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE", detail);
    }
    const takesStars = /^\w/.test(name);
    const args = node.args.flatMap((arg) => (takesStars ? this.argument(arg) : this.resolve(arg)));
    const padded = paddedForComparison(name, args, this.environment.context.settings);
    return this.apply(name, padded, node.distinct, node.filter && this.resolve(node.filter), this.orderOf(node), node);
  }

  private udfCall(udf: Udf, { args, distinct, filter, order }: ParsedCall): Resolved {
    if (distinct || filter || order) {
      const detail = `\`${udf.name}\` is not an aggregate, so it takes no DISTINCT, FILTER or WITHIN GROUP.`;
      throw new FiresteelError("INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX", detail);
    }
    return resolveUdfCall(
      udf,
      args.flatMap((arg) => this.expand(arg)),
      this.environment.context.linker,
    );
  }

  private argument(node: ParsedExpression): CallArgument[] {
    if (node.kind === "NamedArgument") return [{ ...this.resolve(node.child), parameter: node.name }];
    if (node.kind !== "Lambda") return this.expand(node);
    const body = (scope: Scope): Resolved =>
      new ExpressionResolver(scope, this.environment, this.depth).resolve(node.body);
    return [new LambdaArgument(node, this.scope, this.environment.context.settings, body)];
  }

  private orderOf({ order }: ParsedCall): (WrittenKey & Resolved)[] | undefined {
    return order?.map((key) => ({ ...key, ...this.resolve(key.expression) }));
  }

  private apply(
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
      this.environment.context.settings,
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
    const terms = [first, ...nodes.reverse()].map((term) => this.resolve(term));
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
    if (!call.aggregates) return this.environment.outer?.adopt(call) ?? { ...call, aggregates: true };
    throw nestedAggregate();
  }

  private withoutAliases(place: string, what: string, resolve: () => Resolved): Resolved {
    const before = this.scope.aliasUses?.count;
    const resolved = resolve();
    if (this.scope.aliasUses?.count === before) return resolved;
    throw misplacedAlias(place, what);
  }

  /** A call of an aggregate, a window function or a generator, with no regard to where it stands. */
  plainCall(node: ParsedCall): Resolved {
    const name = node.name.toLowerCase();
    const { insideAggregates } = this.scope;
    const inside = insideAggregates ? new ExpressionResolver(insideAggregates, this.environment, this.depth) : this;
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
    const filter = node.filter && inside.resolve(node.filter);
    if (filter !== undefined) checkAggregateFilter(filter);
    return this.apply(name, args, node.distinct, filter, inside.orderOf(node));
  }

  /** A field is named after its column or alias, or else after its position. */
  private struct(nodes: readonly ParsedExpression[], spelling: "struct" | "named_struct"): Resolved {
    const fields = nodes.flatMap((node) =>
      this.expand(node).map((field) => ({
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

/** An opaque function is volatile, but is taken to give the same result each time. */
const isRandom = containing((e) => e.kind === "Call" && !e.deterministic);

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
