import type { LeafNode } from "./file-schema.js";
import type { Storage } from "./leaf-types.js";
import { STATISTICS } from "./metadata.js";
import type { ThriftStruct } from "./thrift.js";

/** What is known for certain about one column chunk. */
export interface Statistics {
  readonly nulls: number | undefined;
  readonly nans: number | undefined;
  /** As stored. Every value other than NULL and NaN lies between the two, though neither need occur. */
  readonly bounds: readonly [min: Uint8Array, max: Uint8Array] | undefined;
}

/** The bytes in a bound, for the storages that every writer has ordered rightly: as signed numbers. */
const SIGNED_WIDTHS: Partial<Record<Storage, number>> = {
  boolean: 1,
  int32: 4,
  int64: 8,
  millis: 8,
  nanos: 8,
  float32: 4,
  float64: 8,
};

const UNSIGNED_WIDTHS: Partial<Record<Storage, number>> = { uint32: 4, uint64: 8 };

/** These compared the bytes of decimals without regard to sign. */
const MISORDERS_DECIMALS = /^parquet-cpp(-arrow)? version [0-3]\./;

const [TYPE_DEFINED_ORDER, IEEE_TOTAL_ORDER] = [1, 2];

/** Keeps only those of a chunk's statistics that can be relied on. `order` is the footer's ColumnOrder. */
export function trustedStatistics(
  stored: ThriftStruct | undefined,
  leaf: LeafNode,
  order: ThriftStruct | undefined,
  createdBy: string,
): Statistics {
  const count = (id: number): number | undefined => (Number(stored?.[id]) >= 0 ? Number(stored?.[id]) : undefined);
  const isOrdered = (order?.[TYPE_DEFINED_ORDER] ?? order?.[IEEE_TOTAL_ORDER]) !== undefined;
  const isOrderUnknown = leaf.isUnknown || leaf.unsupported !== undefined || (order !== undefined && !isOrdered);
  const isMisordered = isOrderUnknown || (leaf.storage === "bigEndian" && MISORDERS_DECIMALS.test(createdBy));
  const bounds = stored && !isMisordered ? boundsOf(stored, leaf, isOrdered) : undefined;
  return { nulls: count(STATISTICS.nulls), nans: count(STATISTICS.nans), bounds };
}

function boundsOf(stored: ThriftStruct, { storage, width }: LeafNode, isOrdered: boolean): Statistics["bounds"] {
  const isSigned = storage in SIGNED_WIDTHS;
  const min = stored[STATISTICS.min] ?? (isSigned ? stored[STATISTICS.legacyMin] : undefined);
  const max = stored[STATISTICS.max] ?? (isSigned ? stored[STATISTICS.legacyMax] : undefined);
  if (!(min instanceof Uint8Array && max instanceof Uint8Array) || !(isSigned || isOrdered)) return undefined;
  const isCut = stored[STATISTICS.isMaxExact] === false;
  // A shortened maximum should have been rounded up. This bound holds for text even if it was not.
  if (storage === "bytes") return [min, isCut ? Uint8Array.from([...max, 0xff]) : max];
  if (storage === "int96" || storage === "uuid" || (storage === "bigEndian" && isCut)) return undefined;
  const expected = SIGNED_WIDTHS[storage] ?? UNSIGNED_WIDTHS[storage] ?? width;
  return [min, max].every(({ length }) => length > 0 && length === (expected ?? length)) ? [min, max] : undefined;
}
