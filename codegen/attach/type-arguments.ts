import { ts } from "ts-morph";
import { TYPE_KEY } from "../../src/lambda/captured-format.js";
import { calleeName } from "../syntax.js";
import { itemTypeOf } from "../types/families.js";
import { isOurs } from "../types/symbols.js";
import type { TypedFile } from "../types/type-project.js";
import type { Editor } from "./editor.js";
import { typeRecord } from "./records.js";

const UNKNOWN_HERE = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never | ts.TypeFlags.TypeVariable;

/** Whether a node looks like `.as<T>()`, `.createDataset(rows)` or `.parallelize(rows)`, whoever declares the method. */
export function lacksRowType(node: ts.Node): node is ts.CallExpression {
  if (!ts.isCallExpression(node)) return false;
  const name = calleeName(node)?.text;
  if (name === "as") return node.arguments.length === 0 && node.typeArguments?.length === 1;
  const { length } = node.arguments;
  const lacksLast =
    (name === "createDataset" && length === 1) || (name === "parallelize" && (length === 1 || length === 2));
  return lacksLast && !node.arguments.some(ts.isSpreadElement);
}

/** Passes the row type as the last argument, if the method is firesteel's. */
export function passRowType(call: ts.CallExpression, typed: TypedFile, editor: Editor): void {
  const { checker } = typed;
  if (!isOurs(checker.getSymbolAtLocation(calleeName(call) as ts.Node))) return;
  const type = call.typeArguments
    ? checker.getTypeFromTypeNode(call.typeArguments[0])
    : itemTypeOf(checker.getTypeAtLocation(call.arguments[0]), checker);
  // Rows whose type is not known here work as they do with no build step.
  if (type === undefined || (call.arguments.length > 0 && type.flags & UNKNOWN_HERE)) return;
  const comma = call.arguments.length > 0 && !call.arguments.hasTrailingComma ? ", " : "";
  const marked = `{ [globalThis.Symbol.for("${TYPE_KEY}")]: ${typeRecord(type, call, typed)} }`;
  editor.text.appendRight(
    call.end - 1,
    comma + (calleeName(call)?.text === "parallelize" && call.arguments.length === 1 ? "void 0, " : "") + marked,
  );
}
