import { statSync } from "node:fs";
import { sameName } from "../analyzer/lookup.js";
import { type Field, typeSql } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import { isRemote } from "../core/remote-paths.js";
import type { Action } from "../execution/action.js";
import { passThrough } from "../plan/build-expression.js";
import { fileScan, project, union } from "../plan/build-plan.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import { onFile } from "../storage/file-errors.js";
import { isSet } from "../storage/listing.js";
import { localPath } from "../storage/local-path.js";
import { prependLines } from "../storage/prepend-lines.js";
import { loadFileTable } from "./file-tables.js";
import type { FileTarget } from "./write-files.js";

const LINE_FORMATS = ["csv", "json", "text"];

/** The write that makes one plain file. An append writes the whole file anew, so that it too is all or nothing. */
export async function asSingleFile(
  plan: LogicalPlan,
  given: FileTarget,
  action: Action,
): Promise<[LogicalPlan, FileTarget]> {
  const target = { ...given, isSingleFile: true, parts: { count: 1, inOrder: true } };
  const { format, options } = target;
  if (target.mode !== "append" || isRemote(target.path)) return [plan, target];
  const path = localPath(target.path);
  const before = await onFile("write", path, () => stampOf(path));
  if (before === undefined) return [plan, target];

  const isText = LINE_FORMATS.includes(format);
  const prepare = (staged: string): string[] => {
    if (isText) {
      prependLines(path, staged, {
        hasHeader: format === "csv" && isSet(options, "header"),
        isJson: format === "json",
      });
    } else if (stampOf(path) !== before) {
      throw new FiresteelError("TASK_WRITE_FAILED", `${path} changed during the append. Write again.`);
    }
    return [];
  };
  return [isText ? plan : await afterStoredRows(plan, format, path, action), { ...target, mode: "overwrite", prepare }];
}

/** Gives `undefined` unless it is a file. */
function stampOf(path: string): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats?.isFile() ? `${stats.ino}:${stats.size}:${stats.mtimeMs}` : undefined;
}

async function afterStoredRows(plan: LogicalPlan, format: string, path: string, action: Action): Promise<LogicalPlan> {
  const read = { kind: "Read", format, paths: [path], options: {}, schemaOrigin: "inferred" } as const;
  const stored = fileScan(format, read.paths, await loadFileTable(read, action));
  const matches = (a: Field, b: Field): boolean => sameName(a.name, b.name) && typeSql(a.type) === typeSql(b.type);
  const added = stored.output.flatMap((column) => plan.output.find((other) => matches(column, other)) ?? []);
  if (added.length === stored.output.length && added.length === plan.output.length) {
    return union([stored, project(plan, added.map(passThrough))]);
  }
  const columns = stored.output.map(({ name, type }) => `${name} ${typeSql(type)}`).join(", ");
  const detail = `Cannot append to ${path}: its columns are ${columns}. Give the rows the same names and types.`;
  throw new FiresteelError("PATH_ALREADY_EXISTS", detail);
}
