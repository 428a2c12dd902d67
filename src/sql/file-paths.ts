import type { ParsedRead } from "../plan/parsed-plan.js";
import type { TokenReader } from "../text/token-reader.js";

const ENDING = /\.(csv|tsv|json|jsonl|ndjson|parquet|orc|avro|arrow|txt)(\.\w+)?\/?$/i;
const SYNONYMS: Readonly<Record<string, string>> = { tsv: "csv", jsonl: "json", ndjson: "json", txt: "text" };

/** The format that the end of a file's name tells, with or without a codec's ending after it. */
export function formatOfPath(path: string): string | undefined {
  const ending = ENDING.exec(/^https?:/i.test(path) ? path.replace(/[?#].*/s, "") : path)?.[1].toLowerCase();
  return ending && (SYNONYMS[ending] ?? ending);
}

/** A string in the place of a table, as in `FROM 'sales.csv'`. A name with no ending is a folder of Parquet files. */
export function readFilePath(reader: TokenReader): ParsedRead {
  const token = reader.next();
  const format = formatOfPath(token.value) ?? (/[^/]\.[a-z]\w*$/i.test(token.value) ? undefined : "parquet");
  if (format === undefined) {
    const detail = "The end of this name tells no format. Name one, as in csv.`path`, or use another ending.";
    throw reader.error("DATA_SOURCE_NOT_FOUND", detail, token);
  }
  const options: ParsedRead["options"] = format === "csv" ? { header: "auto", inferschema: "true" } : {};
  return {
    kind: "Read",
    format,
    paths: [token.value],
    options,
    schemaOrigin: "inferred",
    span: reader.spanFrom(token),
  };
}
