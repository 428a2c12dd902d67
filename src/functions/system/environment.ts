import { userInfo } from "node:os";
import { BIGINT, INT, STRING, typeName } from "../../core/data-types.js";
import { addWide, multiplyWide, type Wide } from "../../core/wide.js";
import { literal } from "../../plan/build-expression.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { inCapitals } from "../display.js";
import { ANY } from "../parameters.js";

const typeOf = defineFunction({
  name: "typeof",
  summary: "The name of the value's type. The value is not computed.",
  parameters: { value: ANY },
  rewrite: ([{ type }]) => literal(typeName(type), STRING),
  examples: [["typeof(1.50)", "decimal(3,2)"]],
});

const version = defineFunction({
  name: "version",
  summary: "The release of Spark whose SQL this is, and then `firesteel` where Spark gives its commit.",
  parameters: {},
  rewrite: () => literal("4.0.0 firesteel", STRING),
  examples: [["version()", "4.0.0 firesteel"]],
});

function userName(): string {
  try {
    return process.env.SPARK_USER ?? userInfo().username;
  } catch {
    // A container may run as a user that has only a number.
    return String(process.getuid?.());
  }
}

const currentUser = defineFunction({
  name: "current_user",
  aliases: ["user", "session_user"],
  summary: "The environment variable `SPARK_USER`, or else the name of the user that runs the process.",
  parameters: {},
  rewrite: () => literal(userName(), STRING),
  examples: [["current_user() = current_user", "true"]],
});

const partitionId = defineFunction({
  name: "spark_partition_id",
  summary: "The number of the task that computes the row, from 0.",
  parameters: {},
  display: inCapitals,
  returns: INT,
  failure: "none",
  deterministic: false,
  emit: (code) => code.bind(code.partition.index),
  examples: [["spark_partition_id()", "0"]],
});

const inputFileName = defineFunction({
  name: "input_file_name",
  summary: "The URL of the file that the row comes from. Select it straight after the read: later it may be empty.",
  parameters: {},
  returns: STRING,
  failure: "none",
  deterministic: false,
  emit: (code) => `${code.bind(code.partition, "partition")}.file`,
  examples: [["length(input_file_name())", "0"]],
});

function rowCounter(partition: number): () => Wide {
  const first = multiplyWide(partition, 2 ** 33);
  let rows = 0;
  return () => addWide(first, rows++);
}

const increasingId = defineFunction({
  name: "monotonically_increasing_id",
  summary: "A number that is unique and rises from row to row. It jumps from one task to the next.",
  parameters: {},
  returns: BIGINT,
  failure: "none",
  deterministic: false,
  emit: (code, _, { args }) =>
    `${code.bind(
      code.partition.state(args, () => rowCounter(code.partition.index)),
      "nextId",
    )}()`,
  examples: [["monotonically_increasing_id()", "0"]],
});

export const environmentFunctions: readonly SqlFunction[] = [
  typeOf,
  version,
  currentUser,
  partitionId,
  increasingId,
  inputFileName,
];
