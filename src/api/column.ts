import { invalidArgument, refusePromise } from "../core/errors.js";
import type { ParsedExpression, ParsedSortKey } from "../plan/parsed-expression.js";
import { printParsed } from "../plan/print-parsed.js";
import { parseColumnName, parseTableName } from "../sql/parse.js";
import { valueFormatter } from "../text/values.js";
import { type LiteralValue, literalOf } from "./literals.js";
import { dataTypeOf, type TypeOrDdl } from "./type-arguments.js";
import type { WindowSpec } from "./window.js";

/** A column, or a value that stands for itself. */
export type Operand = Column | LiteralValue;

/** A column, or the name of one. */
export type ColumnOrName = Column | string;

/** An expression over a DataFrame's columns, with SQL's meaning. Make one with `col`, `lit` or `expr`. */
export class Column {
  /** Tells a Column from other objects in the types. */
  declare readonly "~column": true;

  /** @internal */
  constructor(
    /** @internal */
    readonly expression: ParsedExpression,
    /** @internal */
    readonly order?: Omit<ParsedSortKey, "expression">,
  ) {}

  /** `=`. It is NULL if either side is. */
  equalTo(other: Operand): Column {
    return call("=", this, other);
  }

  /** `!=`. It is NULL if either side is. */
  notEqual(other: Operand): Column {
    return call("not", this.equalTo(other));
  }

  /** `<=>`, for which NULL equals NULL. */
  eqNullSafe(other: Operand): Column {
    return call("<=>", this, other);
  }

  /** `>` */
  gt(other: Operand): Column {
    return call(">", this, other);
  }

  /** `>=` */
  geq(other: Operand): Column {
    return call(">=", this, other);
  }

  /** `<` */
  lt(other: Operand): Column {
    return call("<", this, other);
  }

  /** `<=` */
  leq(other: Operand): Column {
    return call("<=", this, other);
  }

  /** From `lower` to `upper`, both included. */
  between(lower: Operand, upper: Operand): Column {
    return this.geq(lower).and(this.leq(upper));
  }

  /** `IN (...)` */
  isin(...values: Operand[]): Column {
    return this.isInCollection(values);
  }

  /** `IN (...)`, for the items of an array or a Set. */
  isInCollection(values: Iterable<Operand>): Column {
    return new Column({ kind: "Call", name: "in", args: [this, ...values].map(operandOf) });
  }

  /** `IS NULL` */
  isNull(): Column {
    return call("isnull", this);
  }

  /** `IS NOT NULL` */
  isNotNull(): Column {
    return call("isnotnull", this);
  }

  /** Whether the value is NaN. */
  isNaN(): Column {
    return call("isnan", this);
  }

  /** `AND` */
  and(other: Operand): Column {
    return call("and", this, other);
  }

  /** `OR` */
  or(other: Operand): Column {
    return call("or", this, other);
  }

  /** `+` */
  plus(other: Operand): Column {
    return call("+", this, other);
  }

  /** `-` */
  minus(other: Operand): Column {
    return call("-", this, other);
  }

  /** `*` */
  multiply(other: Operand): Column {
    return call("*", this, other);
  }

  /** `/`, which gives a DOUBLE for integers. */
  divide(other: Operand): Column {
    return call("/", this, other);
  }

  /** `%` */
  mod(other: Operand): Column {
    return call("%", this, other);
  }

  /** `&` */
  bitwiseAND(other: Operand): Column {
    return call("&", this, other);
  }

  /** `|` */
  bitwiseOR(other: Operand): Column {
    return call("|", this, other);
  }

  /** `^` */
  bitwiseXOR(other: Operand): Column {
    return call("^", this, other);
  }

  /** `LIKE`, where `%` is any text and `_` any character. */
  like(pattern: string): Column {
    return call("like", this, pattern);
  }

  /** `LIKE`, ignoring case. */
  ilike(pattern: string): Column {
    return call("ilike", this, pattern);
  }

  /** Whether a Java regular expression matches somewhere in the value. */
  rlike(pattern: string): Column {
    return call("rlike", this, pattern);
  }

  /** Whether the string starts with `prefix`. */
  startsWith(prefix: Operand): Column {
    return call("startswith", this, prefix);
  }

  /** Whether the string ends with `suffix`. */
  endsWith(suffix: Operand): Column {
    return call("endswith", this, suffix);
  }

  /** Whether the string has `part` in it. */
  contains(part: Operand): Column {
    return call("contains", this, part);
  }

  /** `length` characters from `position`, counted from 1. */
  substr(position: Operand, length: Operand): Column {
    return call("substr", this, position, length);
  }

  /** A field of a struct. */
  getField(name: string): Column {
    return this.getItem(name);
  }

  /** An array's element, counted from 0, or a map's value. */
  getItem(key: Operand): Column {
    return new Column({ kind: "Extract", child: operandOf(this), key: operandOf(key) });
  }

  /** The struct with a field added or replaced. `a.b` is a field of its field `a`. */
  withField(name: string, value: Column): Column {
    const field = { path: parseTableName(name), replacement: operandOf(value) };
    return new Column({ kind: "UpdateField", child: operandOf(this), ...field });
  }

  /** The struct without these fields. A name that matches none is ignored. */
  dropFields(...names: string[]): Column {
    const paths = names.map((name) => parseTableName(name));
    return new Column(paths.reduce((child, path) => ({ kind: "UpdateField", child, path }), operandOf(this)));
  }

  /** Another branch of the CASE that `when()` began. */
  when(condition: Column, result: Operand): Column {
    const open = this.openCase("when");
    return new Column({ ...open, branches: [...open.branches, [operandOf(condition), operandOf(result)]] });
  }

  /** The ELSE of the CASE that `when()` began. */
  otherwise(result: Operand): Column {
    return new Column({ ...this.openCase("otherwise"), otherwise: operandOf(result) });
  }

  /** Converts to a type such as `"int"` or `"decimal(10, 2)"`. */
  cast(type: TypeOrDdl): Column {
    return new Column({ kind: "Cast", child: operandOf(this), type: dataTypeOf(type), isTry: false });
  }

  /** Like `cast`, but a value that does not convert becomes NULL. */
  try_cast(type: TypeOrDdl): Column {
    return new Column({ kind: "Cast", child: operandOf(this), type: dataTypeOf(type), isTry: true });
  }

  /** This aggregate or window function, for each row over the rows of its window. With none, it sees every row. */
  over(window?: WindowSpec): Column {
    if (window !== undefined && window?.window === undefined) {
      throw invalidArgument("over() takes a WindowSpec, such as Window.partitionBy(...).orderBy(...).");
    }
    return new Column({
      kind: "Over",
      child: operandOf(this),
      window: window?.window ?? { partitionKeys: [], order: [] },
    });
  }

  /** Names the column. A list names the columns of a generator, such as `explode` of a map. */
  as(name: string | readonly string[]): Column {
    if (Array.isArray(name)) return new Column({ kind: "MultiAlias", child: operandOf(this), names: [...name] });
    return new Column({ kind: "Alias", child: operandOf(this), name: checkName(name as string) });
  }

  /** The same as `as`. */
  alias(name: string): Column {
    return this.as(name);
  }

  /** The same as `as`. */
  name(name: string): Column {
    return this.as(name);
  }

  /** Marks a column of the query around a subquery. As in SQL, a name is looked for in the subquery first. */
  outer(): Column {
    return this;
  }

  /** A sort key: ascending, with NULLs first. */
  asc(): Column {
    return this.asc_nulls_first();
  }

  /** A sort key: descending, with NULLs last. */
  desc(): Column {
    return this.desc_nulls_last();
  }

  /** A sort key: ascending, with NULLs first. */
  asc_nulls_first(): Column {
    return new Column(this.expression, { descending: false, nullsFirst: true });
  }

  /** A sort key: ascending, with NULLs last. */
  asc_nulls_last(): Column {
    return new Column(this.expression, { descending: false, nullsFirst: false });
  }

  /** A sort key: descending, with NULLs first. */
  desc_nulls_first(): Column {
    return new Column(this.expression, { descending: true, nullsFirst: true });
  }

  /** A sort key: descending, with NULLs last. */
  desc_nulls_last(): Column {
    return new Column(this.expression, { descending: true, nullsFirst: false });
  }

  /** The expression as it was written. */
  toString(): string {
    return printParsed(this.expression, (value, type) => valueFormatter(type, "UTC", "show")(value));
  }

  /** @internal */
  valueOf(): never {
    throw invalidArgument(`JavaScript's operators do not work on the Column ${this}. Use methods such as gt and plus.`);
  }

  private openCase(method: string): Extract<ParsedExpression, { kind: "Case" }> {
    if (this.expression.kind === "Case" && this.expression.otherwise === undefined) return this.expression;
    throw invalidArgument(`${method}() can only follow when(), and only before otherwise().`);
  }
}

Object.defineProperty(Column.prototype, Symbol.for("firesteel.column"), { value: true });

/** A call of a function in the library. */
export function call(name: string, ...args: Operand[]): Column {
  return new Column({ kind: "Call", name, args: args.map(operandOf) });
}

/** The expression of a column, or a value as a literal. */
export function operandOf(operand: Operand): ParsedExpression {
  if (!(operand instanceof Column)) return literalOf(operand);
  if (operand.order === undefined) return operand.expression;
  throw invalidArgument(`The sort order on ${operand} only has a meaning in orderBy() and sort().`);
}

/** The expression of a column, or of the column that a string names. */
export function columnOf(column: ColumnOrName): ParsedExpression {
  if (typeof column === "string") return parseColumnName(column);
  if (column instanceof Column) return operandOf(column);
  refusePromise(column, "The column");
  const wayOut = typeof column === "boolean" ? "To compare a Column, use equalTo() and not ===. " : "";
  throw invalidArgument(
    `Expected a Column or a column's name, but got ${typeof column}. ${wayOut}For a value, use lit().`,
  );
}

/** For a method that takes a name, and no Column in its place. */
export function checkName(name: string): string {
  if (typeof name === "string") return name;
  throw invalidArgument(`Expected a name, as a string, but got ${name === null ? name : typeof name}.`);
}

export function sortKeyOf(column: ColumnOrName): ParsedSortKey {
  if (column instanceof Column && column.order !== undefined) return { expression: column.expression, ...column.order };
  return { expression: columnOf(column), descending: false, nullsFirst: true };
}
