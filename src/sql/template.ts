import { invalidArgument } from "../core/errors.js";
import { TokenReader } from "../text/token-reader.js";

/** The text of a tagged template, with a `?` for each value. It is an error if a value stands where none can be bound. */
export function templateText(pieces: readonly (string | undefined)[]): string {
  if (pieces.includes(undefined))
    throw invalidArgument("The template has a backslash that JavaScript cannot read. Double it.");
  const text = pieces.join("?");
  const reader = new TokenReader(text);
  const takesPlainText =
    (reader.at("REFRESH") && !reader.at("REFRESH", "TABLE")) ||
    (reader.at("SET") && !/^VAR(IABLE)?$/.test(reader.peek(1).key));
  const found: number[] = [];
  while (!takesPlainText && reader.peek().kind !== "end") {
    const { key, start } = reader.next();
    if (key === "?") found.push(start);
  }
  const wanted: number[] = [];
  for (const piece of pieces.slice(0, -1)) wanted.push((wanted.at(-1) ?? -1) + 1 + (piece as string).length);
  if (found.join() === wanted.join()) return text;
  throw invalidArgument(
    "Each value in a template must stand for a whole expression: not in quotes, a comment or a setting, and not beside a ? of your own.",
  );
}
