import { isIPv6 } from "node:net";

/** The parts of a URI as they were written. */
export interface Uri {
  readonly scheme?: string;
  readonly authority?: string;
  readonly userInfo?: string;
  readonly host?: string;
  readonly path?: string;
  readonly query?: string;
  readonly fragment?: string;
}

const PARTS = /^(?:([^:/?#]*):)?((?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?)(?:#(.*))?$/;
const FORBIDDEN = /[\p{Cc}\p{Z}"<>\\^`{|}]|%(?![\da-f]{2})/iu;
const SERVER = /^(?:([^@[\]]*)@)?(\[[^\]]*\]|[A-Za-z\d.-]+)(?::(\d*))?$/;

function isHost(host: string): boolean {
  if (host.startsWith("[")) return isIPv6(host.slice(1, -1));
  const labels = host.replace(/\.$/, "").split(".");
  if (/^\d+(\.\d+){3}$/.test(host)) return labels.every((label) => Number(label) <= 255);
  const isLabel = (label: string): boolean => label !== "" && !label.startsWith("-") && !label.endsWith("-");
  return labels.every(isLabel) && (labels.length === 1 || /^[A-Za-z]/.test(labels[labels.length - 1]));
}

/**
 * Reads a URI by RFC 2396, as Java does, or gives `undefined`. `new URL()` would not do: it repairs and normalizes.
 * An authority that is not a host name or an address, such as `a_b`, has no host.
 */
export function parseUri(text: string): Uri | undefined {
  const match = FORBIDDEN.test(text) ? null : PARTS.exec(text);
  if (match === null) return undefined;
  const [, scheme, rest, authority, path, query, fragment] = match;
  if (fragment?.includes("#")) return undefined;
  if (scheme !== undefined) {
    if (!/^[A-Za-z][A-Za-z\d+.-]*$/.test(scheme) || rest === "") return undefined;
    if (!rest.startsWith("/")) return { scheme, fragment };
  }
  if (/[[\]]/.test(path) || (rest === "//" && fragment === undefined)) return undefined;
  const uri = { scheme, authority: authority || undefined, path, query, fragment };
  const [, userInfo, host, port = ""] = SERVER.exec(authority ?? "") ?? [];
  if (host !== undefined && isHost(host) && Number(port) < 2 ** 31) return { ...uri, userInfo, host };
  return /[[\]]/.test(authority ?? "") ? undefined : uri;
}
