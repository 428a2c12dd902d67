import { readFileSync } from "node:fs";
import { invalidArgument, messageOf } from "../../core/errors.js";
import type { Command } from "../command.js";
import { parseOptions, parseSetting } from "../options.js";
import { DEFAULTS } from "./defaults.js";
import type { ServerOptions } from "./server.js";

const USAGE = "[--port N] [--init app.ts] [--read-only] [--allow FOLDER]... [options]";

const text = { type: "string" } as const;
const texts = { type: "string", multiple: true } as const;
const OPTIONS = {
  host: text,
  port: text,
  init: text,
  conf: texts,
  ui: { type: "boolean" },
  "read-only": { type: "boolean" },
  allow: texts,
  "password-file": text,
  "tls-cert": text,
  "tls-key": text,
  "max-connections": text,
  "max-message-mb": text,
  "idle-seconds": text,
} as const;

export interface ServeRequest extends ServerOptions {
  readonly init?: string;
  readonly settings: Readonly<Record<string, string>>;
}

export const serve: Command = {
  usage: USAGE,
  summary: `Serves SQL to Beeline, JDBC and BI tools, over HiveServer2's protocol.
--host ADDRESS, --port N   Where to listen: ${DEFAULTS.host} and ${DEFAULTS.port}. Beyond loopback it needs a password.
--init app.ts              Runs a program first, and serves its temporary views and functions.
--conf key=value           Gives a setting to every session.
--ui                       Shows the clients' queries in the web UI.
--read-only                Refuses what would change tables, files or other sessions.
--allow FOLDER             Confines clients to these folders and the warehouse.
--password-file FILE       The password, unless it is in FIRESTEEL_PASSWORD.
--tls-cert FILE, --tls-key FILE
--max-connections N (${DEFAULTS.maxConnections}), --max-message-mb N (${DEFAULTS.maxMessageBytes / 2 ** 20}), --idle-seconds N (${DEFAULTS.idleSeconds})`,
  async run(args) {
    const request = parseServeArguments(args);
    await (await import("./run-server.js")).runServer(request);
  },
};

export function parseServeArguments(args: readonly string[]): ServeRequest {
  const { values } = parseOptions(`serve ${USAGE}`, args, OPTIONS);
  const number = (
    name: "port" | `max-${"connections" | "message-mb"}` | "idle-seconds",
    min: number,
    max: number,
  ): number | undefined => {
    const given = values[name];
    if (given === undefined) return undefined;
    if (/^\d+$/.test(given) && Number(given) >= min && Number(given) <= max) return Number(given);
    throw invalidArgument(`--${name} takes a whole number from ${min} to ${max}, not "${given}".`);
  };
  const file = (name: "password-file" | "tls-cert" | "tls-key"): Buffer | undefined => {
    const path = values[name];
    try {
      return path === undefined ? undefined : readFileSync(path);
    } catch (error) {
      throw invalidArgument(`The file of --${name} cannot be read (${messageOf(error)}).`);
    }
  };
  const [cert, key] = [file("tls-cert"), file("tls-key")];
  if ((cert === undefined) !== (key === undefined)) throw invalidArgument("Give both --tls-cert and --tls-key.");
  const password =
    file("password-file")
      ?.toString()
      .replace(/\r?\n$/, "") ?? process.env.FIRESTEEL_PASSWORD;
  if (password === "") throw invalidArgument("The password is empty. Give one, or leave it out altogether.");
  if (values.host === "") throw invalidArgument("--host takes an address or a name, such as 127.0.0.1.");
  const megabytes = number("max-message-mb", 1, 256);
  return {
    host: values.host,
    port: number("port", 0, 65_535),
    init: values.init,
    settings: Object.fromEntries(
      [...(values.conf ?? []), ...(values.ui ? ["spark.ui.enabled=true"] : [])].map(parseSetting),
    ),
    isReadOnly: values["read-only"],
    folders: values.allow,
    password,
    tls: cert && key && { cert, key },
    maxConnections: number("max-connections", 1, 100_000),
    maxMessageBytes: megabytes && megabytes * 2 ** 20,
    idleSeconds: number("idle-seconds", 1, 2_000_000),
  };
}
