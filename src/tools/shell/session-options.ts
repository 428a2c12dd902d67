/** The options of both shells. */
export const SESSION_OPTIONS = {
  conf: { type: "string", multiple: true },
  database: { type: "string" },
} as const;

export const SESSION_HELP = `--conf key=value  Gives a setting to the session.
--database name   Starts in this database.`;

export interface SessionOptions {
  readonly conf?: readonly string[];
  readonly database?: string;
}
