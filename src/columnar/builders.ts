import { BIGINT, type DataType, field, INT, structType } from "../core/data-types.js";
import { type Datum, representationOf } from "../core/datum.js";
import type { Wide } from "../core/wide.js";
import { grown, trimmed } from "./buffers.js";
import { BytesBuilder } from "./bytes-builder.js";
import { borrow, giveBack } from "./spares.js";
import { booleanVector, listVector, numberVector, objectVector, structVector, type Vector } from "./vector.js";
import { VectorBuilder } from "./vector-builder.js";

/** A builder for any type. Hot code keeps one call site for each column, so that `push` is inlined. */
export function builderFor(type: DataType, capacity = 16): VectorBuilder {
  switch (representationOf(type)) {
    case "boolean":
      return new BooleanBuilder(capacity);
    case "int32":
      return new Int32Builder(capacity);
    case "float64":
      return new Float64Builder(capacity);
    case "wide":
      return new WideBuilder(capacity);
    case "string":
    case "binary":
      return new BytesBuilder(type.kind === "string", capacity);
    case "object":
      return new ObjectBuilder();
    case "nested":
      if (type.kind === "array") return new ListBuilder(type.element);
      if (type.kind === "map") return new ListBuilder(structType([field("key", type.key), field("value", type.value)]));
      return new StructBuilder(type.kind === "struct" ? type.fields.map((f) => f.type) : [INT, INT, BIGINT]);
  }
}

export function vectorOf(type: DataType, datums: readonly Datum[]): Vector {
  const builder = builderFor(type, datums.length);
  for (const datum of datums) builder.pushDatum(datum);
  return builder.finish();
}

export class BooleanBuilder extends VectorBuilder<boolean> {
  private values: Uint8Array;

  constructor(capacity: number) {
    super();
    this.values = new Uint8Array(capacity);
  }

  push(value: boolean): void {
    if (this.length === this.values.length) this.values = grown(this.values, this.length + 1);
    this.values[this.length++] = value ? 1 : 0;
  }

  protected pushPlaceholder(): void {
    this.push(false);
  }

  finish(): Vector {
    return booleanVector(trimmed(this.values, this.length), this.finishNulls());
  }
}

export class Int32Builder extends VectorBuilder<number> {
  private values: Int32Array;

  constructor(capacity: number) {
    super();
    this.values = new Int32Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.values.length) this.values = grown(this.values, this.length + 1);
    this.values[this.length++] = value;
  }

  protected pushPlaceholder(): void {
    this.push(0);
  }

  finish(): Vector {
    return numberVector(trimmed(this.values, this.length), this.finishNulls());
  }
}

export class Float64Builder extends VectorBuilder<number> {
  protected values: Float64Array;

  constructor(capacity: number, values: Float64Array = new Float64Array(capacity)) {
    super();
    this.values = values;
  }

  push(value: number): void {
    if (this.length === this.values.length) this.values = grown(this.values, this.length + 1);
    this.values[this.length++] = value;
  }

  protected pushPlaceholder(): void {
    this.push(0);
  }

  finish(): Vector {
    return numberVector(trimmed(this.values, this.length), this.finishNulls());
  }
}

const DOUBLES = new Float64Array(0);

export class WideBuilder extends Float64Builder {
  private large: BigInt64Array | null = null;

  constructor(capacity: number) {
    super(capacity, borrow(DOUBLES, capacity));
  }

  override push(value: Wide): void {
    if (typeof value === "number") super.push(value);
    else this.pushLarge(value);
  }

  private pushLarge(value: bigint): void {
    const at = 2 * this.length;
    this.large ??= new BigInt64Array(0);
    if (at >= this.large.length) this.large = grown(this.large, at + 2);
    this.large[at] = value;
    this.large[at + 1] = value >> 64n;
    super.push(Number.NaN);
  }

  override finish(): Vector {
    const doubles = this.values.subarray(0, this.length);
    const narrow = this.large === null ? narrowed(doubles) : doubles;
    const values = narrow === doubles ? doubles.slice() : narrow;
    giveBack(this.values);
    return numberVector(values, this.finishNulls(), this.large && trimmed(this.large, 2 * this.length));
  }
}

/** Safe integers as an Int32Array, if they all fit one. */
export function narrowed(values: Float64Array): Int32Array | Float64Array {
  if (values.length > 0 && (values[0] | 0) !== values[0]) return values;
  const narrow = new Int32Array(values.length);
  return copiesExactly(values, narrow) ? narrow : values;
}

function copiesExactly(values: Float64Array, narrow: Int32Array): boolean {
  for (let i = 0; i < values.length; i++) {
    const value = values[i] | 0;
    if (value !== values[i]) return false;
    narrow[i] = value;
  }
  return true;
}

export class ListBuilder extends VectorBuilder<readonly Datum[]> {
  private offsets: Int32Array = new Int32Array(16);
  readonly items: VectorBuilder;

  constructor(element: DataType) {
    super();
    this.items = builderFor(element);
  }

  push(items: readonly Datum[]): void {
    for (const item of items) this.items.pushDatum(item);
    this.endRow();
  }

  /** Makes a row of what was pushed to `items` since the last. */
  endRow(): void {
    if (++this.length === this.offsets.length) this.offsets = grown(this.offsets, this.length + 1);
    this.offsets[this.length] = this.items.length;
  }

  protected pushPlaceholder(): void {
    this.push([]);
  }

  finish(): Vector {
    return listVector(trimmed(this.offsets, this.length + 1), this.items.finish(), this.finishNulls());
  }
}

export class StructBuilder extends VectorBuilder<readonly Datum[]> {
  readonly children: VectorBuilder[];

  constructor(types: readonly DataType[]) {
    super();
    this.children = types.map((type) => builderFor(type));
  }

  push(fields: readonly Datum[]): void {
    for (let i = 0; i < this.children.length; i++) this.children[i].pushDatum(fields[i]);
    this.endRow();
  }

  /** Makes a row of the value that was pushed to each of `children`. */
  endRow(): void {
    this.length++;
  }

  protected pushPlaceholder(): void {
    this.push(this.children.map(() => null));
  }

  finish(): Vector {
    const children = this.children.map((child) => child.finish());
    return structVector(this.length, children, this.finishNulls());
  }
}

class ObjectBuilder extends VectorBuilder {
  private readonly values: unknown[] = [];

  push(value: unknown): void {
    this.length = this.values.push(value);
  }

  protected pushPlaceholder(): void {
    this.push(null);
  }

  finish(): Vector {
    return objectVector(this.values, this.finishNulls());
  }
}
