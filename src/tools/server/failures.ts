import { explainingOverflow } from "../../analyzer/limits.js";
import { FiresteelError, messageOf } from "../../core/errors.js";

/** The SQLSTATEs that tools act on. The error class at the start of a message says more. */
const SQL_STATES: readonly (readonly [errorClass: RegExp, state: string])[] = [
  [/^PARSE_SYNTAX_ERROR/, "42601"],
  [/^TABLE_OR_VIEW_NOT_FOUND/, "42P01"],
  [/^TABLE_OR_VIEW_ALREADY_EXISTS/, "42P07"],
  [/^UNRESOLVED_COLUMN/, "42703"],
  [/^UNRESOLVED_ROUTINE/, "42883"],
  [/^SCHEMA_NOT_FOUND/, "42704"],
  [/^DIVIDE_BY_ZERO/, "22012"],
  [/^(ARITHMETIC|CAST)_OVERFLOW/, "22003"],
  [/^CAST_INVALID_INPUT/, "22018"],
  [/^OPERATION_CANCELED/, "HY008"],
  [/^FIRESTEEL_QUERY_TIMEOUT/, "HYT00"],
  [/^FIRESTEEL_NOT_ALLOWED/, "42501"],
  [/^FIRESTEEL_NOT_IMPLEMENTED/, "0A000"],
  [/^FIRESTEEL_LOGIN_FAILED/, "28000"],
];

/** Anything thrown, as the protocol reports it. */
export function describeFailure(thrown: unknown): { sqlState: string; errorCode: number; errorMessage: string } {
  const error = explainingOverflow(thrown);
  const code = error instanceof FiresteelError ? error.code : "";
  return {
    sqlState: SQL_STATES.find(([errorClass]) => errorClass.test(code))?.[1] ?? "HY000",
    errorCode: 0,
    errorMessage: error instanceof FiresteelError ? error.message : messageOf(error),
  };
}
