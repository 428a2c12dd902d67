import { sameName } from "../../analyzer/lookup.js";
import { type Field, field, quoteIfNeeded, STRING, typeSql, withNulls } from "../../core/data-types.js";
import type { ParsedRead } from "../../plan/parsed-plan.js";
import type { Relation } from "../protocol/messages.js";
import { isCollated } from "../protocol/types.js";

interface Read {
  readonly relation: Relation;
  readonly fields?: readonly Field[];
}

/** The formats that read the same if they are given the schema that was inferred for them. */
const TAKE_SCHEMAS: ReadonlySet<string> = new Set(["parquet", "orc", "csv", "json"]);

function relationOf({ format, paths, options }: ParsedRead, fields?: readonly Field[]): Relation {
  const { predicates, ...others } = options;
  const ofDatabase = format === "jdbc" &&
    predicates !== undefined && { options: others, predicates: JSON.parse(predicates) };
  const columns = fields?.map(({ name, type }) => `${quoteIfNeeded(name)} ${typeSql(withNulls(type))}`);
  return { read: { data_source: { format, paths, options, schema: columns?.join(", "), ...ofDatabase } } };
}

/** A session's reads. Spark runs a job to infer a schema each time that it meets a read, so it is asked once and then told. */
export class Reads {
  /** By a read's paths, which the copy that `as()` makes of it shares. */
  private inferred = new WeakMap<object, readonly Field[]>();

  constructor(private readonly fieldsOf: (relation: Relation, signal?: AbortSignal) => Promise<readonly Field[]>) {}

  /** For when files or settings may have changed. */
  forget(): void {
    this.inferred = new WeakMap();
  }

  async of(read: ParsedRead, signal?: AbortSignal): Promise<Read> {
    const { format, schema, schemaOrigin } = read;
    if (schemaOrigin === "rowType" && (format === "csv" || format === "json")) return this.ofRowType(read, signal);
    if (schemaOrigin === "given") return { relation: relationOf(read, schema) };
    if (!TAKE_SCHEMAS.has(format)) return { relation: relationOf(read) };
    const fields = await this.infer(read.paths, read, signal);
    return { relation: relationOf(read, fields.some(isCollated) ? undefined : fields), fields };
  }

  private async infer(key: object, read: ParsedRead, signal?: AbortSignal): Promise<readonly Field[]> {
    const { inferred } = this;
    const fields = inferred.get(key) ?? (await this.fieldsOf(relationOf(read), signal));
    inferred.set(key, fields);
    return fields;
  }

  /** As here, a malformed record is an error, and a header is found by its names. Spark reads CSV by position. */
  private async ofRowType(read: ParsedRead, signal?: AbortSignal): Promise<Read> {
    const { schema = [], options } = read;
    const corrupt = schema.filter(({ name }) => name === (options.columnnameofcorruptrecord ?? "_corrupt_record"));
    const withOptions = (more: object): ParsedRead => ({
      ...read,
      options: { mode: corrupt.length > 0 ? "PERMISSIVE" : "FAILFAST", ...options, ...more },
    });
    if (read.format === "json" || options.header?.toLowerCase() === "false")
      return { relation: relationOf(withOptions({}), schema) };
    const header = await this.infer(read, withOptions({ header: "true", inferschema: "false" }), signal);
    const own = header.map(({ name }) => schema.find((each) => sameName(each.name, name.trim())));
    if (options.header === undefined && !own.some(Boolean)) return { relation: relationOf(withOptions({}), schema) };
    const fields = [...header.map(({ name }, i) => own[i] ?? field(name, STRING)), ...corrupt];
    return { relation: relationOf(withOptions({ header: "true" }), fields) };
  }
}
