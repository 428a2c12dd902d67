import { JsonRecords } from "../../text/json/json-records.js";
import { JsonFault } from "../../text/json/json-scanner.js";
import { emptyShape, type JsonInference, type JsonShape, ShapeReader } from "../../text/json/json-types.js";
import type { Chunk } from "../lines/splits.js";
import type { JsonLayout } from "./json-layout.js";
import { faultOfSyntax } from "./json-reader.js";

/** What some records hold. Plain data. */
export interface Survey {
  readonly shape: JsonShape;
  /** The place of the first malformed record, and what is wrong with it. */
  readonly fault: string | undefined;
}

/**
 * A malformed record must add nothing to the shape. Such records are rare, so a chunk is first read as if it had none,
 * and only then with each record checked beforehand.
 */
export function surveyChunk(chunk: Chunk, layout: JsonLayout, inference: JsonInference, checksFirst = false): Survey {
  const records = new JsonRecords(chunk.bytes, layout.syntax);
  const { scanner } = records;
  const reader = new ShapeReader(scanner, inference, layout.style);
  const shape = emptyShape();
  let fault: string | undefined;
  while (records.next()) {
    try {
      records.open();
      if (checksFirst) {
        scanner.skipRest("object");
        scanner.at = records.start;
        records.open();
      }
      reader.read("object", shape);
    } catch (thrown) {
      if (!(thrown instanceof JsonFault)) throw thrown;
      if (!checksFirst) return surveyChunk(chunk, layout, inference, true);
      fault ??= `${chunk.placeOf(thrown.at)}: ${faultOfSyntax(thrown).describe()}`;
      records.skip();
    }
  }
  return { shape, fault };
}
