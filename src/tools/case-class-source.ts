import { containsKind, type DataType, type Field, typeSql } from "../core/data-types.js";

/** A column, with what its values showed. */
export interface SurveyedField extends Field {
  /** For a BIGINT: every value is within 2^53. */
  readonly fitsNumber?: boolean;
}

const SCALARS: Partial<Record<DataType["kind"], string>> = {
  boolean: "z.boolean()",
  tinyint: "z.int32()",
  smallint: "z.int32()",
  int: "z.int32()",
  bigint: "z.bigint()",
  float: "z.float32()",
  double: "z.number()",
  string: "z.string()",
  void: "z.string()",
  binary: "z.instanceof(Uint8Array)",
  date: "z.iso.date()",
  timestamp: "z.date()",
  timestamp_ntz: "z.date()",
};

const UNDECLARABLE = ["interval", "year_month_interval", "day_time_interval"] as const;

/** A module that exports the row type of these columns. `usage` is an expression, for its comment. */
export function caseClassSource(className: string, fields: readonly SurveyedField[], usage: string): string {
  const hasDecimals = fields.some(({ type }) => containsKind(type, "decimal") && isDeclarable(type));
  return [
    `import { caseClass${hasDecimals ? ", decimal" : ""} } from "firesteel";`,
    `import { z } from "zod";`,
    "",
    `// ${usage}`,
    `export class ${className} extends caseClass(${membersOf(fields, "")}) {}`,
  ].join("\n");
}

/** A string literal that can stand in a line comment. */
export function stringLiteral(text: string): string {
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, (sign) => `\\u${sign.charCodeAt(0).toString(16)}`);
}

/** `flight-delays` gives `FlightDelays`. */
export function classNameOf(name: string): string {
  const words = name.match(/[\p{L}\d]+/gu) ?? [];
  const joined = words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join("");
  // A class named Date or Map would hide the language's own.
  return /^\p{L}/u.test(joined) ? joined + (joined in globalThis ? "Row" : "") : `Row${joined}`;
}

function isDeclarable(type: DataType): boolean {
  return !UNDECLARABLE.some((kind) => containsKind(type, kind));
}

function membersOf(fields: readonly SurveyedField[], indent: string): string {
  const inner = `${indent}  `;
  const lines = fields.map(({ name, type, nullable, fitsNumber }) => {
    const literal = stringLiteral(name);
    const key = name === "__proto__" ? `[${literal}]` : /^[a-z_$][\w$]*$/i.test(name) ? name : literal;
    if (!isDeclarable(type)) return `${inner}// ${key} is left out: no field holds ${stringLiteral(typeSql(type))}.\n`;
    return `${inner}${key}: ${fitsNumber ? "z.int()" : schemaOf(type, inner)}${orNull(nullable)},\n`;
  });
  return `{\n${lines.join("")}${indent}}`;
}

function orNull(nullable: boolean): string {
  return nullable ? ".nullable()" : "";
}

function schemaOf(type: DataType, indent: string): string {
  switch (type.kind) {
    case "decimal":
      return `decimal(${type.precision}, ${type.scale})`;
    case "array":
      return `z.array(${schemaOf(type.element, indent)}${orNull(type.containsNull)})`;
    case "map":
      return `z.map(${schemaOf(type.key, indent)}, ${schemaOf(type.value, indent)}${orNull(type.valueContainsNull)})`;
    case "struct":
      return `z.object(${membersOf(type.fields, indent)})`;
    default:
      return SCALARS[type.kind] as string;
  }
}
