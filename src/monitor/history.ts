import { FiresteelError, messageOf } from "../core/errors.js";
import { hideSecrets } from "../text/passwords.js";
import type { Query, QueryExecutionListener } from "./listener.js";

const MAX_TEXT_LENGTH = 100_000;

/** A query that is running, or what is left of one that has ended. */
export interface PastQuery extends Query {
  readonly error?: string;
}

/** A copy, since a slice of a string keeps all of it alive. */
function shortened(text: string): string {
  return text.length <= MAX_TEXT_LENGTH ? text : structuredClone(`${text.slice(0, MAX_TEXT_LENGTH)}...`);
}

/** The running queries, and the last `limit` that have ended. Those are plain data, which holds no plan and no rows. */
export class History implements QueryExecutionListener {
  private readonly live = new Map<number, Query>();
  private readonly past = new Map<number, PastQuery>();

  constructor(readonly limit: number) {}

  /** The newest first. */
  get running(): Query[] {
    return [...this.live.values()].reverse();
  }

  /** The last to end first. */
  get ended(): PastQuery[] {
    return [...this.past.values()].reverse();
  }

  find(id: number): PastQuery | undefined {
    return this.live.get(id) ?? this.past.get(id);
  }

  onStart(query: Query): void {
    this.live.set(query.id, query);
  }

  onSuccess(query: Query): void {
    this.keep(query, undefined);
  }

  onFailure(query: Query, error: unknown): void {
    this.keep(query, shortened(hideSecrets(error instanceof FiresteelError ? error.message : messageOf(error))));
  }

  private keep(query: Query, error: string | undefined): void {
    const { id, description, sql, startedAt, status, duration, progress } = query;
    this.live.delete(id);
    const metrics = query.metrics();
    const facts = { id, description, sql: sql && shortened(sql), startedAt, status, duration, progress, error };
    this.past.set(id, { ...facts, metrics: () => metrics, cancel: () => undefined });
    if (this.past.size > this.limit) this.past.delete(this.past.keys().next().value as number);
  }
}
