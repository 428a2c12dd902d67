import type { Batch } from "../columnar/vector.js";
import { childTypes, type DataType, type Field, typeSql } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import { scaleOf } from "../functions/arithmetic/decimal-types.js";
import { typeOfColumn } from "../sources/arrow/arrow-schema.js";
import { readContents } from "../sources/arrow/messages.js";
import { BatchReader, rowsOf } from "../sources/arrow/read-batch.js";
import type { InputFile } from "../storage/input-file.js";
import type { Message } from "./protocol/messages.js";
import { fieldsOfMessage } from "./protocol/types.js";

const SOURCE = "Spark's result";

function inputOf(bytes: Uint8Array): InputFile {
  return {
    size: bytes.length,
    version: "",
    modifiedAt: 0,
    read: async (start, length) => new Uint8Array(bytes.subarray(start, start + length)),
    readInto: async (target, start) => target.set(bytes.subarray(start, start + target.length)),
    close: async () => undefined,
  };
}

/** Each piece of a result is a whole Arrow stream. */
async function* readStream(bytes: Uint8Array): AsyncGenerator<Batch> {
  const input = inputOf(bytes);
  const { columns, messages } = await readContents(input, SOURCE);
  for (const column of columns) typeOfColumn(column, SOURCE);
  const reader = new BatchReader(input, new Map(), { countBytes: () => undefined, warn: () => undefined });
  for await (const message of messages()) {
    const length = rowsOf(message.header);
    if (length > 0) yield { length, columns: await reader.read(message, message.header, columns, [...columns.keys()]) };
  }
}

/** Whether the values of one type can be read as those of the other. */
function isAlike(a: DataType, b: DataType): boolean {
  const [left, right] = [a, b].map(childTypes);
  return (
    a.kind === b.kind &&
    scaleOf(a) === scaleOf(b) &&
    left.length === right.length &&
    left.every((type, i) => isAlike(type, right[i]))
  );
}

function checkColumns(actual: readonly Field[], expected: readonly Field[]): void {
  if (actual.length === expected.length && actual.every(({ type }, i) => isAlike(type, expected[i].type))) return;
  const [got, wanted] = [actual, expected].map((fields) => fields.map(({ type }) => typeSql(type)).join(", "));
  const detail = `Spark gave columns of (${got}) for a query of (${wanted}). If its input has just changed, run it again.`;
  throw new FiresteelError("FIRESTEEL_SCHEMA_CHANGED", detail);
}

/** The rows in some responses. They must have the `expected` columns, and follow each other with no gap. */
export async function* batchesIn(
  responses: AsyncIterable<Message<"ExecuteResponse">> | Iterable<Message<"ExecuteResponse">>,
  expected?: readonly Field[],
): AsyncGenerator<Batch> {
  let rows = 0;
  for await (const { schema, arrow_batch: piece } of responses) {
    if (schema !== undefined && expected !== undefined) checkColumns(fieldsOfMessage(schema), expected);
    if (piece?.data === undefined) continue;
    if ((piece.start_offset ?? rows) !== rows)
      throw new FiresteelError(
        "FIRESTEEL_CONNECTION_FAILED",
        `Spark sent row ${piece.start_offset} of a result after ${rows} rows.`,
      );
    for await (const batch of readStream(piece.data)) {
      rows += batch.length;
      yield batch;
    }
  }
}
