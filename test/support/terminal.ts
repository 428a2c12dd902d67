import { spawn } from "node:child_process";
import { once } from "node:events";
import { stripVTControlCharacters } from "node:util";
import { onTestFinished, vi } from "vitest";
import { CLI } from "./project.js";

export const KEYS = { ctrlC: "\x03", ctrlD: "\x04", ctrlU: "\x15", tab: "\t", up: "\x1b[A", left: "\x1b[D" };

/** Relays its standard streams to a pseudo-terminal of 120 columns, in which it runs its arguments. */
const PTY = `import os, pty, sys
command = ["sh", "-c", 'stty cols 120 rows 40; exec "$@"', "sh", *sys.argv[1:]]
sys.exit(os.waitstatus_to_exitcode(pty.spawn(command)))`;

/** The `firesteel` command in a real terminal, with its history kept in `folder`. It needs python3. */
export function inTerminal(folder: string, ...args: string[]) {
  const env = { ...process.env, TERM: "xterm", NO_COLOR: "1", FORCE_COLOR: undefined, FIRESTEEL_HISTORY_DIR: folder };
  const child = spawn("python3", ["-c", PTY, process.execPath, CLI, ...args], { cwd: folder, env });
  const closed = once(child, "close");
  onTestFinished(() => void child.kill());
  let raw = "";
  child.stdout.setEncoding("utf8").on("data", (text) => {
    raw += text;
  });
  const shown = () => stripVTControlCharacters(raw).replaceAll("\r", "");

  return {
    /** Types the keys, waits until what is printed after them matches, and gives that. */
    async type(keys: string, expected: RegExp) {
      if (keys !== "") raw = "";
      child.stdin.write(keys);
      const check = () => {
        if (!expected.test(shown())) throw new Error(`Expected ${expected}, and the terminal shows:\n${shown()}`);
      };
      await vi.waitFor(check, { timeout: 40_000, interval: 10 });
      return shown();
    },
    /** What has been printed since the last keys, with its control codes. */
    raw: () => raw,
    /** Types the keys, and gives the exit code. */
    async leave(keys: string) {
      child.stdin.write(keys);
      return (await closed)[0];
    },
  };
}
