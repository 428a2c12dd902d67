import type { ClientHttp2Session } from "node:http2";

const PROBES = 3;

/**
 * Looks after a connection while somebody waits on it. Only then does it keep the process alive, so a result that was
 * left half read does not. And a server that has died without closing it is noticed.
 */
export class Watch {
  private waiting = 0;
  private unanswered = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly session: ClientHttp2Session,
    private readonly patience: () => number,
  ) {
    session.unref();
  }

  async during<T>(waited: Promise<T>): Promise<T> {
    if (this.waiting++ === 0) {
      this.session.ref();
      this.timer = setInterval(() => this.probe(), (1000 * this.patience()) / PROBES);
    }
    try {
      return await waited;
    } finally {
      if (--this.waiting === 0) {
        this.session.unref();
        clearInterval(this.timer);
      }
    }
  }

  /** A gRPC server drops a client that pings it often, but must acknowledge settings. */
  private probe(): void {
    const { session } = this;
    if (session.destroyed) return;
    if (++this.unanswered >= PROBES) session.destroy(new Error("it does not answer"));
    else if (this.unanswered === 1) {
      session.settings({}, () => {
        this.unanswered = 0;
      });
    }
  }
}
