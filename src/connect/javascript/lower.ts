import {
  containsKind,
  type DataType,
  isFloating,
  MAX_PRECISION,
  type StructType,
  sameType,
} from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import type { OperationData } from "../../functions/javascript/operation.js";
import { isJsCall } from "../../lambda/translate/calls.js";
import { and, branchesOf, caseWhen, FALSE, ifElse, literal as literalNode, TRUE } from "../../plan/build-expression.js";
import type { Call, Compare, Expression, Lambda } from "../../plan/expression.js";
import { referencesOf } from "../../plan/expression-properties.js";
import { reference } from "../plans/attributes.js";
import { balanced, call, callOn, cast, fieldOf, literal, struct, text } from "../plans/terms.js";
import type { Term } from "../protocol/messages.js";
import { withStandIns } from "./code-units.js";
import { labelOf, NOT_EXACT, Obstacle } from "./obstacle.js";
import { cutsPairs, halvesTest, hasWideIntegers, knownValue, mayThrow, withWideIntegers } from "./operands.js";
import type { Operand, Site } from "./operation.js";
import { OPERATIONS, PASSES_NULL } from "./operations.js";
import { repeatedParts } from "./repeats.js";
import { countNodes, shared, sharedAll } from "./sharing.js";
import { checked } from "./storing.js";
import { sql } from "./template.js";

export interface LowerOptions {
  /** What some attributes stand for, by their ids. */
  readonly variables?: ReadonlyMap<number, Term>;
  /**
   * Whether to make what can throw look nondeterministic. Spark then moves it below no join or filter, where it would
   * meet rows that the lambda never sees. Only a projection or a filter may hold such a term.
   */
  readonly pinsThrows?: boolean;
  /** Whether an operation that Spark computes exactly for nearly all values is an obstacle too. */
  readonly isCautious?: boolean;
}

/** Spark takes seconds to analyze an expression of this many nodes. */
const MAX_NODES = 20_000;

/** A resolved expression as one of Spark's with the same value, or an `Obstacle`. */
export function lower(root: Expression, options: LowerOptions = {}): Term {
  const term = new Lowering(root, options).block(root);
  if (countNodes(term, MAX_NODES, (each) => each.literal === undefined) === MAX_NODES)
    throw new Obstacle(root, "it is too large an expression for Spark");
  return hasWideIntegers(root) && containsKind(root.type, "bigint") ? cast(term, root.type) : term;
}

/** Tests that must all hold. Spark may push each down by itself, so one that can throw is pinned or repeats its guards. */
export function lowerCondition(tests: readonly Expression[], options: LowerOptions): Term {
  const guarded = tests.map((test, i) =>
    i > 0 && !options.pinsThrows && mayThrow(test) ? ifElse(and(tests.slice(0, i)), test, FALSE) : test,
  );
  return tests.length === 0
    ? sql`TRUE`
    : balanced(
        "and",
        guarded.map((test) => lower(test, options)),
      );
}

class Lowering {
  private readonly named = new Map<Expression, Term>();
  private readonly parameters = new Map<number, Term>();
  private readonly mayHoldHalves: (node: Expression) => boolean;

  constructor(
    private readonly root: Expression,
    private readonly options: LowerOptions,
  ) {
    const isColumn = (id: number): boolean => referencesOf(root).has(id);
    this.mayHoldHalves = halvesTest((id) => cutsPairs(root) && !isColumn(id));
  }

  /** An expression that may not be computed at all, with what it repeats computed once. */
  block(root: Expression): Term {
    const repeated = repeatedParts(root, (part) => this.named.has(part));
    const from = (i: number): Term =>
      i === repeated.length
        ? this.term(root)
        : shared(this.term(repeated[i]), (value) => {
            this.named.set(repeated[i], value);
            const result = from(i + 1);
            this.named.delete(repeated[i]);
            return result;
          });
    return from(0);
  }

  private term(node: Expression): Term {
    const known = this.named.get(node);
    if (known !== undefined) return known;
    const { args, type } = node;
    const all = (): Term[] => args.map((arg) => this.term(arg));
    const inTurn = (): Term[] => args.map((arg, i) => (i === 0 ? this.term(arg) : this.block(arg)));
    if (containsKind(type, "object") && node.kind !== "Invoke" && node.kind !== "Call" && args.length === 0)
      throw new Obstacle(node, "it works on objects that have no schema");
    switch (node.kind) {
      case "Literal":
        return this.literal(node, node.value, type);
      case "Attribute":
        return this.parameters.get(node.id) ?? this.options.variables?.get(node.id) ?? reference(node);
      case "And":
      case "Or": {
        // Spark computes what the sides of an AND share before it tests the first.
        if (node.nullable || !args.slice(1).some(mayThrow)) return balanced(node.kind.toLowerCase(), inTurn());
        const [first, rest] = [args[0], args.length === 2 ? args[1] : { ...node, args: args.slice(1) }];
        return this.term(node.kind === "And" ? ifElse(first, rest, FALSE) : ifElse(first, TRUE, rest));
      }
      case "Not":
        return call("not", ...all());
      case "IsNull":
        return call("isnull", ...all());
      case "Coalesce":
        return callOn("coalesce", inTurn());
      case "MakeStruct":
        return struct(
          (type as StructType).fields.map(({ name }) => name),
          all(),
        );
      case "GetField":
        return fieldOf(this.term(args[0]), (args[0].type as StructType).fields[node.index].name);
      case "Case": {
        const { branches, otherwise } = branchesOf(node);
        const first = [this.term(branches[0][0]), this.block(branches[0][1])];
        const rest = this.block(caseWhen(branches.slice(1), otherwise));
        const more = rest.unresolved_function?.function_name === "when" && rest.unresolved_function.arguments;
        return callOn("when", [...first, ...(more || [rest])]);
      }
      case "Compare":
        return this.comparison(node);
      case "In": {
        // In a long list Spark tells -0 from 0.
        const value = isFloating(args[0].type) ? sql`${this.term(args[0])} + 0F` : this.term(args[0]);
        return callOn("in", [value, ...node.values.map((each) => this.literal(node, each, args[0].type))]);
      }
      case "Cast":
        return cast(this.term(args[0]), this.held(type), node.mode === "try");
      case "Check":
        return checked(this.term(args[0]), node);
      case "Call":
        return this.call(node);
      default:
        throw new Obstacle(node, "it is not translated");
    }
  }

  private held(type: DataType): DataType {
    return hasWideIntegers(this.root) ? withWideIntegers(type) : type;
  }

  private literal(node: Expression, value: Datum, type: DataType): Term {
    if (typeof value === "bigint" && (value < 0n ? -value : value) >= 10n ** BigInt(MAX_PRECISION))
      throw new Obstacle(node, `it has a number of more than ${MAX_PRECISION} digits`);
    return literal(value, type, withStandIns);
  }

  /** Spark's strings can be keys with the halves that they hold, so they are not escaped. */
  private comparison({ operator, args }: Compare): Term {
    const isEscaped = args.some((arg) => isJsCall(arg, "escaped"));
    const unescaped = (arg: Expression): Expression =>
      arg.kind === "Literal" ? literalNode(JSON.parse(arg.value as string), arg.type) : arg.args[0];
    const [a, b] = args.map((arg) => this.term(isEscaped ? unescaped(arg) : arg));
    return operator === "!=" ? call("not", call("=", a, b)) : call(operator, a, b);
  }

  private call(node: Call): Term {
    const { name, args, type } = node;
    if (name === "js.let") {
      const last = args[args.length - 1];
      return sameType(last.type, type) ? this.term(last) : cast(this.term(last), type);
    }
    const site = this.siteOf(node);
    const operation = OPERATIONS.get(name) ?? site.refuse();
    const { passing = [] } = (node.data ?? {}) as OperationData;
    const terms = args.map((arg) => (arg.kind === "Lambda" ? sql`NULL` : this.term(arg)));
    return sharedAll(terms, (...values) => {
      const operands = args.map(
        (arg, i): Operand => ({
          term: values[i],
          type: arg.type,
          node: arg,
          known: knownValue(arg, passing[i]),
          halves: this.mayHoldHalves(arg),
          apply: (...given) => this.applied(arg as Lambda, given),
        }),
      );
      const result = operation(operands, site);
      const nullable =
        node.propagatesNull && !PASSES_NULL.has(name)
          ? values.filter((_, i) => args[i].nullable && args[i].kind !== "Lambda")
          : [];
      return nullable.length === 0
        ? result
        : sql`CASE WHEN ${balanced(
            "and",
            nullable.map((value) => call("isnotnull", value)),
          )} THEN ${result} END`;
    });
  }

  private applied({ parameters, args }: Lambda, values: readonly Term[]): Term {
    for (const [i, { id }] of parameters.entries()) this.parameters.set(id, values[i]);
    return this.block(args[0]);
  }

  private siteOf(node: Call): Site {
    const { pinsThrows, isCautious } = this.options;
    const label = labelOf(node);
    const raises = (code: string, detail: Term | string, isPinned = pinsThrows): Term =>
      sql`raise_error(concat(${`[${code}] `}, ${detail}, ${isPinned ? sql`left(spark_partition_id(), 0)` : text("")}))`;
    const refuse = (what?: string): never => {
      throw new Obstacle(
        node,
        node.name === "js.inlined" ? "it is not translated" : `Spark has no exact ${label}${what ? ` ${what}` : ""}`,
      );
    };
    return {
      node,
      type: this.held(node.type),
      raises,
      refuse,
      throws: (exception) =>
        raises(
          "FAILED_EXECUTE_UDF",
          `The function at ${(node.data as OperationData | undefined)?.place} threw ${exception}`,
          pinsThrows && node.failure === "strict",
        ),
      inexact: (what) =>
        isCautious ? refuse(`for ${what}`) : raises(NOT_EXACT, `Spark has no exact ${label} for ${what}.`, false),
    };
  }
}
