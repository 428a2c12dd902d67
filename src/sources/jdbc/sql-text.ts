import type { Cell, Dialect, Operator, Statement } from "./dialect.js";

/** SQL in pieces, with its values kept apart from its text. */
export type Sql = readonly (string | { readonly value: Cell })[];

export function bound(value: Cell): Sql {
  return [{ value }];
}

/** A tag for SQL. What is put in it is text, so values go through `bound`. */
export function sql(texts: TemplateStringsArray, ...parts: readonly (string | Sql)[]): Sql {
  return texts.flatMap((text, i) => (i < parts.length ? [text as Sql[number]].concat(parts[i]) : text));
}

export function joined(parts: readonly Sql[], separator: string): Sql {
  return parts.flatMap((part, i) => (i === 0 ? part : [separator, ...part]));
}

export function comparison(left: string, operator: Exclude<Operator, "startsWith">, operands: readonly Sql[]): Sql {
  if (operator === "in") return sql`${left} IN (${joined(operands, ", ")})`;
  return sql`${left} ${operator === "!=" ? "<>" : operator} ${operands[0]}`;
}

/** A pattern for `LIKE ... ESCAPE '!'`. */
export function prefixPattern(prefix: string): string {
  return `${prefix.replace(/[!%_]/g, "!$&")}%`;
}

export function statementOf(pieces: Sql, { placeholder }: Dialect): Statement {
  const values: Cell[] = [];
  const text = pieces.map((piece) => (typeof piece === "string" ? piece : placeholder(values.push(piece.value))));
  return { text: text.join(""), values };
}
