import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

export const HISTORY_SIZE = 1000;

/** What may hold a credential: a word for one, or a URL with a password. */
const SECRET = /secret|password|\bpwd\b|token|access[._]?key|:\/\/[^/\s:@]*:\S*@/i;

/** What was typed in earlier runs of a shell, an entry a line. A file that cannot be read or written is no error. */
export class HistoryFile {
  private readonly path: string;

  constructor(shell: string) {
    this.path = join(process.env.FIRESTEEL_HISTORY_DIR ?? homedir(), `.firesteel_${shell}_history`);
  }

  /** The newest first. */
  read(): string[] {
    try {
      const entries = readFileSync(this.path, "utf8").split("\n").filter(Boolean);
      const kept = entries.slice(-HISTORY_SIZE);
      if (entries.length > 2 * HISTORY_SIZE) writeFileSync(this.path, `${kept.join("\n")}\n`);
      return kept.reverse();
    } catch {
      return [];
    }
  }

  /** Appends, so that shells which run at once lose nothing of each other's. */
  add(entry: string): void {
    try {
      if (!SECRET.test(entry)) appendFileSync(this.path, `${entry}\n`, { mode: 0o600 });
    } catch {
      // The entry is still remembered until the shell ends.
    }
  }
}
