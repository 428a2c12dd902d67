import { expect, test } from "vitest";
import { structType, typeSql } from "../../src/core/data-types.js";
import { parseDataType, parseSchema } from "../../src/text/ddl.js";

test.each([
  ["a INT, `b c` string NOT NULL COMMENT 'why'", "STRUCT<a: INT, `b c`: STRING NOT NULL>"],
  ["struct<a:long,b:array<array<dec(5)>>>", "STRUCT<a: BIGINT, b: ARRAY<ARRAY<DECIMAL(5,0)>>>"],
  [
    "struct STRUCT<>, date DATE, m MAP<varchar(3), real>",
    "STRUCT<struct: STRUCT<>, date: DATE, m: MAP<STRING, FLOAT>>",
  ],
  ["a INTERVAL, b interval hour to second", "STRUCT<a: INTERVAL, b: INTERVAL HOUR TO SECOND>"],
])("the schema %s", (text, expected) => {
  expect(typeSql(structType(parseSchema(text)))).toBe(expected);
});

test.each([
  ["", "PARSE_SYNTAX_ERROR"],
  ["int int", "PARSE_SYNTAX_ERROR"],
  ["array<int", "PARSE_SYNTAX_ERROR"],
  ["interval day to year", "PARSE_SYNTAX_ERROR"],
  ["strnig", "UNSUPPORTED_DATATYPE"],
  ["int(3)", "UNSUPPORTED_DATATYPE"],
  ["decimal(2, 3)", "UNSUPPORTED_DATATYPE"],
  ["variant", "FIRESTEEL_NOT_IMPLEMENTED"],
])("the type '%s' is refused", (text, code) => {
  expect(() => parseDataType(text)).toThrow(`[${code}]`);
});
