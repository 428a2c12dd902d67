import type { Query, QueryExecutionListener, QueryProgress } from "./listener.js";
import { countText, timeLeftText } from "./units.js";

/** A query that is quicker than this gets no bar, and nor does one that has printed this recently. */
const QUIET_MS = 500;
const BAR_WIDTH = 24;
const ERASE_LINE = "\r\x1b[K";

/** The line for a terminal of `columns` columns. The last of them stays free, so that the line never wraps. */
export function progressLine({ rows, totalRows, fraction, timeLeft }: QueryProgress, columns: number): string {
  if (totalRows === 0) return "Working...".slice(0, columns - 1);
  const percent = `${Math.floor(100 * fraction)}%`.padStart(3);
  const figures = [percent, `${countText(rows)} of ${countText(totalRows)} rows`];
  if (timeLeft !== undefined) figures.push(timeLeftText(timeLeft));
  const text = figures.join("  ");
  const width = Math.min(BAR_WIDTH, columns - text.length - 4);
  if (width < 5) return text.slice(0, columns - 1);
  return `[${"="
    .repeat(Math.floor(width * fraction))
    .concat(">")
    .padEnd(width)}] ${text}`;
}

/** Shows the oldest running query on stderr. Whatever else is printed takes the bar away first. */
class ProgressBar implements QueryExecutionListener {
  private readonly running = new Set<Query>();
  private restores: (() => void)[] = [];
  private isDrawing = false;
  private isShown = false;
  private isInMidLine = false;
  private printedAt = 0;

  onStart(query: Query): void {
    if (this.running.add(query).size > 1) return;
    const terminals = [process.stdout, process.stderr].filter(({ isTTY }) => isTTY);
    this.restores = terminals.map((stream) => this.intercept(stream));
    process.on("exit", this.erase);
  }

  onProgress(query: Query): void {
    const [oldest] = this.running;
    if (query !== oldest || this.isInMidLine) return;
    if (query.duration < QUIET_MS || Date.now() - this.printedAt < QUIET_MS) return;
    this.draw(`\r${progressLine(query.progress, process.stderr.columns || 80)}\x1b[K`);
    this.isShown = true;
  }

  onSuccess(query: Query): void {
    this.erase();
    this.running.delete(query);
    if (this.running.size > 0) return;
    for (const restore of this.restores.splice(0)) restore();
    this.isInMidLine = false;
    process.off("exit", this.erase);
  }

  onFailure(query: Query): void {
    this.onSuccess(query);
  }

  private readonly erase = (): void => {
    if (this.isShown) this.draw(ERASE_LINE);
    this.isShown = false;
  };

  private draw(text: string): void {
    this.isDrawing = true;
    process.stderr.write(text);
    this.isDrawing = false;
  }

  /** Gives the function that undoes it. */
  private intercept(stream: NodeJS.WriteStream): () => void {
    const { write } = stream;
    const watching = (...args: unknown[]): boolean => {
      const [chunk] = args as [string | Uint8Array];
      if (!this.isDrawing && chunk?.length > 0) {
        this.erase();
        this.printedAt = Date.now();
        this.isInMidLine = !["\n", 10].includes(chunk[chunk.length - 1]);
      }
      return Reflect.apply(write, stream, args);
    };
    stream.write = watching;
    return () => {
      if (stream.write === watching) stream.write = write;
    };
  }
}

const bar = new ProgressBar();

/** The process's bar, if stderr is a terminal that can show one. */
export function progressBar(): QueryExecutionListener | undefined {
  return process.stderr.isTTY && process.env.TERM !== "dumb" ? bar : undefined;
}
