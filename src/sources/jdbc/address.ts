import { FiresteelError, notImplemented } from "../../core/errors.js";
import { OptionReader } from "../../text/options.js";

/** `prefer` and `require` encrypt but trust any server. `verify-ca` checks its certificate, and `verify-full` its name too. */
export type Encryption = "disable" | "prefer" | "require" | "verify-ca" | "verify-full";

/** Where a database is, and how to log in. */
export interface Address {
  readonly product: "postgresql" | "mysql" | "sqlserver";
  readonly host: string;
  readonly port?: number;
  /** A named instance of SQL Server. */
  readonly instance?: string;
  readonly database?: string;
  readonly user?: string;
  readonly password?: string;
  readonly encryption: Encryption;
  /** The URL's properties and the options, for what one dialect alone takes. */
  readonly properties: OptionReader;
}

const HOST = String.raw`(?<host>\[[\da-f:.]+\]|[\w.-]*)`;
const PORT = String.raw`(?::(?<port>\d{1,5}))?`;
const WITH_QUERY = new RegExp(
  String.raw`^jdbc:(?<product>postgresql|mysql|mariadb):(?://(?:(?<user>[^:/?@]*)(?::(?<password>[^/?]*))?@)?${HOST}${PORT}(?:/|(?=\?|$))|(?!//))(?<database>[^?/]*)(?:\?(?<rest>.*))?$`,
  "is",
);
const WITH_SEMICOLONS = new RegExp(
  String.raw`^jdbc:(?<product>sqlserver)://${HOST}(?:\\(?<instance>[\w$]+))?${PORT}(?<rest>;.*)?$`,
  "is",
);

/** The URL may hold a password, so no message quotes it. */
function invalidUrl(): FiresteelError {
  const detail =
    "The option url takes jdbc:postgresql://host:port/database, the same with mysql or mariadb, or " +
    "jdbc:sqlserver://host:port;databaseName=database, with one host. Percent-encode special characters.";
  return new FiresteelError("FIRESTEEL_INVALID_OPTION", detail);
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw invalidUrl();
  }
}

function propertiesIn(rest: string, isSqlServer: boolean): [string, string][] {
  if (!isSqlServer)
    return [...rest.matchAll(/([^&=]+)=?([^&]*)/g)].map(([, key, value]) => [key, decoded(value.replaceAll("+", " "))]);
  return [...rest.matchAll(/;([^;=]+)=\s*(?:\{((?:[^}]|\}\})*)\}|([^;]*))/g)].map(([, key, braced, bare]) => [
    key.trim(),
    braced?.replaceAll("}}", "}") ?? bare.trim(),
  ]);
}

/** An option wins over a property of the URL. */
export function addressOf(options: Readonly<Record<string, string>>): Address {
  const { url = "" } = options;
  const parts = (WITH_QUERY.exec(url) ?? WITH_SEMICOLONS.exec(url))?.groups;
  if (parts === undefined) {
    const other = /^jdbc:(?!postgresql|mysql|mariadb|sqlserver)(\w+):/i.exec(url);
    if (other === null) throw invalidUrl();
    throw notImplemented(`jdbc:${other[1]} databases`, "Add a source for it with spark.sources.register().");
  }
  const product = parts.product.toLowerCase().replace("mariadb", "mysql") as Address["product"];
  const inUrl = propertiesIn(parts.rest ?? "", product === "sqlserver").map(([key, value]) => [
    key.toLowerCase(),
    value,
  ]);
  const properties = new OptionReader({ ...Object.fromEntries(inUrl), ...options });
  const part = (name: string): string | undefined => (parts[name] ? decoded(parts[name]) : undefined);
  const port = part("port") ?? properties.text("portNumber", "port");
  return {
    product,
    host: parts.host?.replace(/^\[|\]$/g, "") || (properties.text("serverName") ?? "localhost"),
    port: port === undefined ? undefined : Number(port),
    instance: parts.instance ?? properties.text("instanceName"),
    database: part("database") ?? properties.text("databaseName", "database"),
    user: properties.text("user", "userName") ?? part("user"),
    password: properties.text("password", "pwd") ?? part("password"),
    encryption: product === "sqlserver" ? sqlServerEncryption(properties) : encryptionOf(properties),
    properties,
  };
}

const SSL_MODES: Readonly<Record<string, Encryption>> = {
  disable: "disable",
  disabled: "disable",
  allow: "prefer",
  prefer: "prefer",
  preferred: "prefer",
  require: "require",
  required: "require",
  trust: "require",
  "verify-ca": "verify-ca",
  verify_ca: "verify-ca",
  "verify-full": "verify-full",
  verify_identity: "verify-full",
};

function encryptionOf(properties: OptionReader): Encryption {
  const mode = properties.choice("sslMode", Object.keys(SSL_MODES));
  if (mode !== undefined) return SSL_MODES[mode];
  const ssl = properties.text("ssl") === "" || properties.flag("ssl");
  const isWanted = ssl ?? properties.flag("useSSL") ?? (properties.flag("requireSSL") || undefined);
  if (properties.flag("verifyServerCertificate")) return "verify-ca";
  if (isWanted === undefined) return "prefer";
  return !isWanted ? "disable" : ssl ? "verify-full" : "require";
}

function sqlServerEncryption(properties: OptionReader): Encryption {
  if (properties.choice("encrypt", ["true", "false", "strict"]) === "false") return "disable";
  return properties.flag("trustServerCertificate") ? "require" : "verify-full";
}
