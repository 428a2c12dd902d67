import { FiresteelError } from "../core/errors.js";
import { didYouMean } from "../core/near-matches.js";
import { wrongArgumentCount } from "./mismatch.js";
import type { Parameter } from "./parameters.js";

/** For each argument of a call, its name if it was written `name => value`. */
export type ArgumentNames = readonly (string | undefined)[];

export interface Match {
  readonly parameter: Parameter;
  /** The argument's position as written, or `undefined` if the parameter's default stands in. */
  readonly position: number | undefined;
}

/** Pairs `count` arguments with parameters, in the order of the parameters. */
export function matchArguments(
  name: string,
  parameters: readonly Parameter[],
  count: number,
  names: ArgumentNames = [],
): Match[] {
  if (names.some((given) => given !== undefined)) return matchByName(name, parameters, names);
  const least = parameters.filter(({ isOptional }) => !isOptional).length;
  const most = parameters.some(({ repeats }) => repeats) ? Number.POSITIVE_INFINITY : parameters.length;
  if (count < least || count > most) {
    const upTo = most === least ? "" : Number.isFinite(most) ? ` to ${most}` : " or more";
    throw wrongArgumentCount(name, `${least}${upTo}`, count);
  }
  let [spare, next] = [count - least, 0];
  return parameters.flatMap((parameter): Match[] => {
    const extra = parameter.repeats ? spare : Math.min(spare, parameter.isOptional ? 1 : 0);
    spare -= extra;
    const length = extra + (parameter.isOptional ? 0 : 1);
    if (length === 0 && parameter.defaultValue !== undefined) return [{ parameter, position: undefined }];
    return Array.from({ length }, () => ({ parameter, position: next++ }));
  });
}

export function positionalOnly(name: string): FiresteelError {
  return new FiresteelError("NAMED_PARAMETERS_NOT_SUPPORTED", `\`${name}\` takes its arguments by position only.`);
}

function matchByName(name: string, parameters: readonly Parameter[], names: ArgumentNames): Match[] {
  if (parameters.some(({ repeats }) => repeats)) throw positionalOnly(name);
  if (names.findIndex((given) => given !== undefined) > parameters.length) {
    throw wrongArgumentCount(name, `at most ${parameters.length}`, names.length);
  }
  const positions = new Map<Parameter, number>();
  for (const position of names.keys()) {
    const parameter = parameterFor(name, parameters, names, position);
    if (positions.has(parameter)) {
      const detail = `\`${name}\` was given \`${parameter.name}\` twice. Remove one.`;
      const wasNamed = names[positions.get(parameter) as number] !== undefined;
      const subclass = wasNamed ? "DOUBLE_NAMED_ARGUMENT_REFERENCE" : "BOTH_POSITIONAL_AND_NAMED";
      throw new FiresteelError(`DUPLICATE_ROUTINE_PARAMETER_ASSIGNMENT.${subclass}`, detail);
    }
    positions.set(parameter, position);
  }
  return parameters.flatMap((parameter, i): Match[] => {
    const position = positions.get(parameter);
    if (position !== undefined || parameter.defaultValue !== undefined) return [{ parameter, position }];
    const isSkipped = parameters.slice(i).some((later) => later.isOptional && positions.has(later));
    if (parameter.isOptional && !isSkipped) return [];
    throw new FiresteelError("REQUIRED_PARAMETER_NOT_FOUND", `\`${name}\` needs a value for \`${parameter.name}\`.`);
  });
}

function parameterFor(name: string, parameters: readonly Parameter[], names: ArgumentNames, at: number): Parameter {
  const given = names[at];
  if (given === undefined) {
    if (names[at - 1] === undefined) return parameters[at];
    const detail = `Argument ${at + 1} of \`${name}\` has no name, but follows one that has. Put named ones last.`;
    throw new FiresteelError("UNEXPECTED_POSITIONAL_ARGUMENT", detail);
  }
  const known = parameters.map((parameter) => parameter.name);
  const index = known.indexOf(given);
  if (index >= 0) return parameters[index];
  const detail = `\`${name}\` has no parameter \`${given}\`.${didYouMean(given, known)}`;
  throw new FiresteelError("UNRECOGNIZED_PARAMETER_NAME", detail);
}
