/** One of the `firesteel` commands. */
export interface Command {
  /** What follows the command's name, for `--help`. */
  readonly usage: string;
  readonly summary: string;
  /** A failure is a `FiresteelError`, or is left in `process.exitCode`. */
  run(args: readonly string[]): Promise<void>;
}
