import { type CompleterResult, createInterface, type Interface } from "node:readline";
import { HISTORY_SIZE, HistoryFile } from "./history.js";

/** What `Terminal.read` gives for Ctrl-C. */
export const INTERRUPT = Symbol("interrupt");

/** Given the line on each side of the cursor, gives the words that fit there, and the part of one that is typed. */
export type Completer = (before: string, after: string) => Promise<CompleterResult>;

/** Line editing for a shell, which reads an entry of one or more lines and then works on it. */
export class Terminal {
  /** Lines that were typed or pasted before they were asked for. */
  readonly waiting: string[] = [];
  private readonly editor: Interface;
  private readonly historyFile: HistoryFile;
  private readonly entries: string[];
  /** The editor's own list. */
  private history: string[];
  private work: AbortController | undefined;
  private isClosed = false;
  private isInterrupted = false;
  private wake = (): void => undefined;

  constructor(shell: string, complete: Completer) {
    this.historyFile = new HistoryFile(shell);
    this.history = this.historyFile.read();
    this.entries = [...this.history];
    this.editor = createInterface({
      input: process.stdin,
      output: process.stdout.isTTY ? process.stdout : process.stderr,
      history: this.history,
      historySize: HISTORY_SIZE,
      completer: (line: string, done: (error: null, result: CompleterResult) => void) => {
        if (line.trim() === "" || this.work !== undefined) return done(null, [["  "], ""]);
        void complete(line, this.editor.line.slice(this.editor.cursor))
          .catch((): CompleterResult => [[], ""])
          .then((result) => done(null, result));
      },
    });
    pasteAtCursor(this.editor);
    // The editor adds each line to the history, where whole entries belong.
    this.editor.on("history", (history: string[]) => {
      this.history = history;
      history.splice(0, history.length, ...this.entries);
    });
    this.editor.on("line", (line) => {
      this.waiting.push(line);
      this.wake();
    });
    this.editor.on("close", () => {
      this.isClosed = true;
      this.wake();
    });
    this.editor.on("SIGINT", () => this.interrupt());
    process.on("SIGINT", () => this.interrupt());
  }

  /** Adds an entry to the history. It has no line break. */
  remember(entry: string | undefined): void {
    if (!entry || entry === this.entries[0]) return;
    this.entries.unshift(entry);
    this.history.unshift(entry);
    this.historyFile.add(entry);
  }

  /** The next line, or `undefined` after Ctrl-D. */
  async read(prompt: string): Promise<string | typeof INTERRUPT | undefined> {
    if (this.waiting.length === 0 && !this.isClosed) {
      this.editor.setPrompt(prompt);
      this.editor.prompt(true);
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
      this.editor.setPrompt("");
    }
    if (!this.isInterrupted) return this.waiting.shift();
    this.isInterrupted = false;
    return INTERRUPT;
  }

  /** Runs a step with a signal that Ctrl-C aborts. */
  async run<T>(step: (signal: AbortSignal) => Promise<T>): Promise<T> {
    this.work = new AbortController();
    try {
      return await step(this.work.signal);
    } finally {
      this.work = undefined;
    }
  }

  close(): void {
    if (this.isClosed) console.error();
    this.editor.close();
  }

  /** Drops all that is typed and has not run. */
  private interrupt(): void {
    this.waiting.length = 0;
    this.work?.abort();
    if (this.work !== undefined || this.isClosed) return;
    this.editor.write(null, { ctrl: true, name: "e" });
    process.stderr.write("^C");
    // This leaves the text on the screen, and starts an empty line below it.
    (this.editor as Interface & { clearLine(): void }).clearLine();
    this.isInterrupted = true;
    this.wake();
  }
}

/** While it takes pasted text, Node 20's editor turns completion off, and then adds each character at the line's end. */
function pasteAtCursor(editor: Interface & { isCompletionEnabled?: boolean }): void {
  let wasEnabled: boolean | undefined;
  process.stdin.prependListener("keypress", (character: string | undefined) => {
    wasEnabled = editor.isCompletionEnabled;
    if (character !== "\t" && editor.cursor < editor.line.length) editor.isCompletionEnabled = true;
  });
  process.stdin.on("keypress", () => {
    editor.isCompletionEnabled = wasEnabled;
  });
}
