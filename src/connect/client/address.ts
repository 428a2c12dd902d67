import { FiresteelError } from "../../core/errors.js";

/** A connection string, read. */
export interface Address {
  /** `host:port`, which is all of it that a message may show. */
  readonly label: string;
  readonly host: string;
  readonly port: number;
  readonly usesTls: boolean;
  readonly userId: string | undefined;
  readonly userAgent: string;
  readonly sessionId: string | undefined;
  readonly maxMessageBytes: number;
  /** They may be secret. */
  readonly headers: Readonly<Record<string, string>>;
}

const FORM = /^sc:\/\/(\[[\da-f:.]+\]|[\w.-]+)(?::(\d{1,5}))?(?:\/(?:;(.*))?)?$/is;
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/i;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** No error quotes the string, since any part of a malformed one may be a token. */
function refuse(cause: string): never {
  const detail = `The Spark Connect address ${cause}. Write it as sc://host:15002, or sc://host:443/;use_ssl=true;token=...`;
  throw new FiresteelError("INVALID_CONNECT_URL", detail);
}

function readParameter(pair: string): [string, string] {
  const [, key, value] = /^([\w.-]+)=(.*)$/s.exec(pair) ?? refuse("has a parameter that is not name=value");
  try {
    return [key.toLowerCase(), decodeURIComponent(value)];
  } catch {
    return refuse("has a % that starts no escape");
  }
}

/** `sc://host:port/;name=value;...`. A parameter that the protocol does not name is sent as a header. */
export function parseAddress(text: string): Address {
  const [, host, digits = "15002", list = ""] = FORM.exec(String(text)) ?? refuse("is malformed");
  const {
    use_ssl: ssl = "false",
    token = process.env.SPARK_CONNECT_AUTHENTICATE_TOKEN,
    user_id: userId,
    user_agent: userAgent = "firesteel",
    session_id: sessionId,
    grpc_max_message_size: size = String(128 * 2 ** 20),
    ...others
  } = Object.fromEntries(list.split(";").filter(Boolean).map(readParameter)) as Record<string, string>;
  const port = Number(digits);
  const headers = { ...others, ...(token && { authorization: `Bearer ${token}` }) };
  if (port < 1 || port > 65_535) refuse("has a port that is not from 1 to 65535");
  if (!/^(true|false)$/i.test(ssl)) refuse("has a use_ssl that is not true or false");
  if (sessionId !== undefined && !UUID.test(sessionId)) refuse("has a session_id that is not a UUID");
  if (!/^[1-9]\d*$/.test(size)) refuse("has a grpc_max_message_size that is not a number of bytes");
  if (Object.values(headers).some((value) => /[^ -~]/.test(value))) refuse("has a value that is not printable ASCII");
  return {
    label: `${host}:${port}`,
    host: host.replace(/[[\]]/g, ""),
    port,
    // A token never crosses a network in the clear.
    usesTls: ssl.toLowerCase() === "true" || (Boolean(token) && !LOOPBACK.test(host)),
    userId,
    userAgent,
    sessionId,
    maxMessageBytes: Number(size),
    headers,
  };
}
