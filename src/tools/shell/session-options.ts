/** The options of both shells. */
export const SESSION_OPTIONS = {
  conf: { type: "string", multiple: true },
  database: { type: "string" },
  remote: { type: "string" },
  ui: { type: "boolean" },
} as const;

export const SESSION_HELP = `--conf key=value  Gives a setting to the session.
--database name   Starts in this database.
--remote ADDRESS  Runs the queries on a Spark Connect server.
--ui              Serves the web UI, as a shell with a prompt does anyway.`;

export interface SessionOptions {
  readonly conf?: readonly string[];
  readonly database?: string;
  readonly remote?: string;
  readonly ui?: boolean;
}
