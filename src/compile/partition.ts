/** What Spark calls a partition: the rows of one task, for functions that count them or draw a number for each. */
export class Partition {
  /** The URL of the file that rows are now coming from, if any. */
  file = "";
  private readonly states = new Map<unknown, unknown>();

  constructor(readonly index: number) {}

  /** One value for each `owner`, however often the task's loop is generated. */
  state<T>(owner: unknown, create: () => T): T {
    if (!this.states.has(owner)) this.states.set(owner, create());
    return this.states.get(owner) as T;
  }
}
