import type { DataType } from "../core/data-types.js";
import { representationOf } from "../core/datum.js";
import { internalError } from "../core/errors.js";
import type { Settings } from "../core/settings.js";
import type { Attribute, Expression } from "../plan/expression.js";
import { ExpressionIds } from "../plan/expression-ids.js";
import { emitExpression } from "./emit-expression.js";
import type { Library } from "./library.js";
import { Partition } from "./partition.js";
import { SourceWriter } from "./source-writer.js";
import { anyNull, INT32_MAGNITUDE, nullValue, placeholderOf, present, type Value } from "./value.js";

/** Variables for a value that is assigned in branches. */
export interface Result {
  /** Writes the assignment. */
  set(value: Value): void;
  /** Call this after the last `set`. The value is NULL where no `set` ran, unless `isAlwaysSet`. */
  value(isAlwaysSet: boolean): Value;
}

/** Turns expressions into statements. An expression that is already in scope is not computed again. */
export class Code extends SourceWriter {
  private readonly ids = new ExpressionIds();
  private readonly columns = new Map<number, () => Value>();
  private readonly scopes: Map<number | string, Value>[] = [new Map()];

  constructor(
    readonly library: Library,
    readonly settings: Settings,
    readonly partition: Partition = new Partition(0),
  ) {
    super();
  }

  /** Says how to get a column, or a lambda's parameter. `load` is called where the value is first needed. */
  define(attribute: Attribute, load: () => Value): void {
    this.columns.set(attribute.id, load);
  }

  /** Writes the statements that compute `expression`. */
  evaluate(expression: Expression): Value {
    return this.remembered(this.ids.of(expression), () => {
      if (expression.kind !== "Attribute") return emitExpression(this, expression);
      const load = this.columns.get(expression.id);
      if (load === undefined) throw internalError(`No input has the column ${expression.name}#${expression.id}.`);
      return load();
    });
  }

  /** The name of a variable with the value's datum. Call it where the value is not NULL. */
  hold({ datum }: Value): string {
    return /^\w+$/.test(datum) ? datum : this.remembered(datum, () => present(this.constant("v", datum))).datum;
  }

  override block<T>(header: string, write: () => T): T {
    this.scopes.push(new Map());
    const result = super.block(header, write);
    this.scopes.pop();
    return result;
  }

  /** Writes what `write` writes, to run only if none of the values is NULL. */
  unlessNull(values: readonly Value[], write: () => void): void {
    const test = anyNull(values);
    if (test === "false") write();
    else if (test !== "true") this.block(`if (!(${test}))`, write);
  }

  /** NULL if any of `args` is, and otherwise what `compute` gives: a value, or the source of a datum. */
  propagateNull(type: DataType, args: readonly Value[], compute: () => Value | string): Value {
    const computed = (): Value => {
      const value = compute();
      return typeof value === "string" ? present(this.constant("v", value), magnitudeOf(type)) : value;
    };
    const test = anyNull(args);
    if (test === "false") return computed();
    if (test === "true") return nullValue(type);
    const result = this.result(type);
    this.block(`if (!(${test}))`, () => result.set(computed()));
    return result.value(false);
  }

  /** The value of `source`, which gives a datum or `null`. It runs once, here. */
  fromDatum(type: DataType, source: string, nullable: boolean): Value {
    const datum = this.constant("v", source);
    const isNull = nullable ? this.constant("isNull", `${datum} === null`) : "false";
    return { isNull, datum, magnitude: magnitudeOf(type) };
  }

  result(type: DataType): Result {
    const isNull = this.variable("isNull", "true");
    const datum = this.variable("v", placeholderOf(type));
    let magnitude = 0;
    let mayBeNull = false;
    return {
      set: (value) => {
        mayBeNull ||= value.isNull !== "false";
        if (value.isNull === "true") return;
        magnitude = Math.max(magnitude, value.magnitude ?? magnitudeOf(type) ?? Number.POSITIVE_INFINITY);
        const assignment = `{ ${isNull} = false; ${datum} = ${value.datum}; }`;
        this.line(value.isNull === "false" ? assignment.slice(2, -2) : `if (!${value.isNull}) ${assignment}`);
      },
      value: (isAlwaysSet) => ({
        isNull: isAlwaysSet && !mayBeNull ? "false" : isNull,
        datum,
        magnitude: Number.isFinite(magnitude) ? magnitude : undefined,
      }),
    };
  }

  private remembered(key: number | string, compute: () => Value): Value {
    const known = this.scopes.findLast((scope) => scope.has(key))?.get(key);
    if (known !== undefined) return known;
    const value = compute();
    this.scopes[this.scopes.length - 1].set(key, value);
    return value;
  }
}

function magnitudeOf(type: DataType): number | undefined {
  if (type.kind === "decimal" && type.precision <= 15) return 10 ** type.precision;
  return representationOf(type) === "int32" ? INT32_MAGNITUDE : undefined;
}
