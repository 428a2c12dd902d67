import { FiresteelError } from "../../core/errors.js";
import { parseS3, prefixOf, type S3Address, s3Path } from "../../core/remote-paths.js";
import { expandBraces, isGlob, nameMatcher } from "../glob.js";
import { isHidden, type ListedFile, type Listing, partitionOf } from "../listing.js";
import { type Bucket, openBucket, type S3Object, unless } from "./s3-bucket.js";
import { committedObjects } from "./s3-journal.js";
import type { RemoteScope } from "./scope.js";

/** An object, and the names that lead to it from the root of its listing. */
type Found = readonly [S3Object, readonly string[]];

/** The data files at an S3 path, by the same rules as on disk. */
export async function listS3(path: string, listing: Listing, s3a: RemoteScope["s3a"]): Promise<ListedFile[]> {
  const address = parseS3(path);
  const bucket = await openBucket("read", address, s3a);
  const { key } = address;
  // A name that exists is taken as it is, even if it holds brackets or braces.
  const objects = await objectsAt(bucket, address);
  const exact = objects.find((object) => object.key === key);
  const below = (object: S3Object): Found => [object, object.key.slice(prefixOf(key).length).split("/")];
  let found: Found[] = exact ? [[exact, []]] : objects.map(below);
  let rules = listing;
  if (found.length === 0 && isGlob(key)) {
    for (const glob of expandBraces(key)) found = found.concat(await matchGlob(bucket, address, glob));
    rules = { ...listing, recursive: listing.recursive || key.endsWith("**") };
  }
  if (found.length === 0) {
    const detail = isGlob(key) ? `No file matches ${path}.` : `Path does not exist: ${path}. Check its bucket and key.`;
    throw new FiresteelError("PATH_NOT_FOUND", detail);
  }
  const files = new Map<string, ListedFile>();
  for (const [{ key, size, version, modifiedAt }, names] of found) {
    // A key that ends in a slash stands for a folder, and so does the `_$folder$` of EMR and old Hadoop.
    const name = key.slice(key.lastIndexOf("/") + 1);
    const isFolder = name === "" || name.endsWith("_$folder$");
    if (isFolder || names.some(isHidden) || !listing.wants(name, modifiedAt)) continue;
    const file = s3Path({ ...address, key });
    files.set(key, { path: file, size, ...partitionOf(file, names, rules), remote: { size, version, modifiedAt } });
  }
  return [...files.values()];
}

/** The committed object with this key, and those in the folder of that name. */
export function objectsAt(bucket: Bucket, address: S3Address): Promise<S3Object[]> {
  const { key } = address;
  return settled(bucket, address, async () => {
    // Some keys may read an object and not list, and others may list a folder and not ask for its bare name.
    const object = key === "" ? undefined : await bucket.head(key).catch(unless(403, 404));
    if (object === undefined) return bucket.list(prefixOf(key));
    return [object, ...((await bucket.list(prefixOf(key)).catch(unless(403))) ?? [])];
  });
}

async function settled(bucket: Bucket, address: S3Address, list: () => Promise<S3Object[]>): Promise<S3Object[]> {
  const objects = await committedObjects(bucket, address.key, list);
  if (objects !== undefined) return objects;
  const detail = `Cannot list ${s3Path(address)}: writes keep changing it. Try again when they have ended.`;
  throw new FiresteelError("FAILED_READ_FILE.NO_HINT", detail);
}

/** Lists only the keys that start as the glob does. */
async function matchGlob(bucket: Bucket, address: S3Address, glob: string): Promise<Found[]> {
  const start = glob.split(/[*?[\\]/, 1)[0];
  const folder = start.slice(0, Math.max(0, start.lastIndexOf("/")));
  const segments = glob.split("/");
  const matchers = segments.map(nameMatcher);
  /** How many of the names the glob takes, from these positions on. */
  const depthOf = (names: readonly string[], segment: number, name: number): number | undefined => {
    if (segment === segments.length) return name;
    const anyDepth = segments[segment] === "**" && segment < segments.length - 1;
    const skipped = anyDepth ? depthOf(names, segment + 1, name) : undefined;
    if (skipped !== undefined || name === names.length || !matchers[segment](names[name])) return skipped;
    if (isHidden(names[name]) && !/^[._]/.test(segments[segment])) return undefined;
    return depthOf(names, anyDepth ? segment : segment + 1, name + 1);
  };
  const objects = await settled(bucket, { ...address, key: folder }, () => bucket.list(start));
  return objects.flatMap((object): Found[] => {
    const names = object.key.split("/");
    const depth = depthOf(names, 0, 0);
    return depth === undefined ? [] : [[object, names.slice(depth)]];
  });
}
