import type * as Sdk from "@aws-sdk/client-s3";
import { FiresteelError, messageOf, notImplemented } from "../../core/errors.js";
import { importOptional } from "../../core/optional-package.js";
import { type S3Address, s3Path } from "../../core/remote-paths.js";
import { S3A_PREFIX } from "../../core/settings.js";
import { DEFAULT_RETRIES, DEFAULT_TIMEOUT_MS, type RequestFailure, statusOf, withRetries } from "./retries.js";
import type { RemoteScope } from "./scope.js";

/** A bucket, as one session's settings reach it. */
export interface S3Connection {
  /** The size of the parts of an upload. */
  readonly partBytes: number;
  /** What every request that makes an object also states. */
  readonly encryption: Pick<Sdk.PutObjectRequest, "ServerSideEncryption" | "SSEKMSKeyId">;
  /** Runs `request` with retries. A failure becomes an error that names `key`, and has the HTTP `status`. */
  send<T>(key: string, request: (s3: Sdk.S3) => Promise<T>): Promise<T>;
}

type Setting = (name: string) => string | undefined;

const MIB = 2 ** 20;
const BYTES = { "": 1, k: 2 ** 10, m: MIB, g: 2 ** 30 };
const MILLISECONDS = { "": 1, ms: 1, s: 1000, m: 60_000 };
const ENCRYPTIONS: Readonly<Record<string, Sdk.ServerSideEncryption>> = { AES256: "AES256", "SSE-KMS": "aws:kms" };

const WRONG_KEYS = `the keys were not accepted. Check ${S3A_PREFIX}access.key and secret.key, or the AWS_ variables.`;
const CAUSES: ReadonlyMap<string | number, string> = new Map<string | number, string>([
  ["NoSuchBucket", "there is no such bucket. Check its name and the endpoint."],
  ["InvalidAccessKeyId", WRONG_KEYS],
  ["SignatureDoesNotMatch", WRONG_KEYS],
  ["InvalidObjectState", "it is archived. Restore it first."],
  ["ExpiredToken", "the session token has expired. Get a new one."],
  [
    "CredentialsProviderError",
    `no keys were found. Set ${S3A_PREFIX}access.key and secret.key, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.`,
  ],
  [403, "access is denied. Check the keys and the bucket's policy."],
  [404, "it does not exist. It may have been removed or overwritten since the query was planned."],
  [412, "it changed while it was being read. Run the query again."],
]);

/** Each keeps its connections open. */
const clients = new Map<string, Sdk.S3>();

export async function connect(access: "read" | "write", at: S3Address, s3a: RemoteScope["s3a"]): Promise<S3Connection> {
  const setting: Setting = (name) => s3a[`bucket.${at.bucket}.${name}`] || s3a[name] || undefined;
  const { S3 } = await importOptional<typeof Sdk>("@aws-sdk/client-s3", "S3 paths need the AWS client.");
  const variables = Object.entries(process.env).filter(([name]) => name.startsWith("AWS_"));
  const identity = JSON.stringify([at.bucket, s3a, variables]);
  const client = clients.get(identity) ?? new S3(configOf(setting));
  clients.set(identity, client);
  const retries = quantity(setting, "retry.limit", { "": 1 }) ?? DEFAULT_RETRIES;
  const secrets = [
    ...["access.key", "secret.key", "session.token"].map(setting),
    ...variables.map(([name, value]) => (/KEY|TOKEN/.test(name) ? value : undefined)),
  ];
  return {
    partBytes: Math.max(5 * MIB, quantity(setting, "multipart.size", BYTES) ?? 16 * MIB),
    encryption: encryptionOf(setting),
    send: (key, request) =>
      withRetries(retries, () => request(client)).catch((error) => {
        throw requestError(access, s3Path({ ...at, key }), error, secrets);
      }),
  };
}

/** What the settings leave open, the AWS client takes from its variables, profiles and roles. */
function configOf(setting: Setting): Sdk.S3ClientConfig {
  const { AWS_ENDPOINT_URL_S3, AWS_ENDPOINT_URL, AWS_REGION, AWS_DEFAULT_REGION } = process.env;
  const host = setting("endpoint") ?? (AWS_ENDPOINT_URL_S3 || AWS_ENDPOINT_URL || undefined);
  const scheme = /^false$/i.test(setting("connection.ssl.enabled") ?? "") ? "http" : "https";
  const timeout = quantity(setting, "connection.timeout", MILLISECONDS) ?? DEFAULT_TIMEOUT_MS;
  return {
    ...credentialsOf(setting),
    endpoint: host === undefined || host.includes("://") ? host : `${scheme}://${host}`,
    // A request that goes to the wrong region is sent on to the bucket's own.
    region: setting("endpoint.region") ?? (AWS_REGION || AWS_DEFAULT_REGION || "us-east-1"),
    followRegionRedirects: true,
    forcePathStyle: /^true$/i.test(setting("path.style.access") ?? String(host !== undefined)),
    maxAttempts: 1,
    requestHandler: { connectionTimeout: timeout, socketTimeout: timeout },
    // Many other servers that speak S3 refuse the newer checksums.
    requestChecksumCalculation: "WHEN_REQUIRED",
    responseChecksumValidation: "WHEN_REQUIRED",
  };
}

function credentialsOf(setting: Setting): Pick<Sdk.S3ClientConfig, "credentials" | "signer"> {
  if (setting("assumed.role.arn") !== undefined) {
    throw notImplemented(`${S3A_PREFIX}assumed.role.arn`, "Name the role in a profile, and set AWS_PROFILE.");
  }
  if (/^[\w.]*AnonymousAWSCredentialsProvider$/.test(setting("aws.credentials.provider") ?? "")) {
    return { credentials: { accessKeyId: "", secretAccessKey: "" }, signer: { sign: async (request) => request } };
  }
  const [accessKeyId, secretAccessKey, sessionToken] = ["access.key", "secret.key", "session.token"].map(setting);
  if (accessKeyId && secretAccessKey) return { credentials: { accessKeyId, secretAccessKey, sessionToken } };
  if (!accessKeyId && !secretAccessKey) return {};
  throw new FiresteelError("INVALID_CONF_VALUE", `Set both ${S3A_PREFIX}access.key and secret.key, or neither.`);
}

/** An encryption that cannot be had is refused, so that nothing is stored less safely than was asked. */
function encryptionOf(setting: Setting): S3Connection["encryption"] {
  const algorithm = setting("encryption.algorithm") ?? setting("server-side-encryption-algorithm");
  if (algorithm === undefined) return {};
  if (!Object.hasOwn(ENCRYPTIONS, algorithm)) throw notImplemented(`${algorithm} in S3`, "Use AES256 or SSE-KMS.");
  const key = setting("encryption.key") ?? setting("server-side-encryption.key");
  return { ServerSideEncryption: ENCRYPTIONS[algorithm], SSEKMSKeyId: algorithm === "SSE-KMS" ? key : undefined };
}

function quantity(setting: Setting, name: string, units: Readonly<Record<string, number>>): number | undefined {
  const text = setting(name);
  if (text === undefined) return undefined;
  const [, digits, unit] = /^(\d+)([a-z]{0,2})$/.exec(text.trim().toLowerCase()) ?? [];
  if (units[unit] !== undefined) return Number(digits) * units[unit];
  const endings = Object.keys(units).filter(Boolean).join(", ");
  const wanted = `a whole number${endings && `, which may end in ${endings}`}`;
  throw new FiresteelError("INVALID_CONF_VALUE", `${S3A_PREFIX}${name} cannot be "${text}". It takes ${wanted}.`);
}

/** It has no `cause`: the client's own errors hold the request, with its key and token. */
function requestError(access: string, path: string, error: unknown, secrets: readonly (string | undefined)[]): Error {
  if (error instanceof FiresteelError) return error;
  const { name = "", code } = error as RequestFailure;
  const status = statusOf(error);
  const said = secrets.reduce<string>(
    (text, secret) => (secret ? text.replaceAll(secret, "***") : text),
    messageOf(error),
  );
  const unknown = `${status === undefined ? (code ?? name) : `HTTP ${status}, ${name}`}: ${said.split("\n")[0]}`;
  const reason = CAUSES.get(name) ?? CAUSES.get(status ?? 0) ?? `the request failed (${unknown}). Check the endpoint.`;
  const readCode = status === 404 ? "FAILED_READ_FILE.FILE_NOT_EXIST" : "FAILED_READ_FILE.NO_HINT";
  const detail = `Cannot ${access} ${path}: ${reason}`;
  return Object.assign(new FiresteelError(access === "read" ? readCode : "TASK_WRITE_FAILED", detail), { status });
}
