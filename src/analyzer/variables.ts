import { STRING } from "../core/data-types.js";
import type { ParsedName } from "../plan/parsed-expression.js";
import { variableName } from "../plan/parsed-plan.js";
import type { Environment } from "./environment.js";
import { extract } from "./extract.js";
import { resolveLiteral } from "./literals.js";
import type { Resolved } from "./resolved.js";

/** `system.session.v` is the longest name that a variable has. */
const MAX_PARTS = 3;

/** The value of the session variable that a name starts with, or of a field of it. */
export function resolveVariable(
  { parts }: ParsedName,
  { statement, context: { settings } }: Environment,
): Resolved | undefined {
  for (let length = Math.min(parts.length, MAX_PARTS); length > 0; length--) {
    const name = variableName(parts.slice(0, length));
    const variable = name === undefined ? undefined : statement?.variableOf?.(name);
    if (variable === undefined) continue;
    const value = resolveLiteral(variable.value, variable.type, settings);
    const text = (): string =>
      `variablereference(system.session.${name}=${variable.type.kind === "string" ? `'${value.text()}'` : value.text()})`;
    const whole: Resolved = { ...value, text, name: parts[length - 1] };
    return parts
      .slice(length)
      .reduce((struct, field) => extract(struct, resolveLiteral(field, STRING, settings), settings), whole);
  }
  return undefined;
}
