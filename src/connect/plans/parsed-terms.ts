import { notImplemented } from "../../core/errors.js";
import type { ParsedCall, ParsedExpression, ParsedSortKey } from "../../plan/parsed-expression.js";
import type { ParsedPlan } from "../../plan/parsed-plan.js";
import type { ParsedBound, ParsedOver } from "../../plan/parsed-window.js";
import type { Message, Term } from "../protocol/messages.js";
import { typeMessage } from "../protocol/types.js";
import {
  alias,
  balanced,
  call,
  callOn,
  identifier,
  lambdaOver,
  literal,
  newVariable,
  sortOrder,
  text,
} from "./terms.js";

/** What the parts of an expression that point outside it mean. */
export interface TermScope {
  /** The id of the relation that stands for a plan. */
  planId?(plan: ParsedPlan): number | undefined;
  /** A term to use for the node, in place of its own. */
  given?(node: ParsedExpression): Term | undefined;
  /** Whether a node that was written as SQL can go as that text, which Spark then parses itself. */
  keepsText?(node: ParsedExpression): boolean;
  readonly variables?: ReadonlyMap<string, Term>;
}

const UNARY: ReadonlyMap<string, string> = new Map([
  ["-", "negative"],
  ["+", "positive"],
]);

/** An expression as it was written, for Spark to resolve. */
export function termOf(node: ParsedExpression, outer: TermScope = {}): Term {
  const { span } = node;
  if (span !== undefined && outer.keepsText?.(node))
    return { expression_string: { expression: span.text.slice(span.start, span.end) } };
  // The span of a part of some syntax may be that of the whole.
  const scope = span === undefined ? outer : { ...outer, keepsText: undefined };
  const given = scope.given?.(node);
  if (given !== undefined) return given;
  const of = (child: ParsedExpression): Term => termOf(child, scope);
  const idOf = (origin: ParsedPlan | undefined): number | undefined => origin && scope.planId?.(origin);
  switch (node.kind) {
    case "Name": {
      const variable = scope.variables?.get(node.parts[0].toLowerCase());
      if (variable === undefined)
        return { unresolved_attribute: { unparsed_identifier: identifier(node.parts), plan_id: idOf(node.origin) } };
      return node.parts
        .slice(1)
        .reduce((child, name) => ({ unresolved_extract_value: { child, extraction: text(name) } }), variable);
    }
    case "Star":
      if (node.except !== undefined) break;
      if (node.pattern !== undefined) return { unresolved_regex: { col_name: `\`${node.pattern}\`` } };
      if (node.qualifier.length === 0) return { unresolved_star: { plan_id: idOf(node.origin) } };
      return { unresolved_star: { unparsed_target: `${identifier(node.qualifier)}.*` } };
    case "Literal":
      return literal(node.value, node.type);
    case "DatetimeLiteral":
      return call(`to_${node.keyword.toLowerCase()}`, text(node.text));
    case "Call":
      if (node.filter !== undefined || node.order !== undefined) break;
      if (node.name === "and" || node.name === "or") return balanced(node.name, operandsOf(node).map(of));
      return callOn((node.args.length === 1 && UNARY.get(node.name)) || node.name, node.args.map(of), node.distinct);
    case "Over":
      return overTerm(node, scope);
    case "Alias":
      return alias(of(node.child), node.name);
    case "MultiAlias":
      return alias(of(node.child), ...node.names);
    case "Lambda": {
      const parameters = node.parameters.map((name) => [name.toLowerCase(), newVariable()] as const);
      const body = termOf(node.body, { ...scope, variables: new Map([...(scope.variables ?? []), ...parameters]) });
      return lambdaOver([...new Map(parameters).values()], body);
    }
    case "NamedArgument":
      return { named_argument_expression: { key: node.name, value: of(node.child) } };
    case "Shorthand":
      return of(node.meaning);
    case "Tuple":
      return callOn("struct", node.items.map(of));
    case "Subquery":
      if (node.form === "in" || span !== undefined) break;
      return { subquery_expression: { plan_id: idOf(node.query), subquery_type: node.form } };
    case "Case":
      return callOn("when", [...node.branches.flat(), ...(node.otherwise ? [node.otherwise] : [])].map(of));
    case "Cast":
      return {
        cast: { expr: of(node.child), type: typeMessage(node.type), eval_mode: node.isTry ? "try" : undefined },
      };
    case "Extract":
      return { unresolved_extract_value: { child: of(node.child), extraction: of(node.key) } };
    case "UpdateField": {
      const value_expression = node.replacement && of(node.replacement);
      return {
        update_fields: { struct_expression: of(node.child), field_name: identifier(node.path), value_expression },
      };
    }
    case "Ordinal":
    case "Parameter":
  }
  const what = span === undefined ? "this expression" : `\`${span.text.slice(span.start, span.end)}\``;
  throw notImplemented(`${what} beside a UDF on Spark`, "Call the UDF in a step of its own.");
}

/** The terms of `a OR b OR c`, found in a loop, since programs write these thousands of terms long. */
function operandsOf(node: ParsedCall): ParsedExpression[] {
  const later: ParsedExpression[] = [];
  let first: ParsedExpression = node;
  for (; first.kind === "Call" && first.name === node.name && first.span === node.span; first = first.args[0])
    later.push(...first.args.slice(1).reverse());
  return [first, ...later.reverse()];
}

export function orderOf(keys: readonly ParsedSortKey[], scope: TermScope): Message<"SortOrder">[] {
  return keys.map((key) => sortOrder(termOf(key.expression, scope), key));
}

function overTerm({ child, window }: ParsedOver, scope: TermScope): Term {
  if (typeof window === "string") throw notImplemented("a named window in an expression");
  const boundary = (bound: ParsedBound): Message<"Boundary"> => {
    if (typeof bound === "string") return bound === "CURRENT ROW" ? { current_row: true } : { unbounded: true };
    const offset = termOf(bound.offset, scope);
    return { value: bound.precedes ? call("negative", offset) : offset };
  };
  const { partitionKeys, order, frame } = window;
  return {
    window: {
      window_function: termOf(child, scope),
      partition_spec: partitionKeys.map((key) => termOf(key, scope)),
      order_spec: orderOf(order, scope),
      frame_spec: frame && {
        frame_type: frame.unit === "ROWS" ? "row" : "range",
        lower: boundary(frame.start),
        upper: boundary(frame.end),
      },
    },
  };
}
