/** Is told of a session's queries. One that throws gets a warning on stderr, and the query goes on. */
export interface QueryExecutionListener {
  /** Before any other call about the query. */
  onStart?(query: Query): void;
  /** About ten times a second while it runs. */
  onProgress?(query: Query): void;
  /** Before the action's promise resolves. */
  onSuccess?(query: Query): void;
  /** Before the action's promise rejects, also if it was cancelled. */
  onFailure?(query: Query, error: unknown): void;
}

/** One action or SQL command. Its figures are read afresh each time. All times are in milliseconds. */
export interface Query {
  /** Counts from 1 in each process. */
  readonly id: number;
  /** The method and where it was called, such as `count at src/app.ts:12:9`. */
  readonly description: string;
  /** The statement that it runs or starts from, without its passwords. */
  readonly sql: string | undefined;
  readonly startedAt: Date;
  readonly status: "running" | "succeeded" | "failed" | "cancelled";
  /** The time from its start until now, or until its end. */
  readonly duration: number;
  readonly progress: QueryProgress;
  /** Its plans, stages and lambdas, as plain data. */
  metrics(): QueryMetrics;
  /** Stops it. The action rejects with `OPERATION_CANCELED`. */
  cancel(): void;
}

/** How far a query is. */
export interface QueryProgress {
  /** The rows that have been read from files, sources and memory. */
  readonly rows: number;
  /** The rows that there are to read. For text files and databases it is an estimate. */
  readonly totalRows: number;
  /** An estimate of the share of the work that is done, from 0 to 1. It never falls while one plan runs. */
  readonly fraction: number;
  /** An estimate, once some work is done, unless a source has outrun its own estimate. */
  readonly timeLeft: number | undefined;
}

/** What a query has done. */
export interface QueryMetrics {
  /** The top operator of each plan that it has started: those that fill caches or find a pivot's values, then its own. */
  readonly plans: readonly OperatorMetrics[];
  /** In the order in which they started. */
  readonly stages: readonly StageMetrics[];
  readonly lambdas: readonly LambdaMetrics[];
}

/** A line of the physical plan. Its times are summed over all threads. */
export interface OperatorMetrics {
  /** Such as `FileScan` or `HashJoin`. */
  readonly name: string;
  /** What `explain()` prints after the name. */
  readonly detail: string;
  /** The operators that it reads. */
  readonly children: readonly OperatorMetrics[];
  /** The id of the stage whose loop it is a part of. */
  readonly stage?: number;
  /** The rows that it gave. */
  readonly rows?: number;
  /** The time in its stage's loop. The operators of a loop are one function, so all of them show the same. */
  readonly loopTime?: number;
  /** Its own time outside the loop: a scan's reading, or the finishing of a sort, an aggregate, a table or a file. */
  readonly time?: number;
  /** What it wrote to disk for lack of memory. */
  readonly spilledBytes?: number;
  /** For a join's table that was not shared as planned, what was done instead, such as `16 hash partitions`. */
  readonly method?: string;
  /** What a scan read from its files. */
  readonly bytesRead?: number;
  /** A scan's row groups, and how many of them its filters ruled out. */
  readonly rowGroups?: { readonly total: number; readonly skipped: number };
}

/** A generated loop, and the tasks that ran it. */
export interface StageMetrics {
  /** The `n` of `*(n)` in the plan. Stages that build a join's table have the last numbers. */
  readonly id: number;
  /** The names of its operators, first to last. */
  readonly operators: readonly string[];
  /** Counted from the query's start. */
  readonly start: number;
  /** From the start of its first task to the end of its last. */
  readonly duration: number;
  readonly taskCount: number;
  /** Those that have started, of the first 1,000. */
  readonly tasks: readonly TaskMetrics[];
}

/** A share of a stage's rows, on one thread. */
export interface TaskMetrics {
  /** 0 is the calling thread, and workers count from 1. One that replaces another has a new number. */
  readonly thread: number;
  /** Counted from the query's start. */
  readonly start: number;
  readonly duration: number;
  /** The rows that it took in. */
  readonly rows: number;
}

/** How a lambda ran. */
export interface LambdaMetrics {
  /** `file:line:column`. */
  readonly place: string;
  /** The method that it was given to. */
  readonly role: string;
  readonly tier: "translated" | "inlined" | "opaque";
  /** As it was written, if the build step has seen it. */
  readonly source?: string;
  /** What it became, if it was translated. */
  readonly expression?: string;
  /** Why it was not. */
  readonly reason?: string;
  /** What would have it translated. */
  readonly wayOut?: string;
}
