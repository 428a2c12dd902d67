import { readableTokens } from "../../text/sql-lexer.js";

export interface StatementText {
  /** From its first token to its last, without the semicolon. */
  readonly text: string;
  /** Where it starts in the input, from 1. */
  readonly line: number;
}

/** Cuts lines into statements, at the semicolons that are outside strings, quoted names and comments. */
export class StatementSplitter {
  /** The input since the last semicolon. */
  pending = "";
  private scanned = 0;
  private line = 1;

  /** Whether a statement has been started. */
  get isOpen(): boolean {
    return readableTokens(this.pending).next().value?.kind !== "end";
  }

  /** Gives the statements that this line completes. */
  push(line: string): StatementText[] {
    this.pending += `${line}\n`;
    if (!line.includes(";")) return [];
    const statements: StatementText[] = [];
    const text = this.pending;
    let start = 0;
    for (const { kind, key, end } of readableTokens(text, this.scanned)) {
      if (kind === "end") break;
      this.scanned = end;
      if (key !== ";") continue;
      statements.push(...this.statementIn(text.slice(start, end - 1)));
      start = end;
    }
    this.pending = text.slice(start);
    this.scanned -= start;
    return statements;
  }

  /** Gives the statement that has no semicolon yet, if there is one, and forgets it. */
  flush(): StatementText[] {
    const text = this.pending;
    [this.pending, this.scanned] = ["", 0];
    return this.statementIn(text);
  }

  private statementIn(text: string): StatementText[] {
    const linesIn = (part: string): number => part.split("\n").length - 1;
    const [first] = readableTokens(text);
    const start = first?.start ?? text.search(/\S/);
    const line = this.line + linesIn(text.slice(0, start));
    this.line += linesIn(text);
    return first?.kind === "end" ? [] : [{ text: text.slice(start).trimEnd(), line }];
  }
}

/** The same SQL without its line breaks, if it can be written so. Comments that end a line are dropped. */
export function onOneLine(sql: string): string | undefined {
  let line = "";
  let at = 0;
  for (const { kind, start, end } of readableTokens(sql)) {
    const [gap, token] = [sql.slice(at, start), sql.slice(start, end)];
    const isEscapable = kind === "string" && !/^r|\\\n/i.test(token);
    line += (gap.includes("\n") ? " " : gap) + (isEscapable ? token.replaceAll("\n", "\\n") : token);
    at = end;
  }
  line = (line + sql.slice(at)).trim();
  return line.includes("\n") ? undefined : line;
}
