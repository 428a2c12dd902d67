import { MICROS_PER_MILLI } from "../../core/calendar.js";
import { BIGINT, BINARY, field, STRING, TIMESTAMP } from "../../core/data-types.js";
import type { FileFormat } from "../format.js";
import { wholeFileFormat, withScheme } from "./whole-file-format.js";

const SCHEMA = [
  field("path", STRING),
  field("modificationTime", TIMESTAMP),
  field("length", BIGINT),
  field("content", BINARY),
];
const CONTENT = 3;

export const binaryFileFormat: FileFormat = wholeFileFormat("binaryFile", SCHEMA, async (file) => [
  withScheme(file.path, "file:"),
  Math.floor(file.input.modifiedAt) * MICROS_PER_MILLI,
  file.input.size,
  file.positions.includes(CONTENT) ? await file.content() : null,
]);
