import { Buffer } from "node:buffer";
import type { DataType } from "../../core/data-types.js";
import { codePointCount, sliceCodePoints } from "./code-points.js";

/** The characters of a STRING, or the bytes of a BINARY. */
export type Sequence = string | Uint8Array;

export interface SequenceKind<S extends Sequence = Sequence> {
  count(value: S): number;
  /** `start` and `end` are not negative. */
  slice(value: S, start: number, end: number): S;
  repeat(value: S, times: number): S;
  join(parts: readonly S[]): S;
}

const CHARACTERS: SequenceKind<string> = {
  count: codePointCount,
  slice: sliceCodePoints,
  repeat: (value, times) => value.repeat(times),
  join: (parts) => parts.join(""),
};

const BYTES: SequenceKind<Uint8Array> = {
  count: (bytes) => bytes.length,
  slice: (bytes, start, end) => bytes.subarray(start, end),
  repeat: (bytes, times) => new Uint8Array(Buffer.alloc(bytes.length * times, bytes)),
  join: (parts) => new Uint8Array(Buffer.concat(parts)),
};

export function sequenceOf(type: DataType): SequenceKind {
  return type.kind === "binary" ? BYTES : CHARACTERS;
}

/** `position` counts from 1, or back from -1. A start before the first item uses up some of the length. */
export function substringOf(
  { count, slice }: SequenceKind,
  value: Sequence,
  position: number,
  length: number,
): Sequence {
  const start = position < 0 ? count(value) + position : Math.max(position - 1, 0);
  return slice(value, Math.max(start, 0), Math.max(start + length, 0));
}
