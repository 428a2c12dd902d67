import {
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  FLOAT,
  INT,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TINYINT,
  typeSql,
} from "../../core/data-types.js";
import { sessionMode } from "../coercion.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { ANY } from "../parameters.js";
import { resolveCast } from "./resolve-cast.js";

function castTo(type: DataType, text: string, result: string = text): SqlFunction {
  return defineFunction({
    name: type.kind,
    sqlOnly: [type.kind],
    summary: `The same as \`CAST(value AS ${typeSql(type)})\`.`,
    parameters: { value: ANY },
    display: ({ texts }) => texts[0],
    rewrite: ([value], { settings }) => resolveCast(value, type, sessionMode(settings)),
    examples: [[`${type.kind}('${text}')`, result]],
  });
}

export const typeFunctions: readonly SqlFunction[] = [
  castTo(BOOLEAN, "yes", "true"),
  ...[TINYINT, SMALLINT, INT, BIGINT].map((type) => castTo(type, "12")),
  ...[FLOAT, DOUBLE].map((type) => castTo(type, "1e3", "1000.0")),
  castTo(decimalType(10, 0), "2.5", "3"),
  castTo(STRING, "a"),
  castTo(BINARY, "a", "[61]"),
  castTo(DATE, "2024-2-9", "2024-02-09"),
  castTo(TIMESTAMP, "2024-02-09", "2024-02-09 00:00:00"),
];
