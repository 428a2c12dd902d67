import { Buffer } from "node:buffer";
import type { Field } from "../../core/data-types.js";
import { isLineBreak, OPEN_BRACE, withFinalLineBreak } from "../../text/ascii.js";
import { corruptColumnOf } from "../../text/corrupt-column.js";
import { JsonFault, JsonScanner } from "../../text/json/json-scanner.js";
import { type JsonSyntax, jsonSyntaxOf } from "../../text/json/json-syntax.js";
import type { DataFile } from "../format.js";
import { findDateOrder } from "../lines/date-order.js";
import { holdsDatetimes, type ReadOptions } from "../lines/read-options.js";
import { countByte, type TextLayout } from "../lines/splits.js";
import { type Head, inspectText, type Warn } from "../lines/text-file.js";

export interface JsonLayout extends TextLayout {
  readonly syntax: JsonSyntax;
  /** Whether the records are in one array over the whole file, which then has to be closed. */
  readonly isArray: boolean;
}

export async function jsonLayoutOf(
  data: DataFile,
  schema: readonly Field[],
  read: ReadOptions,
  warn: Warn,
): Promise<JsonLayout> {
  const { options } = read;
  const { file, head } = await inspectText(data, options, warn);
  const given = jsonSyntaxOf(options);
  const text = Buffer.from(head.bytes).toString("latin1");
  const opening = text.search(/(?<=^[ \t]*)[[{]/m);
  const multiLine = options.flag("multiLine") ?? (opening >= 0 && spansLines(head, text, opening, given));
  const needsOrder = options.flag("inferTimestamp") || holdsDatetimes(schema);
  return {
    file,
    start: file.start,
    line: 1,
    bytesPerRow: Math.max(
      1,
      text.length / Math.max(1, countByte(head.bytes, text.length, multiLine ? OPEN_BRACE : file.lineBreak)),
    ),
    style: { ...read.style, dateOrder: needsOrder ? await findDateOrder(file, head) : undefined },
    corruptColumn: corruptColumnOf(schema, read.corruptName),
    syntax: { ...given, multiLine },
    isArray: multiLine && text[opening] === "[",
  };
}

/** Whether the first value is other than a line of JSON Lines: it is pretty-printed, or it is an array of any size. */
function spansLines(head: Head, text: string, opening: number, syntax: JsonSyntax): boolean {
  const scanner = new JsonScanner(withFinalLineBreak(head.bytes), { ...syntax, multiLine: true });
  const hasLineBreak = (end: number): boolean => head.bytes.subarray(opening, end).some(isLineBreak);
  scanner.at = opening;
  try {
    scanner.skipRest(scanner.nextValue());
    return hasLineBreak(scanner.at);
  } catch (fault) {
    if (!(fault instanceof JsonFault)) throw fault;
    const outlastsHead = !head.isWhole && fault.at >= text.length - "-Infinity".length;
    return /^(?:\[\s*\{|[[{][ \t]*[\r\n])/.test(text.slice(opening)) || (outlastsHead && hasLineBreak(fault.at));
  }
}
