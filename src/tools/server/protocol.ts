/** The calls of HiveServer2's TCLIService, with the fields that this server reads or writes. */
import {
  BINARY,
  BOOL,
  BYTE,
  type Codec,
  DOUBLE,
  I16,
  I32,
  I64,
  list,
  map,
  optional,
  STRING,
  struct,
  type ValueOf,
} from "./thrift.js";

/** On the wire a version is one less than its name. Version 6 brought results by column. */
export const VERSIONS = { oldest: 5, newest: 9 } as const;
export const STATUS = { success: 0, error: 3 } as const;
export const STATES = { running: 1, finished: 2, cancelled: 3, failed: 5, timedOut: 8 } as const;
export const ORIENTATIONS = { next: 0, prior: 1, first: 4 } as const;

const UNLIMITED = Number.POSITIVE_INFINITY;
const maybeText = optional(STRING);

const Status = struct({
  code: [1, I32],
  sqlState: [3, maybeText],
  errorCode: [4, optional(I32)],
  errorMessage: [5, maybeText],
});
const Identifier = struct({ guid: [1, BINARY], secret: [2, BINARY] });
const SessionHandle = struct({ id: [1, Identifier] });
const OperationHandle = struct({ id: [1, Identifier], type: [2, I32], hasResultSet: [3, BOOL] });

const Qualifiers = struct({ values: [1, map(struct({ number: [1, I32] }))] });
const TypeEntry = struct({ primitive: [1, struct({ id: [1, I32], qualifiers: [2, optional(Qualifiers)] })] });
const ColumnDescription = struct({
  name: [1, STRING],
  type: [2, struct({ entries: [1, list(TypeEntry)] })],
  position: [3, I32],
  comment: [4, maybeText],
});

/** `nulls` has a bit for each row, the lowest first. */
function column<T>(item: Codec<T>): ReturnType<typeof optional<{ values: readonly T[]; nulls: Uint8Array }>> {
  return optional(struct({ values: [1, list(item, UNLIMITED)], nulls: [2, BINARY] })) as never;
}

const Column = struct({
  bool: [1, column(BOOL)],
  byte: [2, column(BYTE)],
  i16: [3, column(I16)],
  i32: [4, column(I32)],
  i64: [5, column(I64)],
  double: [6, column(DOUBLE)],
  string: [7, column(STRING)],
  binary: [8, column(BINARY)],
});
const RowSet = struct({ offset: [1, I64], rows: [2, list(struct({}))], columns: [3, list(Column, UNLIMITED)] });

const status = [1, Status] as const;
const session = [1, SessionHandle] as const;
const Bare = struct({ status });
const Started = struct({ status, operation: [2, optional(OperationHandle)] });
const OnSession = struct({ session });
const OnOperation = struct({ operation: [1, OperationHandle] });
const schema = [3, maybeText] as const;
const table = [4, maybeText] as const;

/** Each call's request and response. */
export const CALLS = {
  OpenSession: [
    struct({ version: [1, I32], user: [2, maybeText], password: [3, maybeText], conf: [4, optional(map(STRING))] }),
    struct({ status, version: [2, I32], session: [3, optional(SessionHandle)], conf: [4, optional(map(STRING))] }),
  ],
  CloseSession: [OnSession, Bare],
  GetInfo: [
    struct({ session, type: [2, I32] }),
    struct({ status, value: [2, struct({ text: [1, maybeText], length: [6, optional(I64)] })] }),
  ],
  ExecuteStatement: [
    struct({
      session,
      statement: [2, STRING],
      conf: [3, optional(map(STRING))],
      isAsync: [4, optional(BOOL)],
      timeoutSeconds: [5, optional(I64)],
    }),
    Started,
  ],
  GetTypeInfo: [OnSession, Started],
  GetCatalogs: [OnSession, Started],
  GetSchemas: [struct({ session, schema }), Started],
  GetTables: [struct({ session, schema, table, types: [5, optional(list(STRING))] }), Started],
  GetTableTypes: [OnSession, Started],
  GetColumns: [struct({ session, schema, table, column: [5, maybeText] }), Started],
  GetFunctions: [struct({ session, name: [4, maybeText] }), Started],
  GetPrimaryKeys: [OnSession, Started],
  GetCrossReference: [OnSession, Started],
  GetOperationStatus: [
    OnOperation,
    struct({
      status,
      state: [2, optional(I32)],
      sqlState: [3, maybeText],
      errorCode: [4, optional(I32)],
      errorMessage: [5, maybeText],
      hasResultSet: [9, optional(BOOL)],
    }),
  ],
  CancelOperation: [OnOperation, Bare],
  CloseOperation: [OnOperation, Bare],
  GetResultSetMetadata: [
    OnOperation,
    struct({ status, schema: [2, optional(struct({ columns: [1, list(ColumnDescription, UNLIMITED)] }))] }),
  ],
  FetchResults: [
    struct({ operation: [1, OperationHandle], orientation: [2, I32], maxRows: [3, I64], isLog: [4, optional(I16)] }),
    struct({ status, hasMoreRows: [2, optional(BOOL)], results: [3, optional(RowSet)] }),
  ],
} as const;

/** What a failed call must still hold, besides its status. */
export const REQUIRED: { readonly [Name in CallName]?: Response<Name> } = {
  OpenSession: { version: VERSIONS.newest },
  GetInfo: { value: { text: "" } },
};

/** Thrift's own reply to a call that cannot be made. */
export const ApplicationException = struct({ message: [1, STRING], type: [2, I32] });
export const EXCEPTIONS = { unknownMethod: 1, protocolError: 7 } as const;

export type CallName = keyof typeof CALLS;
export type Request<Name extends CallName> = ValueOf<(typeof CALLS)[Name][0]>;
export type Response<Name extends CallName> = Omit<ValueOf<(typeof CALLS)[Name][1]>, "status">;
export type Identifier = ValueOf<typeof Identifier>;
export type Column = ValueOf<typeof Column>;
export type ColumnDescription = ValueOf<typeof ColumnDescription>;
