import { isNested, isNumeric, typeSql } from "../core/data-types.js";
import { FiresteelError, internalError } from "../core/errors.js";
import { resolveCast } from "../functions/cast/resolve-cast.js";
import { sessionMode } from "../functions/coercion.js";
import type { ParsedCast, ParsedExpression, ParsedName, ParsedParameter } from "../plan/parsed-expression.js";
import { CallResolver } from "./calls.js";
import { type Environment, placed } from "./environment.js";
import { extract } from "./extract.js";
import { updateField } from "./frames/update-fields.js";
import { checkExpressionDepth } from "./limits.js";
import { resolveDatetimeLiteral, resolveLiteral } from "./literals.js";
import { unresolved } from "./lookup.js";
import { requireEncoded } from "./relation.js";
import { type Resolved, renamed, type Scope } from "./resolved.js";
import { expandStar } from "./stars.js";
import { OuterScope } from "./subqueries/outer-scope.js";
import { resolveSubquery } from "./subqueries/resolve-subquery.js";
import { resolveVariable } from "./variables.js";
import { misplacedWindow, resolveOver } from "./windows.js";

/** Functions that may be written with no parentheses, unless a column has that name. */
const BARE_FUNCTIONS = new Set(["current_date", "current_timestamp", "current_user", "session_user", "user"]);

/** Resolves the expressions of one clause. A node that is shared is resolved once. */
export class ExpressionResolver {
  readonly calls: CallResolver = new CallResolver(this);
  private readonly known = new Map<ParsedExpression, Resolved>();

  constructor(
    readonly scope: Scope,
    readonly environment: Environment,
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

  /** A resolver for a part of this clause in which names mean something else. */
  within(scope: Scope): ExpressionResolver {
    return new ExpressionResolver(scope, this.environment, this.depth);
  }

  /** Like `resolve`, where a star may stand for several expressions. */
  expand(node: ParsedExpression): Resolved[] {
    if (node.kind !== "Star") return [this.resolve(node)];
    try {
      const items = this.environment.outer?.expand(node, this.scope) ?? expandStar(node, this.scope);
      const { ofEachNumber: name } = node;
      if (name === undefined) return items.map((item) => this.loosened(item));
      const numbers = items.filter(({ expression }) => isNumeric(expression.type));
      return numbers.map((item) => ({ ...this.calls.apply(name, [item]), aggregates: true }));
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
        return this.environment.timeWindows?.get(node) ?? this.calls.call(node);
      case "Over":
        if (!this.scope.isSelectList) throw misplacedWindow();
        return this.calls.withoutAliases("WINDOW", "A window function", () =>
          resolveOver(node, this, this.environment),
        );
      case "Shorthand":
        return {
          ...this.resolve(node.meaning),
          text: () => node.before + this.resolve(node.subject).text() + node.after,
        };
      case "Tuple":
        return this.calls.struct(node.items, "named_struct");
      case "Subquery":
        return resolveSubquery(node, this, new OuterScope(this.scope, settings, this.depth), this.environment);
      case "Case": {
        const args = [...node.branches.flat(), ...(node.otherwise === undefined ? [] : [node.otherwise])];
        return this.calls.apply(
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
    // A row with no schema may have a field of this name.
    for (const { attribute } of this.scope.columns) if (attribute.name === "value") requireEncoded(attribute);
    if (name === "grouping__id")
      return { ...this.calls.apply("grouping_id", []), name: node.parts[0], aggregates: true };
    if (BARE_FUNCTIONS.has(name)) return this.calls.apply(name.endsWith("user") ? "current_user" : name, []);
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
}
