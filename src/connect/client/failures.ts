import { Buffer } from "node:buffer";
import type { IncomingHttpHeaders } from "node:http2";
import { FiresteelError } from "../../core/errors.js";
import { decode } from "../protocol/codec.js";
import type { Address } from "./address.js";

/** A call that did not get through or was cut off, so that another try may work. */
export class Unreachable extends Error {}

const [PERMISSION_DENIED, RESOURCE_EXHAUSTED, UNIMPLEMENTED, UNAVAILABLE, UNAUTHENTICATED] = [7, 8, 12, 14, 16];

/** What gRPC makes of an answer with no status of its own, such as a proxy's. */
const STATUS_OF_HTTP: Readonly<Record<string, number>> = {
  401: UNAUTHENTICATED,
  403: PERMISSION_DENIED,
  429: UNAVAILABLE,
  502: UNAVAILABLE,
  503: UNAVAILABLE,
  504: UNAVAILABLE,
};

const NO_MESSAGE = "Spark failed with no message, as it does if its stack overflows. See its log.";

/** The text without the values of the address's headers, which a server or a proxy may have echoed. */
function redacted(text: string, { headers }: Address): string {
  const secrets = Object.entries(headers).flatMap(([name, value]) =>
    name === "authorization" ? [value.replace(/^Bearer /, "")] : value.length >= 8 ? [value] : [],
  );
  return secrets.reduce((rest, secret) => rest.replaceAll(secret, "***"), text);
}

export function connectionFailed(address: Address, detail: string): FiresteelError {
  return new FiresteelError(
    "FIRESTEEL_CONNECTION_FAILED",
    `Spark Connect at ${address.label} ${redacted(detail, address)}`,
  );
}

/** An error that one of our own expressions raised carries its class in its text. */
const RAISED = /\[USER_RAISED_EXCEPTION\] \[([A-Z_.]+)\] (.*?)(?: SQLSTATE: P0001|$)/s;

function sparkError(message: string, errorClass: string | undefined): FiresteelError {
  const [, raised, ours] = RAISED.exec(message) ?? [];
  if (raised !== undefined) return new FiresteelError(raised, ours);
  const code = errorClass ?? /\[([A-Z][A-Z\d_.]+)\] /.exec(message)?.[1] ?? "FIRESTEEL_SPARK_ERROR";
  // What follows the SQLSTATE is a dump of the plan or of a stack.
  const [detail] = message.replace(`[${code}] `, "").split(/(?<=SQLSTATE: \w{5}(?:; line \d+ pos \d+)?);\n|\n\tat /);
  return new FiresteelError(code, detail.trim());
}

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export const speaksGrpc = (headers: IncomingHttpHeaders): boolean =>
  String(headers["content-type"]).startsWith("application/grpc");

/** What a call's headers and trailers say went wrong, if anything did. */
export function failureOf(headers: IncomingHttpHeaders, address: Address): Error | undefined {
  const http = String(headers[":status"]);
  const isGrpc = http === "200" && speaksGrpc(headers);
  if (isGrpc && !("grpc-status" in headers)) return new Unreachable("the connection was cut");
  const status = Number(headers["grpc-status"] ?? STATUS_OF_HTTP[http] ?? UNIMPLEMENTED);
  if (status === 0) return undefined;
  const { message: whole, details = [] } = decode(
    "Status",
    Buffer.from(String(headers["grpc-status-details-bin"] ?? ""), "base64"),
  );
  const unexplained = isGrpc ? NO_MESSAGE : `HTTP status ${http}`;
  const message = redacted(whole ?? unescaped(String(headers["grpc-message"] ?? unexplained)), address);
  const info = details.find(({ type_url }) => type_url?.endsWith("/google.rpc.ErrorInfo"))?.value;
  const errorClass = info && decode("ErrorInfo", info).metadata?.errorClass;
  if (status === UNAVAILABLE || errorClass === "INVALID_CURSOR.DISCONNECTED") return new Unreachable(message);
  if (status === UNAUTHENTICATED || status === PERMISSION_DENIED) {
    const detail = `Spark Connect at ${address.label} refused this client: ${message}. Check the token in the address.`;
    return new FiresteelError("FIRESTEEL_ACCESS_DENIED", detail);
  }
  if (status === UNIMPLEMENTED) return connectionFailed(address, `is not a server of Spark 4: ${message}.`);
  if (status === RESOURCE_EXHAUSTED) return connectionFailed(address, `refused the request: ${message}.`);
  return sparkError(message, errorClass);
}
