/** Reads and writes through a `DataSource`. */
import { withSecrets } from "../catalog/secrets.js";
import { withPlace } from "../core/call-site.js";
import { field, structType } from "../core/data-types.js";
import { FiresteelError, invalidArgument } from "../core/errors.js";
import type { Row } from "../core/row.js";
import type { Action } from "../execution/action.js";
import { executePlan } from "../execution/execute.js";
import { optimize } from "../optimizer/optimize.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import type { ParsedRead } from "../plan/parsed-plan.js";
import type { Buckets, OpenedTable, Options } from "../plan/scan.js";
import { openTable } from "../sources/adapter/opened-table.js";
import { pageDecoder } from "../sources/adapter/values.js";
import type { SaveRequest, SourceRequest } from "../sources/data-source.js";
import { admitRead, checkFormat } from "./restrictions.js";
import type { SessionState } from "./session-state.js";
import { SourceRegistry } from "./source-registry.js";
import { checkColumns } from "./write-files.js";

function requestOf(options: Options, { settings, signal }: Action): SourceRequest {
  return { options: withSecrets(options), timeZone: settings.timeZone, signal };
}

export async function loadSourceTable(state: SessionState, read: ParsedRead, action: Action): Promise<OpenedTable> {
  try {
    read.table?.verify();
    admitRead(read, action.settings);
    const source = new SourceRegistry(state).get(read.format);
    // A table's one path is its empty folder in the warehouse.
    const [path, ...others] = read.table === undefined ? read.paths : [];
    if (others.length > 0)
      throw invalidArgument(`The source "${read.format}" takes one path. Join reads with union().`);
    const options = path === undefined ? read.options : { ...read.options, path };
    const schema = read.schemaOrigin === "given" && read.schema ? structType(read.schema) : undefined;
    return await openTable(read.format, source, { ...requestOf(options, action), schema }, action.settings);
  } catch (error) {
    throw withPlace(error, read.site?.place);
  }
}

export interface SourceTarget extends Pick<SaveRequest, "mode" | "options"> {
  readonly format: string;
  readonly partitionColumns?: readonly string[];
  readonly buckets?: Buckets;
}

export function checkUnpartitioned({
  format,
  partitionColumns = [],
  buckets,
}: Omit<SourceTarget, "mode" | "options">): void {
  if (partitionColumns.length > 0 || buckets !== undefined)
    throw invalidArgument(`Only files have partition columns and buckets. Leave them out for "${format}".`);
}

/** Hands the rows of an analyzed plan to a source. */
export async function saveToSource(
  state: SessionState,
  plan: LogicalPlan,
  target: SourceTarget,
  action: Action,
): Promise<void> {
  const { format, mode, options } = target;
  checkFormat(format, action.settings);
  const source = new SourceRegistry(state).get(format);
  if (source.write === undefined)
    throw new FiresteelError("UNSUPPORTED_FEATURE.TABLE_OPERATION", `The source "${format}" can only be read.`);
  checkUnpartitioned(target);
  checkColumns(plan.output);
  const fields = plan.output.map(({ name, type, nullable }) => field(name, type, nullable));
  const decode = pageDecoder(fields);
  async function* rows(): AsyncGenerator<Row[]> {
    for await (const batch of executePlan(optimize(plan, action.settings), action)) {
      if (batch.length > 0) yield decode(batch);
    }
    action.signal?.throwIfAborted();
  }
  const pages = rows();
  try {
    await source.write({ ...requestOf(options, action), schema: structType(fields), mode, pages });
  } finally {
    await pages.return(undefined);
  }
}
