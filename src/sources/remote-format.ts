import { isRemote } from "../core/remote-paths.js";
import type { RemoteFile } from "../plan/scan.js";
import { inScope, iteratedInScope, newScope, type RemoteScope } from "../storage/remote/scope.js";
import type { FileFormat, FileSet } from "./format.js";

type Known = readonly (readonly [string, RemoteFile])[];

/** A split's detail or a part of inference, with what another thread needs to reach its files. */
interface RemoteWork {
  readonly remote: { readonly s3a: RemoteScope["s3a"]; readonly known: Known };
  readonly inner: unknown;
}

/** The format, with each of its calls on remote files made in their scope. Calls on local ones pass straight through. */
export function withRemoteFiles(format: FileFormat): FileFormat {
  return {
    ...format,

    inferSchema(fileSet, context) {
      const known = knownIn(fileSet);
      if (known.length === 0) return format.inferSchema(fileSet, context);
      // An object in S3 can be found again from its path, and there may be too many to send with every part.
      const remote = { s3a: fileSet.settings.s3a, known: known.filter(([, file]) => file.url !== undefined) };
      const inferParts = (parts: readonly unknown[]): Promise<unknown[]> =>
        context.inferParts(parts.map((inner): RemoteWork => ({ remote, inner })));
      return inScope(newScope(remote.s3a, known), () => format.inferSchema(fileSet, { ...context, inferParts }));
    },

    inferPart: async (part) =>
      isRemoteWork(part) ? inScope(scopeOf(part), () => format.inferPart?.(part.inner)) : format.inferPart?.(part),

    async planScan(scan, monitor) {
      const known = knownIn(scan);
      if (known.length === 0) return format.planScan(scan, monitor);
      const scope = newScope(scan.settings.s3a, known);
      const plan = await inScope(scope, () => format.planScan(scan, monitor));
      const splits = iteratedInScope(scope, async function* () {
        for await (const split of plan.splits) {
          const file = scope.files.get(split.path);
          const remote: RemoteWork["remote"] = { s3a: scope.s3a, known: file ? [[split.path, file]] : [] };
          yield { ...split, detail: { remote, inner: split.detail } };
        }
      });
      return { ...plan, splits };
    },

    read(scan, detail, monitor) {
      if (!isRemoteWork(detail)) return format.read(scan, detail, monitor);
      return iteratedInScope(scopeOf(detail), async function* () {
        yield* format.read(scan, detail.inner, monitor);
      });
    },

    async createWriter(path, request) {
      if (!isRemote(path)) return format.createWriter(path, request);
      const scope = newScope(request.settings.s3a);
      const writer = await inScope(scope, () => format.createWriter(path, request));
      return {
        write: (batch) => inScope(scope, () => writer.write(batch)),
        close: () => inScope(scope, () => writer.close()),
        abort: () => inScope(scope, () => writer.abort()),
      };
    },
  };
}

function knownIn({ files }: FileSet): Known {
  return files.flatMap(({ path, remote }) => (remote === undefined ? [] : [[path, remote] as const]));
}

function isRemoteWork(work: unknown): work is RemoteWork {
  return typeof work === "object" && work !== null && "remote" in work && "inner" in work;
}

function scopeOf({ remote }: RemoteWork): RemoteScope {
  return newScope(remote.s3a, remote.known);
}
