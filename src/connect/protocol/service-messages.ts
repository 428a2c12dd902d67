const SESSION = { session_id: [1, "string"], user_context: [2, "User"] } as const;
const request = <Client extends number, Seen extends number>(client: Client, seen: Seen) =>
  ({ ...SESSION, client_type: [client, "string"], client_observed_server_side_session_id: [seen, "string"] }) as const;

/** Requests, responses and errors. */
// biome-ignore format: a table
export const SERVICE_MESSAGES = {
  Empty: {},
  User: { user_id: [1, "string"] },
  Plan: { root: [1, "Relation"], command: [2, "Command"] },

  ExecuteRequest: { ...request(4, 8), plan: [3, "Plan"], request_options: [5, "RequestOption[]"], operation_id: [6, "string"] },
  RequestOption: { reattach_options: [1, "ReattachOptions"] },
  ReattachOptions: { reattachable: [1, "bool"] },
  ExecuteResponse: {
    arrow_batch: [2, "ArrowBatch"], sql_command_result: [5, "SqlResult"], schema: [7, "DataType"],
    metrics: [4, "Metrics"], response_id: [13, "string"], result_complete: [14, "Empty"],
  },
  ArrowBatch: { row_count: [1, "int64"], data: [2, "bytes"], start_offset: [3, "int64"] },
  Metrics: { metrics: [1, "OperatorMetrics[]"] },
  OperatorMetrics: { name: [1, "string"], execution_metrics: [4, "Metric{}"] },
  Metric: { value: [2, "int64"] },
  SqlResult: { relation: [1, "Relation"] },
  ReattachRequest: { ...request(4, 6), operation_id: [3, "string"], last_response_id: [5, "string"] },
  ReleaseRequest: { ...request(4, 7), operation_id: [3, "string"], release_all: [5, "Empty"], release_until: [6, "ReleaseUntil"] },
  ReleaseUntil: { response_id: [1, "string"] },
  InterruptRequest: { ...request(3, 7), interrupt_type: [4, "InterruptType"], operation_id: [6, "string"] },
  ReleaseSessionRequest: { ...SESSION, client_type: [3, "string"] },

  AnalyzeRequest: { ...request(3, 17), schema: [4, "OfPlan"], explain: [5, "Explain"], persist: [14, "OfRelation"], unpersist: [15, "OfRelation"] },
  OfPlan: { plan: [1, "Plan"] },
  OfRelation: { relation: [1, "Relation"] },
  Explain: { plan: [1, "Plan"], explain_mode: [2, "ExplainMode"] },
  AnalyzeResponse: { schema: [2, "Schema"], explain: [3, "Explanation"] },
  Schema: { schema: [1, "DataType"] },
  Explanation: { explain_string: [1, "string"] },

  ConfigRequest: { ...request(4, 8), operation: [3, "ConfigOperation"] },
  ConfigOperation: { set: [1, "ConfigSet"], unset: [6, "ConfigUnset"] },
  ConfigSet: { pairs: [1, "KeyValue[]"], silent: [2, "bool"] },
  ConfigUnset: { keys: [1, "string[]"] },
  KeyValue: { key: [1, "string"], value: [2, "string"] },
  ConfigResponse: { server_side_session_id: [4, "string"] },

  ArtifactRequest: { ...request(6, 7), begin_chunk: [4, "FirstChunk"], chunk: [5, "Chunk"] },
  FirstChunk: { name: [1, "string"], total_bytes: [2, "int64"], num_chunks: [3, "int64"], initial_chunk: [4, "Chunk"] },
  Chunk: { data: [1, "bytes"], crc: [2, "int64"] },
  ArtifactResponse: { artifacts: [1, "ArtifactSummary[]"] },
  ArtifactSummary: { is_crc_successful: [2, "bool"] },

  Status: { message: [2, "string"], details: [3, "Any[]"] },
  Any: { type_url: [1, "string"], value: [2, "bytes"] },
  ErrorInfo: { reason: [1, "string"], metadata: [3, "string{}"] },
} as const;

/** The request and the response of each method of `SparkConnectService`. */
export const METHODS = {
  ExecutePlan: ["ExecuteRequest", "ExecuteResponse"],
  ReattachExecute: ["ReattachRequest", "ExecuteResponse"],
  ReleaseExecute: ["ReleaseRequest", "Empty"],
  Interrupt: ["InterruptRequest", "Empty"],
  ReleaseSession: ["ReleaseSessionRequest", "Empty"],
  AnalyzePlan: ["AnalyzeRequest", "AnalyzeResponse"],
  Config: ["ConfigRequest", "ConfigResponse"],
  AddArtifacts: ["ArtifactRequest", "ArtifactResponse"],
} as const;
