/**
 * S3 cannot rename, so a write keeps a journal in its target folder, by which readers see all of it or none.
 *
 * 1. The parts go to the hidden folder `_firesteel1-ID/`. Their names hold the write's job.
 * 2. `_firesteel1-ID.begun` hides the job's files, which are then copied into place.
 * 3. `_firesteel1-ID.done` is the commit. It shows them, and hides the old objects that it lists.
 * 4. The old objects are deleted, and then the journal. After a kill, the next write does this.
 *
 * Readers only look, so they need no right to write.
 */
import { Buffer } from "node:buffer";
import { prefixOf } from "../../core/remote-paths.js";
import { type Bucket, type S3Object, unless } from "./s3-bucket.js";

/** One write to a folder. */
export interface S3Write {
  /** The folder's key, with its slash. */
  readonly prefix: string;
  /** Names the machine and process. */
  readonly writer: string;
  readonly job: string;
}

/** The key and version of each object that a write replaces. */
export type Replaced = readonly (readonly [string, string])[];

type Part = "/" | ".begun" | ".done";

const JOURNAL = /^(.*\/)?_firesteel1-([0-9a-f]+-\d+-[0-9a-f]+)-([0-9a-f-]{36})(\/|\.begun$|\.done$)/s;
const MAX_LISTINGS = 20;

export function journalKey({ prefix, writer, job }: S3Write, part: Part): string {
  return `${prefix}_firesteel1-${writer}-${job}${part}`;
}

export function journalEntry(key: string): (S3Write & { readonly part: Part }) | undefined {
  const match = JOURNAL.exec(key);
  return match ? { prefix: match[1] ?? "", writer: match[2], job: match[3], part: match[4] as Part } : undefined;
}

export async function readReplaced(bucket: Bucket, done: S3Object): Promise<Replaced | undefined> {
  const bytes = await bucket.read(done, 0, done.size).catch(unless(404));
  return bytes && JSON.parse(Buffer.from(bytes).toString());
}

/**
 * Those of the objects that `list` finds at or under the key `root` which committed writes have left there. It lists
 * again if a write moved on meanwhile.
 */
export async function committedObjects(
  bucket: Bucket,
  root: string,
  list: () => Promise<S3Object[]>,
): Promise<S3Object[] | undefined> {
  const stamp = (markers: readonly S3Object[]): string => markers.map(({ key, version }) => key + version).join();
  let before = await markersAround(bucket, root);
  for (let attempt = 0; attempt < MAX_LISTINGS; attempt++) {
    const objects = await list();
    const after = await markersAround(bucket, root);
    const visible = stamp(before) === stamp(after) && (await visibleOf(bucket, objects, after));
    if (visible) return visible;
    before = after;
  }
  return undefined;
}

/** The journals and `_SUCCESS` of the folder and of those above it, as far as we may list them. */
async function markersAround(bucket: Bucket, root: string): Promise<S3Object[]> {
  const names = root === "" ? [] : root.split("/");
  const folders = ["", ...names.map((_, i) => names.slice(0, i + 1).join("/"))];
  const lists = folders.map((folder) => bucket.list(`${prefixOf(folder)}_`, true).catch(unless(403, 404)));
  return (await Promise.all(lists)).flatMap((objects) => objects ?? []);
}

/** Gives `undefined` if a journal has gone since it was listed. */
async function visibleOf(
  bucket: Bucket,
  objects: readonly S3Object[],
  markers: readonly S3Object[],
): Promise<S3Object[] | undefined> {
  const all = new Map([...markers, ...objects].map((object) => [object.key, object]));
  const unfinished: string[] = [];
  const replaced = new Map<string, string>();
  for (const object of all.values()) {
    const entry = journalEntry(object.key);
    if (entry?.part === ".begun" && !all.has(journalKey(entry, ".done"))) unfinished.push(entry.job);
    if (entry?.part !== ".done") continue;
    const listed = await readReplaced(bucket, object);
    if (listed === undefined) return undefined;
    for (const [key, version] of listed) replaced.set(key, version);
  }
  const isHidden = ({ key, version }: S3Object): boolean =>
    JOURNAL.test(key) || replaced.get(key) === version || unfinished.some((job) => key.includes(job));
  return objects.filter((object) => !isHidden(object));
}
