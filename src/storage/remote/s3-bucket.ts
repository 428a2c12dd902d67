import { Buffer } from "node:buffer";
import type { CompletedPart, ListMultipartUploadsRequest } from "@aws-sdk/client-s3";
import type { S3Address } from "../../core/remote-paths.js";
import { cutShort, statusOf } from "./retries.js";
import { connect, type S3Connection } from "./s3-client.js";
import type { RemoteScope } from "./scope.js";

export interface S3Object {
  readonly key: string;
  readonly size: number;
  /** The ETag. */
  readonly version: string;
  readonly modifiedAt: number;
}

/** An object in the making. It appears when it is completed. Parts count from 1. */
export interface Upload {
  add(part: number, bytes: Uint8Array): Promise<void>;
  /** Adds a range of another object. */
  copy(part: number, from: string, range: string): Promise<void>;
  complete(): Promise<void>;
  abort(): Promise<unknown>;
}

/** The most that S3 deletes in one request. */
const KEYS_PER_DELETE = 1000;

/** One request copies up to this many parts' worth, and never the 5 GiB that S3 would refuse. */
const PARTS_PER_COPY = 64;

/** Turns a failure with one of these HTTP statuses into `undefined`. */
export function unless(...statuses: number[]): (error: unknown) => undefined {
  return (error) => {
    if (!statuses.includes(statusOf(error) ?? 0)) throw error;
  };
}

export async function openBucket(access: "read" | "write", at: S3Address, s3a: RemoteScope["s3a"]): Promise<Bucket> {
  return new Bucket(at.bucket, await connect(access, at, s3a));
}

/** The requests that we make of S3. */
export class Bucket {
  readonly partBytes: number;
  private readonly send: S3Connection["send"];

  constructor(
    private readonly name: string,
    private readonly connection: S3Connection,
  ) {
    this.partBytes = connection.partBytes;
    this.send = connection.send;
  }

  async head(key: string): Promise<S3Object> {
    const found = await this.send(key, (s3) => s3.headObject(this.at(key)));
    return { key, size: found.ContentLength ?? 0, version: found.ETag ?? "", modifiedAt: Number(found.LastModified) };
  }

  /** The objects whose keys start with `prefix`, page after page. With `isShallow`, none from deeper folders. */
  async list(prefix: string, isShallow = false): Promise<S3Object[]> {
    const objects: S3Object[] = [];
    const query = { Bucket: this.name, Prefix: prefix, Delimiter: isShallow ? "/" : undefined };
    let token: string | undefined;
    do {
      const page = await this.send(prefix, async (s3) => {
        const answer = await s3.listObjectsV2({ ...query, ContinuationToken: token });
        // A server that knows only the first version of the request answers in that one.
        if (answer.IsTruncated && !answer.NextContinuationToken)
          throw new Error("the server lists only some of the keys, and may lack ListObjectsV2");
        return answer;
      });
      for (const { Key: key = "", Size: size = 0, ETag: version = "", LastModified } of page.Contents ?? []) {
        objects.push({ key, size, version, modifiedAt: Number(LastModified) });
      }
      token = page.IsTruncated ? page.NextContinuationToken : undefined;
    } while (token !== undefined);
    return objects;
  }

  /** A range, which is not empty and lies within the object. It fails if the object is no longer that version. */
  read({ key, version }: Pick<S3Object, "key" | "version">, start: number, length: number): Promise<Uint8Array> {
    const range = { Range: `bytes=${start}-${start + length - 1}`, IfMatch: version || undefined };
    return this.send(key, async (s3) => {
      const bytes = await (await s3.getObject({ ...this.at(key), ...range })).Body?.transformToByteArray();
      if (bytes?.length !== length) throw cutShort();
      return bytes;
    });
  }

  async put(key: string, body: Uint8Array | string): Promise<void> {
    await this.send(key, (s3) =>
      s3.putObject({ ...this.creating(key), Body: body, ContentLength: Buffer.byteLength(body) }),
    );
  }

  async beginUpload(key: string): Promise<Upload> {
    const { UploadId } = await this.send(key, (s3) => s3.createMultipartUpload(this.creating(key)));
    const upload = { ...this.at(key), UploadId };
    const Parts: CompletedPart[] = [];
    return {
      add: async (PartNumber, Body) => {
        const { ETag } = await this.send(key, (s3) => s3.uploadPart({ ...upload, PartNumber, Body }));
        Parts[PartNumber - 1] = { PartNumber, ETag };
      },
      copy: async (PartNumber, from, CopySourceRange) => {
        const request = { ...upload, PartNumber, CopySource: this.source(from), CopySourceRange };
        const { CopyPartResult } = await this.send(key, (s3) => s3.uploadPartCopy(request));
        Parts[PartNumber - 1] = { PartNumber, ETag: CopyPartResult?.ETag };
      },
      complete: async () => {
        await this.send(key, (s3) => s3.completeMultipartUpload({ ...upload, MultipartUpload: { Parts } }));
      },
      abort: () => this.abortUpload(key, UploadId),
    };
  }

  /** Copies within the server. */
  async copy({ key: from, size }: S3Object, key: string): Promise<void> {
    const step = Math.min(PARTS_PER_COPY * this.partBytes, 2 ** 32);
    if (size <= step) {
      await this.send(key, (s3) => s3.copyObject({ ...this.creating(key), CopySource: this.source(from) }));
      return;
    }
    const upload = await this.beginUpload(key);
    for (let start = 0; start < size; start += step) {
      await upload.copy(start / step + 1, from, `bytes=${start}-${Math.min(size, start + step) - 1}`);
    }
    await upload.complete();
  }

  async remove(keys: readonly string[]): Promise<void> {
    for (let start = 0; start < keys.length; start += KEYS_PER_DELETE) {
      const Objects = keys.slice(start, start + KEYS_PER_DELETE).map((Key) => ({ Key }));
      await this.send(keys[start], async (s3) => {
        const { Errors: [failure] = [] } = await s3.deleteObjects({
          Bucket: this.name,
          Delete: { Objects, Quiet: true },
        });
        if (failure === undefined) return;
        throw Object.assign(new Error(`${failure.Key} cannot be deleted`), { name: failure.Code });
      });
    }
  }

  /** Ends the unfinished uploads under `prefix` whose keys hold `word`. They are invisible, but are paid for. */
  async abortUploads(prefix: string, word: string): Promise<void> {
    let after: { KeyMarker?: string; UploadIdMarker?: string } | undefined = {};
    while (after !== undefined) {
      const request: ListMultipartUploadsRequest = { Bucket: this.name, Prefix: prefix, ...after };
      const page = await this.send(prefix, (s3) => s3.listMultipartUploads(request));
      for (const { Key, UploadId } of page.Uploads ?? [])
        if (Key?.includes(word)) await this.abortUpload(Key, UploadId);
      const { IsTruncated, NextKeyMarker: KeyMarker, NextUploadIdMarker: UploadIdMarker } = page;
      after = IsTruncated && KeyMarker ? { KeyMarker, UploadIdMarker } : undefined;
    }
  }

  /** Another process, or a try that seemed to fail, may have ended it already. */
  private abortUpload(key: string, UploadId: string | undefined): Promise<unknown> {
    return this.send(key, (s3) => s3.abortMultipartUpload({ ...this.at(key), UploadId })).catch(unless(404));
  }

  private at(Key: string): { Bucket: string; Key: string } {
    return { Bucket: this.name, Key };
  }

  private creating(key: string): { Bucket: string; Key: string } {
    return { ...this.at(key), ...this.connection.encryption };
  }

  private source(key: string): string {
    return [this.name, ...key.split("/")].map(encodeURIComponent).join("/");
  }
}
