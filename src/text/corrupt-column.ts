import type { Field } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import type { OptionReader } from "./options.js";

export function corruptNameOf(options: OptionReader): string {
  return options.text("columnNameOfCorruptRecord") ?? "_corrupt_record";
}

/** The position of the column that takes the text of malformed records, or -1. */
export function corruptColumnOf(schema: readonly Field[], corruptName: string): number {
  const at = schema.findIndex(({ name }) => name === corruptName);
  if (at < 0 || (schema[at].type.kind === "string" && schema[at].nullable)) return at;
  throw new FiresteelError(
    "INVALID_CORRUPT_RECORD_TYPE",
    `The column \`${corruptName}\` takes the text of malformed records, so it has to be a nullable STRING.`,
  );
}
