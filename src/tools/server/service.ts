import { asCommand, type CommandRun } from "../../api/commands/command-run.js";
import { runStatement } from "../../api/commands/run-statement.js";
import type { SessionState } from "../../api/session-state.js";
import { field, STRING } from "../../core/data-types.js";
import { invalidArgument, notImplemented } from "../../core/errors.js";
import { SQL_KEYWORDS } from "../../sql/keywords.js";
import { endSession } from "./client-sessions.js";
import { describeFailure } from "./failures.js";
import { Handles } from "./handles.js";
import * as metadata from "./metadata.js";
import { Operation } from "./operation.js";
import { type CallName, type Request, type Response, STATES, VERSIONS } from "./protocol.js";
import { describeColumn, encodeColumns } from "./row-set.js";
import { type Result, startStatement } from "./statements.js";

type Calls = { readonly [Name in CallName]: (request: Request<Name>) => Response<Name> | Promise<Response<Name>> };
type Started = Response<"ExecuteStatement">;
type OnSession = Request<"CloseSession">;

/** Some clients open a session for each cursor. */
const MAX_SESSIONS = 64;
const MAX_OPERATIONS = 256;
/** JDBC asks for a statement's state in a tight loop, and cannot send a cancel while it waits for the answer. */
const LONG_POLL_MS = 200;

/** By the protocol's `TGetInfoType`. */
const INFO: Readonly<Record<number, Response<"GetInfo">["value"] | undefined>> = {
  13: { text: "Spark SQL" },
  17: { text: "Spark SQL" },
  18: { text: "4.0.0" },
  30: { length: 128 },
  32: { length: 128 },
  35: { length: 128 },
  10006: { text: SQL_KEYWORDS.join() },
};

/** Answers the calls of one connection. */
export class Service implements Calls {
  private readonly sessions = new Handles<SessionState>("session", MAX_SESSIONS);
  private readonly operations = new Handles<Operation>("operation", MAX_OPERATIONS);
  private readonly owners = new WeakMap<Operation, SessionState>();
  private closing: Promise<unknown> | undefined;

  constructor(private readonly newSession: () => SessionState) {}

  /** Cancels all that the client has left behind. */
  close(): void {
    this.closing = Promise.all([this.closing, ...[...this.sessions.items.values()].map((state) => this.end(state))]);
  }

  async stopped(): Promise<void> {
    await this.closing;
  }

  async OpenSession({ version, conf = new Map() }: Request<"OpenSession">): Promise<Response<"OpenSession">> {
    if (version < VERSIONS.oldest)
      throw notImplemented(`version ${version + 1} of the protocol`, "Use a driver for Hive 0.13 or later.");
    const state = this.newSession();
    for (const [key, value] of conf) {
      if (key !== "use:database") state.configure(key.replace(/^set:(hiveconf:|hivevar:)?/, ""), value);
      else await asCommand(state, (run) => runStatement(run, { kind: "Use", name: [value] }));
    }
    return {
      version: Math.min(version, VERSIONS.newest),
      session: { id: this.sessions.add(() => state) },
      conf: new Map(),
    };
  }

  async CloseSession({ session }: OnSession): Promise<object> {
    await this.end(this.sessions.get(session));
    return {};
  }

  GetInfo({ session, type }: Request<"GetInfo">): Response<"GetInfo"> {
    this.sessions.get(session);
    const value = INFO[type];
    if (value === undefined) throw notImplemented(`GetInfo type ${type}`);
    return { value };
  }

  ExecuteStatement(request: Request<"ExecuteStatement">): Promise<Started> {
    const { statement, conf = new Map(), isAsync = false, timeoutSeconds = 0 } = request;
    const state = this.sessions.get(request.session);
    const make = (): Operation =>
      new Operation((signal) => startStatement(state, statement, conf, signal), Number(timeoutSeconds));
    return this.start(state, 0, make, isAsync);
  }

  // The numbers are the protocol's `TOperationType`.
  readonly GetTypeInfo = this.browsing(1, metadata.getTypeInfo);
  readonly GetCatalogs = this.browsing(2, metadata.getCatalogs);
  readonly GetSchemas = this.browsing(3, metadata.getSchemas);
  readonly GetTables = this.browsing(4, metadata.getTables);
  readonly GetTableTypes = this.browsing(5, metadata.getTableTypes);
  readonly GetColumns = this.browsing(6, metadata.getColumns);
  readonly GetFunctions = this.browsing(7, metadata.getFunctions);
  readonly GetPrimaryKeys = this.browsing(8, metadata.getPrimaryKeys);
  readonly GetCrossReference = this.browsing(8, metadata.getCrossReference);

  async GetOperationStatus(request: Request<"GetOperationStatus">): Promise<Response<"GetOperationStatus">> {
    const operation = this.operations.get(request.operation);
    await operation.wait(LONG_POLL_MS);
    const { state, failure } = operation;
    const isWell = state === STATES.running || state === STATES.finished;
    return { state, hasResultSet: true, ...(isWell ? {} : describeFailure(failure)) };
  }

  CancelOperation({ operation }: Request<"CancelOperation">): object {
    void this.operations.get(operation).cancel();
    return {};
  }

  async CloseOperation(request: Request<"CloseOperation">): Promise<object> {
    await this.discard(this.operations.get(request.operation));
    return {};
  }

  async GetResultSetMetadata(request: Request<"GetResultSetMetadata">): Promise<Response<"GetResultSetMetadata">> {
    const { columns } = await this.operations.get(request.operation).result();
    return { schema: { columns: columns.map(describeColumn) } };
  }

  async FetchResults(request: Request<"FetchResults">): Promise<Response<"FetchResults">> {
    const operation = this.operations.get(request.operation);
    // An operation keeps no log.
    if (request.isLog)
      return {
        hasMoreRows: false,
        results: { offset: 0, rows: [], columns: encodeColumns([field("log", STRING)], [], "UTC") },
      };
    // An empty page would be taken for the end of the result.
    if (request.maxRows < 1) throw invalidArgument(`A fetch takes 1 row or more, not ${request.maxRows}.`);
    const { columns, timeZone } = await operation.result();
    const { offset, batches, hasMore } = await operation.fetch(request.orientation, Number(request.maxRows));
    return { hasMoreRows: hasMore, results: { offset, rows: [], columns: encodeColumns(columns, batches, timeZone) } };
  }

  private browsing<R extends OnSession>(
    type: number,
    list: (run: CommandRun, request: R) => Result | Promise<Result>,
  ): (request: R) => Promise<Started> {
    return (request) => {
      const state = this.sessions.get(request.session);
      const make = (): Operation => new Operation((signal) => asCommand(state, (run) => list(run, request), signal));
      return this.start(state, type, make, false);
    };
  }

  private async start(state: SessionState, type: number, make: () => Operation, isAsync: boolean): Promise<Started> {
    const handle = { id: this.operations.add(make), type, hasResultSet: true };
    const operation = this.operations.get(handle);
    this.owners.set(operation, state);
    if (!isAsync) {
      await operation.result().catch(async (error) => {
        await this.discard(operation);
        throw error;
      });
    }
    return { operation: handle };
  }

  private discard(operation: Operation): Promise<void> {
    this.operations.remove(operation);
    return operation.close();
  }

  private async end(state: SessionState): Promise<void> {
    this.sessions.remove(state);
    const own = [...this.operations.items.values()].filter((operation) => this.owners.get(operation) === state);
    await Promise.all(own.map((operation) => this.discard(operation)));
    endSession(state);
  }
}
