/** The SASL handshake of Thrift's transport, for the mechanism PLAIN (RFC 4616). */
import { FiresteelError } from "../../core/errors.js";
import { type Inbox, malformed } from "./inbox.js";
import { Outbox } from "./outbox.js";
import { BYTE, STRING } from "./thrift.js";

export const SASL = { start: 1, ok: 2, bad: 3, complete: 5 } as const;

/** The password that the client gives. */
export async function readPlainLogin(inbox: Inbox): Promise<string> {
  await BYTE.read(inbox);
  const mechanism = await STRING.read(inbox);
  if (mechanism !== "PLAIN")
    throw new FiresteelError("FIRESTEEL_LOGIN_FAILED", "This server takes only the SASL mechanism PLAIN, or NOSASL.");
  const status = await BYTE.read(inbox);
  const parts = (await STRING.read(inbox)).split("\0");
  if ((status !== SASL.ok && status !== SASL.complete) || parts.length !== 3) throw malformed("it is no PLAIN login");
  return parts[2];
}

export function saslMessage(status: number, payload = ""): Uint8Array {
  const outbox = new Outbox();
  outbox.integer(status, 1);
  outbox.sized(payload);
  return outbox.bytes;
}
