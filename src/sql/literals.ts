import { BINARY } from "../core/data-types.js";
import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { TokenReader } from "../text/token-reader.js";
import { booleanLiteral, NULL_LITERAL, stringLiteral } from "./build.js";
import { readInterval } from "./intervals.js";
import { numberLiteral } from "./numbers.js";

/** The literal that starts here, if one does. */
export function readLiteral(reader: TokenReader): ParsedExpression | undefined {
  const first = reader.peek();
  if (first.kind === "number") return numberLiteral(reader.next().value, reader.spanFrom(first));
  if (first.kind === "string") return { ...stringLiteral(reader.string()), span: reader.spanFrom(first) };
  if (first.kind !== "word" || reader.peek(1).key === ".") return undefined;
  if (reader.accept("NULL")) return NULL_LITERAL;
  if (reader.acceptOne("TRUE", "FALSE")) return booleanLiteral(first.key === "TRUE");
  if (reader.at("INTERVAL")) return readInterval(reader);
  return reader.peek(1).kind === "string" ? readTypedLiteral(reader) : undefined;
}

function readTypedLiteral(reader: TokenReader): ParsedExpression {
  const first = reader.peek();
  const keyword = reader.acceptOne("DATE", "TIMESTAMP", "TIMESTAMP_LTZ", "TIMESTAMP_NTZ", "X");
  if (keyword === undefined) {
    const detail = `There are no ${first.key} literals. Use DATE, TIMESTAMP, TIMESTAMP_NTZ, INTERVAL or X, or a CAST.`;
    throw reader.error("UNSUPPORTED_TYPED_LITERAL", detail);
  }
  const text = reader.next().value;
  const span = reader.spanFrom(first);
  if (keyword !== "X") return { kind: "DatetimeLiteral", keyword, text, span };
  if (/[^\da-f]/i.test(text)) throw reader.error("INVALID_TYPED_LITERAL", "X'...' takes hexadecimal digits.", first);
  const value = Uint8Array.from(Buffer.from(text.length % 2 === 0 ? text : `0${text}`, "hex"));
  return { kind: "Literal", type: BINARY, value, span };
}
