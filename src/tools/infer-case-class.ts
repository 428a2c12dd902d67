import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { basename } from "node:path";
import type { DataFrame } from "../api/dataset.js";
import { SparkSession } from "../api/spark-session.js";
import { FiresteelError } from "../core/errors.js";
import { shownPath } from "../core/remote-paths.js";
import { resolveSettings } from "../core/settings.js";
import { formatOfPath } from "../sql/file-paths.js";
import { openInput } from "../storage/input-file.js";
import { listFiles } from "../storage/list-files.js";
import { inScope, newScope } from "../storage/remote/scope.js";
import { caseClassSource, classNameOf, type SurveyedField, stringLiteral } from "./case-class-source.js";

type OptionList = readonly (readonly [string, string])[];

export interface InferRequest {
  readonly name?: string;
  readonly format?: string;
  readonly options: OptionList;
  readonly settings: Readonly<Record<string, string>>;
}

/** The rows, and the source of the expression that reads them for `.as()`. */
type Read = readonly [DataFrame, string];

const SIGNATURES = {
  parquet: /^PAR1/,
  orc: /^ORC/,
  avro: /^Obj/,
  arrow: /^(ARROW1|\xff{4})/,
  json: /^\W*?(\{|\[\s*[{\]])/,
};

/** The source of a module with a row type that reads all of `source`, which is a path or else a table. */
export async function inferCaseClass(source: string, request: InferRequest): Promise<string> {
  const spark = SparkSession.builder().config(request.settings).create();
  const isTable = /^\w+(\.\w+){0,2}$/.test(source) && !existsSync(source) && (await spark.catalog.tableExists(source));
  const [rows, reading] = isTable
    ? [spark.table(source), `spark.table(${stringLiteral(source)})`]
    : await readFiles(spark, source, request);
  const stem = basename(shownPath(source))
    .split(".")
    .at(isTable ? -1 : 0);
  const name = request.name ?? classNameOf(stem ?? "");
  return caseClassSource(name, await survey(rows), `${reading}.as(${name})`);
}

async function readFiles(spark: SparkSession, path: string, request: InferRequest): Promise<Read> {
  const format = request.format?.toLowerCase() ?? (await formatOf(spark, path, request.options));
  const read = (options: OptionList, ddl?: string): Read => {
    const reader = spark.read.format(format).options({ inferSchema: true, ...Object.fromEntries(options) });
    const calls = [
      ...options.map((pair) => `option(${pair.map(stringLiteral).join(", ")})`),
      ...(ddl === undefined ? [] : [`schema(${stringLiteral(ddl)})`]),
      ...(["csv", "json", "parquet"].includes(format) ? [format] : [`format(${stringLiteral(format)})`, "load"]),
    ];
    return [reader.load(path), `spark.read.${calls.join(".")}(${stringLiteral(shownPath(path))})`];
  };
  if (format !== "csv") return read(request.options);

  const isHeaderGiven = request.options.some(([key]) => key.toLowerCase() === "header");
  const headed: OptionList = isHeaderGiven ? request.options : [...request.options, ["header", "true"]];
  const [rows, reading] = read(headed);
  const schema = await rows.schema();
  const typed = schema.fields.filter(({ type }) => type.kind !== "string");
  if (
    !isHeaderGiven &&
    typed.length > 0 &&
    typed.every(({ name }) => /^[^\p{L}]|^(true|false)/iu.test(name) && name[0] !== "_")
  ) {
    return read([...request.options, ["header", "false"]]);
  }
  // A blank or repeated name has had its position added, so the header cannot be matched by name.
  const stems = schema.fields.map(({ name }, i) => name.toLowerCase().replace(new RegExp(`${i}$`), ""));
  const isRenamed = stems.includes("_c") || new Set(stems).size < stems.length;
  return [rows, isRenamed ? read(headed, schema.toDDL())[1] : reading];
}

/** By the first file's name, or else by its first bytes. */
async function formatOf(spark: SparkSession, path: string, options: OptionList): Promise<string> {
  const settings = resolveSettings(new Map(Object.entries(spark.conf.getAll())));
  const lowered = Object.fromEntries(options.map(([key, value]) => [key.toLowerCase(), value]));
  const [file] = await listFiles([path], lowered, settings);
  if (file === undefined) throw new FiresteelError("UNABLE_TO_INFER_SCHEMA", `There are no files in ${path}.`);
  const named = formatOfPath(file.path);
  // A table is often saved as .txt.
  if (named !== undefined && named !== "text") return named;
  const scope = newScope(settings.s3a, file.remote && [[file.path, file.remote]]);
  const head = await inScope(scope, async () => {
    const input = await openInput(file.path);
    return input.read(0, 64).finally(() => input.close());
  });
  const text = Buffer.from(head).toString("latin1");
  return Object.entries(SIGNATURES).find(([, signature]) => signature.test(text))?.[0] ?? "csv";
}

/** One pass over the rows finds the columns that hold a NULL, and the BIGINTs that a number can hold. */
async function survey(rows: DataFrame): Promise<SurveyedField[]> {
  const { fields } = await rows.schema();
  const questions = fields.flatMap(({ type }, i) => [
    `count(c${i}) < count(*) OR count(*) = 0`,
    type.kind === "bigint"
      ? `min(c${i}) >= ${Number.MIN_SAFE_INTEGER} AND max(c${i}) <= ${Number.MAX_SAFE_INTEGER}`
      : "false",
  ]);
  if (questions.length === 0) return [];
  const [answers] = await rows
    .toDF(...fields.map((_, i) => `c${i}`))
    .selectExpr(...questions)
    .collect();
  return fields.map(({ name, type, nullable }, i) => ({
    name,
    type,
    nullable: nullable && answers.get(2 * i) === true,
    fitsNumber: answers.get(2 * i + 1) === true,
  }));
}
