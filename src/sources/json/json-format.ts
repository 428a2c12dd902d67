import { field, STRING } from "../../core/data-types.js";
import { compareStrings } from "../../core/datum.js";
import { FiresteelError } from "../../core/errors.js";
import { JsonPrinter } from "../../text/json/json-printer.js";
import { wholeJsonRecords } from "../../text/json/json-records.js";
import {
  emptyShape,
  fieldsOfShape,
  type JsonInference,
  jsonInferenceOf,
  mergeShape,
} from "../../text/json/json-types.js";
import { OptionReader } from "../../text/options.js";
import { valueStyleOf } from "../../text/value-style.js";
import type { FileFormat, WriteRequest } from "../format.js";
import { checkReadable, LINE_BREAKS, readOptionsOf } from "../lines/read-options.js";
import { SPLIT_BYTES, Splitter, type TextSplit } from "../lines/splits.js";
import type { Warn } from "../lines/text-file.js";
import { codecEndingOf, createTextWriter } from "../lines/text-writer.js";
import { type Survey, surveyChunk } from "./json-inference.js";
import { type JsonLayout, jsonLayoutOf } from "./json-layout.js";
import { JsonReader } from "./json-reader.js";

interface PartRequest {
  readonly split: TextSplit<JsonLayout>;
  readonly inference: JsonInference;
}

export function createJsonFormat(splitBytes: number): FileFormat<TextSplit<JsonLayout>> {
  const splitter = new Splitter<JsonLayout>((bytes, { syntax }) => wholeJsonRecords(bytes, syntax), splitBytes);
  return {
    takesSchemaFromRowType: true,

    async inferSchema(files, context) {
      const read = readOptionsOf(files);
      const { mode = "PERMISSIVE", corruptName } = read;
      const inference = jsonInferenceOf(read.options);
      const warn: Warn = (topic, message) => context.warn(topic, message);
      const plan = await splitter.plan(files.files, (file) => jsonLayoutOf(file, [], read, warn));
      const splits = await splitter.sample(plan, read.samplingRatio);
      const parts = (await context.inferParts(splits.map((split) => ({ split, inference })))) as Survey[];
      const { shape, fault } = parts.reduce(mergeSurveys, { shape: emptyShape(), fault: undefined });
      const fields = fieldsOfShape(shape, inference);
      if (fault === undefined || mode === "DROPMALFORMED") return fields;
      if (mode === "FAILFAST") throw new FiresteelError("MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION", fault);
      warn("text.malformed", `${fault} The column \`${corruptName}\` holds the text of such records.`);
      const others = fields.filter(({ name }) => name !== corruptName);
      return [...others, field(corruptName, STRING)].sort((a, b) => compareStrings(a.name, b.name));
    },

    async inferPart({ split, inference }: PartRequest) {
      let survey: Survey = { shape: emptyShape(), fault: undefined };
      for await (const chunk of splitter.chunks(split)) {
        survey = mergeSurveys(survey, surveyChunk(chunk, split.layout, inference));
      }
      return survey;
    },

    async planScan(scan, monitor) {
      const read = readOptionsOf(scan);
      checkReadable(scan.schema, read);
      const warn: Warn = (topic, message) => monitor.warn(topic, message);
      return splitter.plan(scan.files, (file) => jsonLayoutOf(file, scan.schema, read, warn));
    },

    async *read(scan, split, monitor) {
      for await (const chunk of splitter.chunks(split, monitor)) {
        yield* new JsonReader(scan, split.layout, chunk, monitor).batches();
      }
    },

    planWrite(request) {
      const options = new OptionReader(request.options);
      printerOf(request, options);
      options.limitTo("lineSep", ...LINE_BREAKS);
      return { extension: `.json${codecEndingOf(options)}` };
    },

    createWriter(path, request) {
      const options = new OptionReader(request.options);
      return createTextWriter(path, options, printerOf(request, options));
    },
  };
}

export const jsonFormat: FileFormat = createJsonFormat(SPLIT_BYTES);

function mergeSurveys(into: Survey, from: Survey): Survey {
  return { shape: mergeShape(into.shape, from.shape), fault: into.fault ?? from.fault };
}

function printerOf({ schema, settings }: WriteRequest, options: OptionReader): JsonPrinter {
  return new JsonPrinter(schema, options, valueStyleOf(options, settings.timeZone, "format"));
}
