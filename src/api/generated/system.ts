// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
import { type Column, call } from "../column.js";
import { byName, type ColumnArgument, ifGiven } from "../function-arguments.js";

/** The name of the value's type. The value is not computed. */
function typeof_(value: ColumnArgument): Column {
  return call("typeof", byName(value));
}
export { typeof_ as typeof };

/** The release of Spark whose SQL this is, and then `firesteel` where Spark gives its commit. */
export function version(): Column {
  return call("version");
}

/** The environment variable `SPARK_USER`, or else the name of the user that runs the process. */
export function current_user(): Column {
  return call("current_user");
}

/** The environment variable `SPARK_USER`, or else the name of the user that runs the process. */
export function user(): Column {
  return call("user");
}

/** The environment variable `SPARK_USER`, or else the name of the user that runs the process. */
export function session_user(): Column {
  return call("session_user");
}

/** The number of the task that computes the row, from 0. */
export function spark_partition_id(): Column {
  return call("spark_partition_id");
}

/** A number that is unique and rises from row to row. It jumps from one task to the next. */
export function monotonically_increasing_id(): Column {
  return call("monotonically_increasing_id");
}

/** The URL of the file that the row comes from. Select it straight after the read: later it may be empty. */
export function input_file_name(): Column {
  return call("input_file_name");
}

/** Fails with `USER_RAISED_EXCEPTION` and the message. */
export function raise_error(message: ColumnArgument): Column {
  return call("raise_error", byName(message));
}

/** NULL if the condition is true. Otherwise it fails as `raise_error` does. */
export function assert_true(condition: ColumnArgument, message?: ColumnArgument): Column {
  return call("assert_true", byName(condition), ...ifGiven(message).map(byName));
}
