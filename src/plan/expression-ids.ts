import { typeName } from "../core/data-types.js";
import { type Datum, datumKey } from "../core/datum.js";
import type { Expression, Lambda } from "./expression.js";
import { memoized, substituting } from "./expression-tree.js";

/** Numbers expressions so that two get the same number exactly when they are bound to have the same value. */
export class ExpressionIds {
  private readonly byNode = new Map<Expression, number>();
  private readonly byContent = new Map<unknown, number>();

  of(expression: Expression): number {
    let id = this.byNode.get(expression);
    if (id === undefined) {
      const args = (expression.kind === "Lambda" ? [anonymousBody(expression)] : expression.args).map((arg) =>
        this.of(arg),
      );
      id = this.number(`${expression.kind} ${this.ownContent(expression)} (${args.join()})`);
      this.byNode.set(expression, id);
    }
    return id;
  }

  same(a: Expression, b: Expression): boolean {
    return a === b || (a.kind === b.kind && this.of(a) === this.of(b));
  }

  private number(content: unknown): number {
    if (!this.byContent.has(content)) this.byContent.set(content, this.byContent.size);
    return this.byContent.get(content) as number;
  }

  private ownContent(e: Expression): string | number {
    switch (e.kind) {
      case "Attribute":
      case "OuterReference":
        return e.id;
      case "Subquery":
        return `${e.form} ${this.number(e.deterministic ? e.identity : e)}`;
      case "Literal":
        return `${typeName(e.type)} ${e.type.kind === "object" ? this.number(e) : exactKey(e.value)}`;
      case "Compare":
        return e.operator;
      case "In":
        return datumKey(e.values);
      case "Cast":
        return `${e.mode} ${typeName(e.type)}`;
      case "MakeStruct":
        return typeName(e.type);
      case "GetField":
        return e.index;
      case "Check":
        return e.test;
      case "Call":
        return e.deterministic ? `${e.name} ${typeName(e.type)} ${this.number(e.data)}` : this.number(e);
      case "AggregateCall":
        return `${e.name} ${typeName(e.type)} ${e.distinct} ${e.filtered} ${this.number(e.data)}`;
      case "WindowCall": {
        const window = JSON.stringify([
          e.partitionKeyCount,
          e.directions,
          e.start,
          e.end,
          e.finish && this.of(e.finish),
        ]);
        return `${this.ownContent({ ...e, kind: "AggregateCall" })} ${window}`;
      }
      case "Generated":
        return `${e.part} ${this.number(e.generator)}`;
      case "Invoke":
        return this.number(e);
      case "Lambda":
      case "And":
      case "Or":
      case "Not":
      case "IsNull":
      case "Coalesce":
      case "Case":
        return "";
    }
  }
}

const lambdaParameters: (expression: Expression) => number = memoized(
  (e) =>
    e.args.reduce((most, arg) => Math.max(most, lambdaParameters(arg)), 0) +
    (e.kind === "Lambda" ? e.parameters.length : 0),
);

/** The body with its parameters numbered by place, so that `x -> x + 1` and `y -> y + 1` are the same. */
function anonymousBody({ parameters, args: [body] }: Lambda): Expression {
  const taken = lambdaParameters(body);
  return substituting(new Map(parameters.map((parameter, i) => [parameter.id, { ...parameter, id: -1 - taken - i }])))(
    body,
  );
}

/** Unlike `datumKey`, this tells -0 from 0. */
function exactKey(datum: Datum): string {
  if (Array.isArray(datum)) return `[${datum.map(exactKey).join()}]`;
  return Object.is(datum, -0) ? "-0" : datumKey(datum);
}
