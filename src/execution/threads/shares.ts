/** One query's claim on the workers. */
export class Share<Work> {
  /** In the order in which it is wanted. */
  readonly waiting: Work[] = [];
  /** The milliseconds of workers' time that it has had or is about to have, on the queue's clock. NaN if it is new. */
  used = Number.NaN;
  /** What its next piece is expected to take. */
  estimate = 1;
}

/** The most that a query can be owed for time during which it had nothing waiting. */
const MAX_CREDIT_MS = 1000;

/**
 * Start-time fair queuing: the query that has had the least of the workers' time goes next. A new one starts level
 * with the one that went last, so it goes first but cannot then keep the others out.
 */
export class FairQueue<Work> {
  private readonly shares = new Set<Share<Work>>();
  private clock = 0;

  /** Work that has been taken back goes in before what `isLater` than it. */
  add(share: Share<Work>, work: Work, isLater?: (other: Work) => boolean): void {
    share.used = Number.isNaN(share.used) ? this.clock : Math.max(share.used, this.clock - MAX_CREDIT_MS);
    const at = isLater === undefined ? -1 : share.waiting.findIndex(isLater);
    share.waiting.splice(at < 0 ? share.waiting.length : at, 0, work);
    this.shares.add(share);
  }

  /** The next work of the neediest query, among those that `fits` accepts. Its query is charged the estimate. */
  take(fits: (work: Work) => boolean): Work | undefined {
    let best: Share<Work> | undefined;
    for (const share of this.shares) if (share.used <= (best?.used ?? Infinity) && fits(share.waiting[0])) best = share;
    if (best === undefined) return undefined;
    this.clock = Math.max(this.clock, best.used);
    best.used += best.estimate;
    if (best.waiting.length === 1) this.shares.delete(best);
    return best.waiting.shift();
  }

  /** Takes out the work that `matches`. */
  remove(share: Share<Work>, matches: (work: Work) => boolean): Work[] {
    const all = share.waiting.splice(0);
    share.waiting.push(...all.filter((work) => !matches(work)));
    if (share.waiting.length === 0) this.shares.delete(share);
    return all.filter(matches);
  }

  /** The next work of each query that has some. */
  heads(): Work[] {
    return [...this.shares].map(({ waiting }) => waiting[0]);
  }
}
