import { FiresteelError, messageOf } from "../../core/errors.js";
import { OptionReader } from "../../text/options.js";
import type { Options } from "../format.js";
import { type AvroOf, type AvroType, parseAvroSchema } from "./avro-schema.js";

export interface AvroOptions {
  /** The option `avroSchema`. */
  readonly given: AvroOf<"record"> | undefined;
  parse(schema: string, origin: string): AvroType;
}

export function avroOptionsOf(values: Options): AvroOptions {
  const options = new OptionReader(values);
  options.limitTo("avroSchemaUrl");
  options.limitTo("positionalFieldMatching", "false");
  options.limitTo("recursiveFieldMaxDepth", "-1", "0");
  options.limitTo("datetimeRebaseMode", "CORRECTED");
  options.limitTo("stableIdentifierPrefixForUnionType", "member_");
  const hasStableMembers = options.flag("enableStableIdentifiersForUnionType");
  const parse = (schema: string, origin: string): AvroType => parseAvroSchema(schema, origin, hasStableMembers);
  const text = options.text("avroSchema");
  if (text === undefined) return { given: undefined, parse };
  try {
    const given = parse(text, "the option avroSchema");
    if (given.kind === "record") return { given, parse };
    throw new Error("it is not a record");
  } catch (cause) {
    if (cause instanceof FiresteelError) throw cause;
    const detail = `The option avroSchema is wrong: ${messageOf(cause)}. It takes an Avro record's schema, as JSON.`;
    throw new FiresteelError("FIRESTEEL_INVALID_OPTION", detail, { cause });
  }
}
