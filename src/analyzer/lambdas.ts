import { FiresteelError, internalError } from "../core/errors.js";
import type { Settings } from "../core/settings.js";
import type { UnboundLambda } from "../functions/coerce-arguments.js";
import { LAMBDA_VARIABLE, lambdaText } from "../functions/display.js";
import { lambda, newAttribute } from "../plan/build-expression.js";
import type { Attribute, Lambda } from "../plan/expression.js";
import type { ParsedLambda, ParsedName } from "../plan/parsed-expression.js";
import { extractFields } from "./extract.js";
import { quoted, sameName } from "./lookup.js";
import type { Resolved, Scope } from "./resolved.js";

/** A lambda among a call's arguments. Its body is resolved when the function says what its parameters are. */
export class LambdaArgument implements UnboundLambda {
  readonly kind = "UnboundLambda";
  readonly arity: number;
  private bound?: Resolved;

  constructor(
    private readonly node: ParsedLambda,
    private readonly outer: Scope,
    private readonly settings: Settings,
    private readonly resolveBody: (scope: Scope) => Resolved,
  ) {
    this.arity = node.parameters.length;
  }

  bind: UnboundLambda["bind"] = (fields) => {
    const names = this.node.parameters;
    const repeated = names.find((name, i) => names.findIndex((other) => sameName(name, other)) < i);
    if (repeated !== undefined) {
      const detail = `The lambda has two parameters named ${quoted([repeated])}. Rename one.`;
      throw new FiresteelError("INVALID_LAMBDA_FUNCTION_CALL.DUPLICATE_ARG_NAMES", detail);
    }
    const parameters = fields.map((field, i) => newAttribute({ ...field, name: names[i] }));
    const body = this.resolveBody(lambdaScope(parameters, this.outer, this.settings));
    const expression = lambda(parameters, body.expression) as Lambda;
    this.bound = { expression, text: () => lambdaText(body.text(), this.arity), aggregates: body.aggregates };
    return expression;
  };

  /** Only once it has been bound. */
  get resolved(): Resolved {
    if (this.bound === undefined) throw internalError("A lambda was never bound.");
    return this.bound;
  }
}

/** A lambda's parameters hide the columns that have their names. */
function lambdaScope(parameters: readonly Attribute[], outer: Scope, settings: Settings): Scope {
  const parameterFor = ({ parts, origin }: ParsedName): Attribute | undefined =>
    origin === undefined ? parameters.find(({ name }) => sameName(name, parts[0])) : undefined;
  const rows = outer.insideAggregates ?? outer;
  return {
    ...outer,
    find(name) {
      const expression = parameterFor(name);
      if (expression === undefined) return outer.find(name);
      const variable = { expression, text: () => LAMBDA_VARIABLE, name: expression.name };
      return extractFields(variable, name.parts.slice(1), settings);
    },
    insideAggregates: {
      ...rows,
      find(name) {
        if (parameterFor(name) === undefined) return rows.find(name);
        const detail = `An aggregate function cannot read the lambda's parameter ${quoted([name.parts[0]])}. Use aggregate() on the array.`;
        throw new FiresteelError("INVALID_LAMBDA_FUNCTION_CALL", detail);
      },
    },
  };
}
