import { withPlace } from "../core/call-site.js";
import { FiresteelError } from "../core/errors.js";
import type { Span } from "../plan/parsed-expression.js";
import { maskPasswords } from "./passwords.js";

/** How much of a long line is shown on each side of the fault. */
const CONTEXT = 60;

/** The line and position of a span, both counted from 1, then that line with carets under the span. */
export function describeSpan({ text: sql, start, end }: Span): string {
  const text = maskPasswords(sql);
  const before = text.slice(0, start).split("\n");
  const lead = before[before.length - 1];
  const rest = /^[^\r\n]*/.exec(text.slice(start, start + CONTEXT + 1))?.[0] ?? "";
  const left = lead.length > CONTEXT ? `...${lead.slice(-CONTEXT)}` : lead;
  const right = rest.length > CONTEXT ? `${rest.slice(0, CONTEXT)}...` : rest;
  const carets = "^".repeat(Math.max(1, Math.min(end - start, rest.length, CONTEXT)));
  const excerpt = `    ${(left + right).replaceAll("\t", " ")}\n    ${" ".repeat(left.length)}${carets}`;
  return `line ${before.length}, position ${lead.length + 1}:\n${excerpt}`;
}

export function placedAt(span: Span, error: unknown): unknown {
  return withPlace(error, describeSpan(span));
}

export function errorAt(span: Span, code: string, detail: string): unknown {
  return placedAt(span, new FiresteelError(code, detail));
}
