import { constants } from "node:buffer";
import { invalidArgument } from "../../core/errors.js";

/** Gives `length` back, unless the function `name` cannot make a value that long. */
export function checkLength(name: string, length: number): number {
  if (length <= constants.MAX_STRING_LENGTH) return length;
  throw invalidArgument(
    `\`${name}\` would make a value of length ${length}. The most is ${constants.MAX_STRING_LENGTH}.`,
  );
}
