/** A place in the scratch memory. */
export type Address = number;

type Flag = 0 | 1;

/** The functions of `kernels/`, whose source describes them. */
export interface Kernels {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  firstFree(): Address;

  countByte(start: Address, end: Address, byte: number): number;
  measureSpans(spans: Address, count: number): number;
  joinSpans(spans: Address, count: number, bytes: Address, ends: Address): void;
  expandSnappy(start: Address, end: Address, target: Address, size: number): Flag;

  unpackRuns(start: Address, end: Address, width: number, count: number, target: Address): Flag;
  unpackBits(source: Address, count: number, target: Address): void;
  areBelow(codes: Address, count: number, bound: number): Flag;
  lookUp(codes: Address, count: number, entries: Address, width: number, target: Address): void;
  narrowInt64(source: Address, count: number, target: Address): Flag;
  narrowBigEndian(source: Address, count: number, width: number, target: Address): Flag;
  findSpans(start: Address, end: Address, count: number, spans: Address): Flag;
  markNulls(levels: Address, count: number, nulls: Address): number;
  spread(values: Address, present: number, nulls: Address, count: number, width: number): void;

  readCsv(run: Address, dialect: Address): void;
  readJson(run: Address, names: Address, count: number, shift: number): Address;
}
