import { Buffer } from "node:buffer";
import { closeSync, fstatSync, fsyncSync, openSync, readSync, renameSync, writeFileSync } from "node:fs";
import { FiresteelError } from "../core/errors.js";
import { fileError } from "./file-errors.js";

const PIECE_BYTES = 2 ** 20;

/** No text in an encoding that extends ASCII starts with these, and every compressed file does. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for.
const NOT_PLAIN = /^(\x1f\x8b|BZh\d1AY|\x78[\x01\x9c\xda]|\x28\xb5\x2f\xfd|\x04\x22\x4d\x18|[^\n]*\0)/;

/**
 * Makes the staged file start with the lines of `target`, byte for byte, so that its commit is an append. With
 * `hasHeader` both must start with the same line, which is kept once. It is synchronous, so that two appends by this
 * process cannot both start from the same old lines.
 */
export function prependLines(target: string, staged: string, lines: { hasHeader: boolean; isJson: boolean }): void {
  // A side folder's name, so that it is cleared away after a kill.
  const joined = staged.replace(/staged$/, "discarded");
  const opened: number[] = [];
  const open = (path: string, flags: string): number => opened[opened.push(openSync(path, flags)) - 1];
  const refusal = (reason: string): FiresteelError =>
    new FiresteelError("PATH_ALREADY_EXISTS", `Cannot append to ${target}: ${reason}. Append to a folder instead.`);
  try {
    const [old, added, output] = [open(target, "r"), open(staged, "r"), open(joined, "wx")];
    const [oldHead, addedHead] = [old, added].map((file) => pieceAt(file, 0).toString("latin1"));
    if (NOT_PLAIN.test(oldHead) || NOT_PLAIN.test(addedHead)) throw refusal("the text is compressed, or is UTF-16");
    const oldText = oldHead.replace(/^\xef\xbb\xbf/, "");
    if (lines.isJson && /^\s*\[/.test(oldText)) throw refusal("it holds one array, and not a record on each line");
    const [header = "", names] = (lines.hasHeader && oldText !== "" && /^([^\r\n]*)\r?\n?/.exec(addedHead)) || [];
    if (header !== "" && names !== oldText.split(/[\r\n]/, 1)[0]) throw refusal("its header is not that of the rows");

    copyFrom(old, 0, output);
    const lastByte = oldText === "" ? "\n" : pieceAt(old, fstatSync(old).size - 1).toString("latin1");
    if (!/[\r\n]/.test(lastByte)) writeFileSync(output, "\n");
    copyFrom(added, header.length, output);
    fsyncSync(output);
    renameSync(joined, staged);
  } catch (error) {
    throw fileError("write", target, error);
  } finally {
    for (const descriptor of opened) closeSync(descriptor);
  }
}

function pieceAt(file: number, position: number): Buffer {
  const bytes = Buffer.allocUnsafe(PIECE_BYTES);
  return bytes.subarray(0, readSync(file, bytes, 0, PIECE_BYTES, position));
}

function copyFrom(file: number, start: number, output: number): void {
  const { size } = fstatSync(file);
  for (let position = start; position < size; position += PIECE_BYTES) writeFileSync(output, pieceAt(file, position));
}
