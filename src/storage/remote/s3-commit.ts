import { randomUUID } from "node:crypto";
import { FiresteelError } from "../../core/errors.js";
import { parseS3, prefixOf, type S3Address, s3Path } from "../../core/remote-paths.js";
import { acceptsExisting, partName, type StagedWrite, type WriteManner } from "../staged-write.js";
import { hasDied, newWriterId } from "../writer-ids.js";
import { requestEach } from "./retries.js";
import { type Bucket, openBucket, type S3Object, unless } from "./s3-bucket.js";
import { journalEntry, journalKey, type Replaced, readReplaced, type S3Write } from "./s3-journal.js";
import { objectsAt } from "./s3-listing.js";
import type { RemoteScope } from "./scope.js";

const SUCCESS = "_SUCCESS";

/** `beginWrite` for S3, by the steps that `s3-journal.ts` gives. */
export async function beginS3Write(
  target: string,
  manner: WriteManner,
  s3a: RemoteScope["s3a"],
): Promise<StagedWrite | undefined> {
  const address = parseS3(target);
  const { key } = address;
  if (key === "" && (manner.isSingleFile || (manner.mode === "overwrite" && !manner.replacesPartitions))) {
    const detail = `This write would replace the whole bucket ${target}. Write to a path inside it.`;
    throw new FiresteelError("FIRESTEEL_UNSAFE_OVERWRITE", detail);
  }
  const bucket = await openBucket("write", address, s3a);
  await tidy(bucket, prefixOf(key));
  const existing = await accepted(bucket, address, manner);
  if (existing === undefined) return undefined;
  if (manner.isSingleFile) return singleObject(bucket, address, existing);

  const write = { prefix: prefixOf(key), writer: newWriterId(), job: randomUUID() };
  const folder = s3Path({ ...address, key: journalKey(write, "/") });
  let isDecided = false;
  const abort = async (): Promise<void> => (isDecided ? undefined : settle(bucket, write).catch(() => {}));
  return {
    folder,
    partPath: (index, extension) => folder + partName(index, write.job, extension),
    async commit() {
      const replaced = await copyIntoPlace(bucket, address, write, manner);
      if (replaced === undefined) return abort();
      // A request that seems to fail may still arrive, so from here on nothing is undone.
      isDecided = true;
      await bucket.put(journalKey(write, ".done"), JSON.stringify(replaced));
      // Our readers are content by now. Others would see the old rows too, so a failure is still reported.
      await settle(bucket, write);
    },
    abort,
  };
}

/** What is at the target, or `undefined` if the write is to be skipped because of it. */
async function accepted(bucket: Bucket, address: S3Address, manner: WriteManner): Promise<S3Object[] | undefined> {
  const objects = await objectsAt(bucket, address);
  const isFile = objects.some(({ key }) => key === address.key);
  return objects.length === 0 || acceptsExisting(s3Path(address), isFile, manner) ? objects : undefined;
}

/** An upload replaces an object in one step, and readers prefer an object to a folder of the same name. */
function singleObject(bucket: Bucket, address: S3Address, existing: readonly S3Object[]): StagedWrite {
  const path = s3Path(address);
  return {
    folder: path,
    partPath: () => path,
    isVisibleOnClose: true,
    commit: () => bucket.remove(existing.map(({ key }) => key).filter((key) => key !== address.key)),
    abort: async () => {},
  };
}

/** Gives the objects that the parts replace, or `undefined` if the write is to be skipped after all. */
async function copyIntoPlace(
  bucket: Bucket,
  address: S3Address,
  write: S3Write,
  manner: WriteManner,
): Promise<Replaced | undefined> {
  const staging = journalKey(write, "/");
  const staged = await bucket.list(staging);
  const placeOf = ({ key }: S3Object): string => write.prefix + key.slice(staging.length);
  await bucket.put(journalKey(write, ".begun"), "");
  await requestEach(staged, (part) => bucket.copy(part, placeOf(part)));

  const existing = await accepted(bucket, address, manner);
  if (existing === undefined) return undefined;
  const { replacesPartitions: keyOf } = manner;
  const partitionOf = (key: string): string =>
    JSON.stringify(keyOf && key.slice(write.prefix.length).split("/").slice(0, -1).map(keyOf));
  const filled = new Set(staged.map((part) => partitionOf(placeOf(part))));
  const isReplaced = ({ key }: S3Object): boolean =>
    keyOf ? filled.has(partitionOf(key)) : key !== write.prefix + SUCCESS;
  const old = manner.mode === "overwrite" ? existing.filter(isReplaced) : [];
  return old.map(({ key, version }) => [key, version]);
}

/** Completes the committed writes to a folder, and undoes those whose process has died. */
async function tidy(bucket: Bucket, prefix: string): Promise<void> {
  const writes = new Map<string, S3Write>();
  for (const { key } of await bucket.list(`${prefix}_firesteel1-`)) {
    const entry = journalEntry(key);
    if (entry !== undefined && (entry.part === ".done" || hasDied(entry.writer))) writes.set(entry.job, entry);
  }
  for (const write of writes.values()) await settle(bucket, write);
}

/** Completes a write that has committed, or else undoes it. It can be killed and repeated at any step. */
async function settle(bucket: Bucket, write: S3Write): Promise<void> {
  const [staging, begun, done] = (["/", ".begun", ".done"] as const).map((part) => journalKey(write, part));
  const journal = await bucket.list(staging.slice(0, -1));
  const marker = journal.find(({ key }) => key === done);
  const replaced = marker && (await readReplaced(bucket, marker));
  const staged = journal.map(({ key }) => key).filter((key) => key.startsWith(staging));
  if (replaced !== undefined) {
    await bucket.remove(await unchanged(bucket, write, replaced));
    // Its contents are new each time, which tells a reader in mid-listing that a write has come and gone.
    await bucket.put(write.prefix + SUCCESS, JSON.stringify({ committer: "firesteel", jobId: write.job }));
  } else if (marker === undefined) {
    const isBegun = journal.some(({ key }) => key === begun);
    if (isBegun) await bucket.remove(staged.map((key) => write.prefix + key.slice(staging.length)));
    await bucket.abortUploads(write.prefix, write.job).catch(unless(403));
  }
  // `begun` without `done` would hide a committed write, so they go one after the other.
  await bucket.remove([...staged, begun]);
  if (marker !== undefined) await bucket.remove([done]);
}

/** The keys of the replaced objects that nobody has written anew since. */
async function unchanged(bucket: Bucket, { prefix }: S3Write, replaced: Replaced): Promise<string[]> {
  if (replaced.length === 0) return [];
  const versions = new Map(replaced);
  const bare = prefix.slice(0, -1);
  const objects = await bucket.list(prefix);
  const file = versions.has(bare) ? await bucket.head(bare).catch(unless(404)) : undefined;
  if (file !== undefined) objects.push(file);
  return objects.filter(({ key, version }) => versions.get(key) === version).map(({ key }) => key);
}
