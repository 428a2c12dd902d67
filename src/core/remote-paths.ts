import { invalidArgument } from "./errors.js";

/** An object or a folder in S3. The key has no slash at either end. */
export interface S3Address {
  readonly scheme: string;
  readonly bucket: string;
  readonly key: string;
}

export function isS3(path: string): boolean {
  return /^s3a?:\/\//i.test(path);
}

export function isWeb(path: string): boolean {
  return /^https?:\/\//i.test(path);
}

export function isRemote(path: string): boolean {
  return isS3(path) || isWeb(path);
}

/** As in Hadoop, the key is taken as it is, without percent decoding. */
export function parseS3(path: string): S3Address {
  const [scheme, , bucket, ...names] = path.split("/");
  if (!/^[\w.-]+$/.test(bucket)) {
    const wayOut = "Give keys in spark.hadoop.fs.s3a.access.key and secret.key, never in the path.";
    throw invalidArgument(`An S3 path is s3://bucket/key, and this one does not start with a bucket's name. ${wayOut}`);
  }
  return { scheme: scheme.toLowerCase(), bucket, key: names.join("/").replace(/\/+$/, "") };
}

export function s3Path({ scheme, bucket, key }: S3Address): string {
  return `${scheme}//${bucket}${key === "" ? "" : "/"}${key}`;
}

/** What the keys inside a folder start with. */
export function prefixOf(folder: string): string {
  return folder === "" ? "" : `${folder}/`;
}

export function parseUrl(path: string): URL {
  if (URL.canParse(path)) return new URL(path);
  throw invalidArgument("A path that starts with http is not a valid URL. Check its host, and escape any password.");
}

/** The path as plans and messages show it. A URL loses its password and its query, which may hold a signature. */
export function shownPath(path: string): string {
  if (isS3(path)) return s3Path(parseS3(path));
  if (!isWeb(path)) return path;
  const { origin, pathname } = parseUrl(path);
  return origin + pathname;
}
