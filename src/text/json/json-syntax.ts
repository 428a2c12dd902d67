import type { OptionReader } from "../options.js";

/** Which departures from standard JSON are read. Plain data. */
export interface JsonSyntax {
  /** Whether a record may hold line breaks. */
  readonly multiLine: boolean;
  readonly comments: boolean;
  readonly unquotedNames: boolean;
  readonly singleQuotes: boolean;
  readonly leadingZeros: boolean;
  readonly anyEscape: boolean;
  readonly nonFinite: boolean;
  readonly controlCharacters: boolean;
}

export function jsonSyntaxOf(options: OptionReader): JsonSyntax {
  return {
    multiLine: options.flag("multiLine") ?? false,
    comments: options.flag("allowComments") ?? false,
    unquotedNames: options.flag("allowUnquotedFieldNames") ?? false,
    singleQuotes: options.flag("allowSingleQuotes") ?? true,
    leadingZeros: options.flag("allowNumericLeadingZeros") ?? false,
    anyEscape: options.flag("allowBackslashEscapingAnyCharacter") ?? false,
    nonFinite: options.flag("allowNonNumericNumbers") ?? true,
    controlCharacters: options.flag("allowUnquotedControlChars") ?? false,
  };
}
