/** Answers that the server of test/integration/s3.test.ts never gives. */
import { expect, test } from "vitest";
import { resolveSettings } from "../../src/core/settings.js";
import { listFiles } from "../../src/storage/list-files.js";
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
