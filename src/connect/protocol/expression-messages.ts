const CHILD = [1, "Expression"] as const;
const FIELDS = { start_field: [1, "int32"], end_field: [2, "int32"] } as const;

/** Types and expressions. */
// biome-ignore format: a table
export const EXPRESSION_MESSAGES = {
  DataType: {
    null: [1, "Empty"], binary: [2, "Empty"], boolean: [3, "Empty"], byte: [4, "Empty"], short: [5, "Empty"],
    integer: [6, "Empty"], long: [7, "Empty"], float: [8, "Empty"], double: [9, "Empty"], decimal: [10, "Decimal"],
    string: [11, "String"], char: [12, "Empty"], var_char: [13, "Empty"], date: [14, "Empty"], timestamp: [15, "Empty"],
    timestamp_ntz: [16, "Empty"], calendar_interval: [17, "Empty"], year_month_interval: [18, "Interval"],
    day_time_interval: [19, "Interval"], array: [20, "Array"], struct: [21, "Struct"], map: [22, "Map"],
    udt: [23, "UserDefinedType"], variant: [25, "Empty"],
  },
  Decimal: { scale: [1, "int32"], precision: [2, "int32"] },
  String: { collation: [2, "string"] },
  Interval: FIELDS,
  Array: { element_type: [1, "DataType"], contains_null: [2, "bool"] },
  Struct: { fields: [1, "StructField[]"] },
  StructField: { name: [1, "string"], data_type: [2, "DataType"], nullable: [3, "bool"], metadata: [4, "string"] },
  Map: { key_type: [1, "DataType"], value_type: [2, "DataType"], value_contains_null: [3, "bool"] },
  UserDefinedType: { sql_type: [5, "DataType"] },

  Expression: {
    literal: [1, "Literal"], unresolved_attribute: [2, "Attribute"], unresolved_function: [3, "Function"],
    unresolved_star: [5, "Star"], alias: [6, "Alias"], cast: [7, "Cast"], unresolved_regex: [8, "Regex"],
    lambda_function: [10, "Lambda"], window: [11, "Window"], unresolved_extract_value: [12, "Extract"],
    update_fields: [13, "UpdateFields"], unresolved_named_lambda_variable: [14, "Variable"],
    expression_string: [4, "ExpressionText"], named_argument_expression: [17, "NamedArgument"],
    subquery_expression: [21, "Subquery"],
  },
  Literal: {
    null: [1, "DataType"], binary: [2, "bytes"], boolean: [3, "bool"], byte: [4, "int32"], short: [5, "int32"],
    integer: [6, "int32"], long: [7, "int64"], float: [10, "float"], double: [11, "double"],
    decimal: [12, "DecimalValue"], string: [13, "string"], date: [16, "int32"], timestamp: [17, "int64"],
    timestamp_ntz: [18, "int64"], calendar_interval: [19, "IntervalValue"], year_month_interval: [20, "int32"],
    day_time_interval: [21, "int64"],
  },
  DecimalValue: { value: [1, "string"], precision: [2, "int32"], scale: [3, "int32"] },
  IntervalValue: { months: [1, "int32"], days: [2, "int32"], microseconds: [3, "int64"] },
  Attribute: { unparsed_identifier: [1, "string"], plan_id: [2, "int64"] },
  Function: { function_name: [1, "string"], arguments: [2, "Expression[]"], is_distinct: [3, "bool"] },
  Star: { unparsed_target: [1, "string"], plan_id: [2, "int64"] },
  Alias: { expr: CHILD, name: [2, "string[]"] },
  Cast: { expr: CHILD, type: [2, "DataType"], eval_mode: [4, "EvalMode"] },
  Regex: { col_name: [1, "string"] },
  Lambda: { function: CHILD, arguments: [2, "Variable[]"] },
  Variable: { name_parts: [1, "string[]"] },
  Window: { window_function: CHILD, partition_spec: [2, "Expression[]"], order_spec: [3, "SortOrder[]"], frame_spec: [4, "Frame"] },
  Frame: { frame_type: [1, "FrameType"], lower: [2, "Boundary"], upper: [3, "Boundary"] },
  Boundary: { current_row: [1, "bool"], unbounded: [2, "bool"], value: [3, "Expression"] },
  SortOrder: { child: CHILD, direction: [2, "Direction"], null_ordering: [3, "NullOrdering"] },
  Extract: { child: CHILD, extraction: [2, "Expression"] },
  UpdateFields: { struct_expression: CHILD, field_name: [2, "string"], value_expression: [3, "Expression"] },
  ExpressionText: { expression: [1, "string"] },
  NamedArgument: { key: [1, "string"], value: [2, "Expression"] },
  Subquery: { plan_id: [1, "int64"], subquery_type: [2, "SubqueryType"] },
} as const;
