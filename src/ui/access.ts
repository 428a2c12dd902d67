import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { isIP } from "node:net";
import { hostname } from "node:os";

function isLoopback(host: string): boolean {
  return host === "localhost" || host === "::1" || (isIP(host) === 4 && host.startsWith("127."));
}

const digestOf = (text: string): Buffer => createHash("sha256").update(text).digest();

/** Who may use the server that listens on `host`. */
export class Access {
  /** Made up if the address is not a loopback one and none was given. */
  readonly token: string | undefined;

  constructor(
    private readonly host: string,
    token: string,
  ) {
    this.token = token || (isLoopback(host) ? undefined : randomBytes(24).toString("base64url"));
  }

  /**
   * Why a request is refused whatever its token. Another site can point a name of its own at this address, which
   * shows in Host, or have the browser send a request here, which shows in Origin.
   */
  objectionTo({ host = "", origin }: IncomingHttpHeaders): string | undefined {
    const [, bracketed, plain] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/i.exec(host) ?? [];
    const name = (bracketed ?? plain ?? "").toLowerCase();
    const isOurs = isIP(name) !== 0 || [this.host, hostname()].some((each) => each.toLowerCase() === name);
    if (!isLoopback(name) && (isLoopback(this.host) || !isOurs))
      return "This server does not answer to that host name.";
    if (origin !== undefined && origin.replace(/^https?:\/\//, "") !== host)
      return "Other sites may not use this server.";
    return undefined;
  }

  accepts(token: string | null | undefined): boolean {
    return this.token === undefined || timingSafeEqual(digestOf(token ?? ""), digestOf(this.token));
  }
}
