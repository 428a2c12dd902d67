import { FiresteelError, notImplemented } from "../core/errors.js";
import { didYouMean } from "../core/near-matches.js";
import type { FileFormat } from "./format.js";
import { withPartitions } from "./partitions/partitioned-format.js";
import { withRemoteFiles } from "./remote-format.js";

/** Each format is loaded on first use. */
const FORMATS = new Map<string, () => Promise<FileFormat>>([
  ["arrow", async () => (await import("./arrow/arrow-format.js")).arrowFormat],
  ["avro", async () => (await import("./avro/avro-format.js")).avroFormat],
  ["binaryfile", async () => (await import("./whole-files/binary-file-format.js")).binaryFileFormat],
  ["csv", async () => (await import("./csv/csv-format.js")).csvFormat],
  ["image", async () => (await import("./whole-files/image-format.js")).imageFormat],
  ["json", async () => (await import("./json/json-format.js")).jsonFormat],
  ["orc", async () => (await import("./orc/orc-format.js")).orcFormat],
  ["parquet", async () => (await import("./parquet/parquet-format.js")).parquetFormat],
  ["text", async () => (await import("./text/text-format.js")).textFormat],
]);

const OTHER_SPARK_FORMATS: readonly string[] = ["xml"];

export function fileFormatNames(): string[] {
  return [...FORMATS.keys()];
}

/** Whether Spark has a file format of this name, which is in lower case. */
export function isFormatName(name: string): boolean {
  return FORMATS.has(name) || OTHER_SPARK_FORMATS.includes(name);
}

/** `name` is in lower case. */
export function loadFormat(name: string): Promise<FileFormat> {
  const load = FORMATS.get(name);
  if (load !== undefined) return load().then(withRemoteFiles).then(withPartitions);
  const known = fileFormatNames();
  if (OTHER_SPARK_FORMATS.includes(name)) throw notImplemented(`the ${name} format`, `Use ${known.join(", ")}.`);
  throw new FiresteelError("DATA_SOURCE_NOT_FOUND", `There is no format "${name}".${didYouMean(name, known)}`);
}
