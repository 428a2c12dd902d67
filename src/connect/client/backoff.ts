import { setTimeout as sleep } from "node:timers/promises";
import { untilAborted } from "../../core/until-aborted.js";
import type { Address } from "./address.js";
import { connectionFailed, Unreachable } from "./failures.js";

const [FIRST_MS, LONGEST_MS] = [50, 4000];

/** The waits between the tries of one call. They double, with jitter, until `seconds` have passed with no answer. */
export class Backoff {
  private wait = FIRST_MS;
  private deadline: number | undefined;

  constructor(
    private readonly address: Address,
    private readonly seconds: number,
    private readonly signal?: AbortSignal,
  ) {}

  /** Waits if another try may help, and otherwise throws. */
  async after(error: unknown): Promise<void> {
    if (!(error instanceof Unreachable)) throw error;
    this.deadline ??= performance.now() + 1000 * this.seconds;
    const left = this.deadline - performance.now();
    if (left <= 0) {
      const detail = `cannot be reached: ${error.message}. Check that the server runs, and the address and its use_ssl.`;
      throw connectionFailed(this.address, detail);
    }
    await untilAborted(sleep(Math.min(left, this.wait * (1 + Math.random() / 2))), this.signal);
    this.wait = Math.min(2 * this.wait, LONGEST_MS);
  }

  reset(): void {
    [this.wait, this.deadline] = [FIRST_MS, undefined];
  }
}
