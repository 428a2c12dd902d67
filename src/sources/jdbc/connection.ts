import { FiresteelError, messageOf } from "../../core/errors.js";
import type { SourceRequest } from "../data-source.js";
import { type Address, addressOf } from "./address.js";
import type { Cell, DatabaseColumn, Dialect, Driver, Statement } from "./dialect.js";
import { mysql } from "./mysql.js";
import { postgres } from "./postgres.js";
import { sqlServer } from "./sql-server.js";

const DIALECTS = { postgresql: postgres, mysql, sqlserver: sqlServer };

/** The error class of a statement on a table that is not there. */
export const MISSING_TABLE = "TABLE_OR_VIEW_NOT_FOUND";

export interface Database {
  readonly dialect: Dialect;
  readonly address: Address;
}

export function databaseOf(options: SourceRequest["options"]): Database {
  const address = addressOf(options);
  const dialect = DIALECTS[address.product];
  return { dialect, address: { ...address, password: address.password ?? process.env[dialect.passwordVariable] } };
}

/** A driver that stops on a signal or a timeout, and whose errors are ours and hold no password. */
export class Connection {
  private driver: Driver | undefined;
  private isClosed = false;
  private readonly seconds: number;

  private constructor(
    private readonly database: Database,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.seconds = database.address.properties.number("queryTimeout", "a number of seconds", (n) => n >= 0) ?? 0;
  }

  static async open(database: Database, signal: AbortSignal | undefined): Promise<Connection> {
    const { dialect, address } = database;
    const connection = new Connection(database, signal);
    try {
      await connection.guard("CONNECTION", async () => {
        connection.driver = await dialect.connect(address);
        if (connection.isClosed) connection.driver.close();
      });
      // Ours come last, since exact values depend on them.
      const own = address.properties.text("sessionInitStatement");
      for (const text of own ? [own, ...dialect.setup] : dialect.setup) await connection.run(text);
      return connection;
    } catch (error) {
      connection.close();
      throw error;
    }
  }

  readonly run = (statement: Statement | string): Promise<Cell[][]> =>
    this.guard("UNCLASSIFIED", () =>
      (this.driver as Driver).run(typeof statement === "string" ? { text: statement, values: [] } : statement),
    );

  describe(query: string): Promise<DatabaseColumn[]> {
    return this.guard("LOAD_TABLE", () => (this.driver as Driver).describe(query));
  }

  async *pages(statement: Statement, rows: number): AsyncGenerator<Cell[][]> {
    const pages = (this.driver as Driver).pages(statement, rows)[Symbol.asyncIterator]();
    for (;;) {
      const { done, value } = await this.guard("UNCLASSIFIED", () => pages.next());
      if (done) return;
      yield value;
    }
  }

  close(): void {
    if (!this.isClosed) this.driver?.close();
    this.isClosed = true;
  }

  private guard<T>(step: string, work: () => Promise<T>): Promise<T> {
    const { signal, seconds } = this;
    signal?.throwIfAborted();
    return new Promise<T>((resolve, reject) => {
      const settle = (): void => {
        clearTimeout(timer);
        signal?.removeEventListener("abort", abort);
      };
      const abort = (): void => {
        settle();
        reject(signal?.aborted ? signal.reason : this.failure(step, `No answer within queryTimeout (${seconds} s)`));
        this.close();
      };
      const timer = seconds > 0 ? setTimeout(abort, seconds * 1000) : undefined;
      signal?.addEventListener("abort", abort);
      work()
        .then(resolve, (error) => reject(this.failure(step, error)))
        .finally(settle);
    });
  }

  /** It has no `cause`: a driver's error may carry the connection's settings. */
  private failure(step: string, error: unknown): FiresteelError {
    if (error instanceof FiresteelError) return error;
    const { dialect, address } = this.database;
    const { host, port, password } = address;
    const message = messageOf(error instanceof AggregateError ? error.errors[0] : error).replace(/\.$/, "");
    const safe = password ? message.replaceAll(password, "*****") : message;
    const lacksPassword = step === "CONNECTION" && password === undefined && /password|login/i.test(message);
    const hint = lacksPassword ? ` Set the option password, or the variable ${dialect.passwordVariable}.` : "";
    const code = dialect.isMissingTable(error) ? MISSING_TABLE : `FAILED_JDBC.${step}`;
    return new FiresteelError(code, `${dialect.name} at ${host}${port ? `:${port}` : ""}: ${safe}.${hint}`);
  }
}
