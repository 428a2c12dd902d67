/** Answers that the server of test/integration/s3.test.ts never gives. */
import { expect, test } from "vitest";
import { resolveSettings } from "../../src/core/settings.js";
import { listFiles } from "../../src/storage/list-files.js";
import { openBucket } from "../../src/storage/remote/s3-bucket.js";
import { serve } from "../support/loopback.js";

async function listed(keys: string[], isTruncated: boolean) {
  const endpoint = await serve((request, response) => {
    if (request.method === "HEAD") return response.writeHead(404).end();
    const prefix = new URL(request.url, endpoint).searchParams.get("prefix");
    const found = keys.filter((key) => key.startsWith(prefix)).map((key) => `<Contents><Key>${key}</Key></Contents>`);
    const truncation = `<IsTruncated>${isTruncated && found.length > 0}</IsTruncated>`;
    response.end(`<ListBucketResult>${truncation}${found.join("")}</ListBucketResult>`);
  });
  const s3a = { endpoint, "access.key": "dummy-id", "secret.key": "dummy-secret" };
  return (await listFiles(["s3://bucket/t"], {}, { ...resolveSettings(), s3a })).map(({ path }) => path);
}

test("the markers of folders are not data", async () => {
  const keys = ["t/", "t/p=1/", "t/p=1/a.csv", "t/p=1_$folder$"];
  expect(await listed(keys, false)).toEqual(["s3://bucket/t/p=1/a.csv"]);
});

test("a listing that is cut short, with no way to the rest, is an error", async () => {
  await expect(listed(["t/a.csv"], true)).rejects.toThrow("lists only some of the keys");
});

test("unfinished uploads are ended on every page, though one has gone already", async () => {
  const ended = [];
  const endpoint = await serve((request, response) => {
    const { pathname, searchParams } = new URL(request.url, endpoint);
    if (request.method === "DELETE") return response.writeHead(ended.push(pathname) === 1 ? 404 : 204).end();
    const page = searchParams.get("key-marker") === "k" && searchParams.get("upload-id-marker") === "u" ? 2 : 1;
    const uploads = ["job", "other"].map(
      (name) => `<Upload><Key>t/${name}${page}</Key><UploadId>u</UploadId></Upload>`,
    );
    const next = `<IsTruncated>${page === 1}</IsTruncated><NextKeyMarker>k</NextKeyMarker><NextUploadIdMarker>u</NextUploadIdMarker>`;
    response.end(`<ListMultipartUploadsResult>${next}${uploads.join("")}</ListMultipartUploadsResult>`);
  });
  const s3a = { endpoint, "access.key": "dummy-id", "secret.key": "dummy-secret" };
  await (await openBucket("write", { scheme: "s3", bucket: "bucket", key: "t" }, s3a)).abortUploads("t/", "job");
  expect(ended).toEqual(["/bucket/t/job1", "/bucket/t/job2"]);
});
