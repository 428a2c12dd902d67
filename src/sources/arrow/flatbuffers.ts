import { decodeUtf8 } from "../../columnar/utf8.js";

/** A FlatBuffers table, whose fields go by their position in its definition. What lies outside throws RangeError. */
export class Table {
  private constructor(
    private readonly view: DataView,
    private readonly at: number,
  ) {}

  static root(bytes: Uint8Array): Table {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return new Table(view, view.getUint32(0, true));
  }

  integer(field: number, width: 1 | 2 | 4 | 8, fallback = 0): number {
    const at = this.find(field);
    return at === undefined ? fallback : this.integerAt(at, width);
  }

  table(field: number): Table | undefined {
    const at = this.find(field);
    return at === undefined ? undefined : new Table(this.view, this.follow(at));
  }

  text(field: number): string {
    const { start, count } = this.vector(field, 1);
    return decodeUtf8(new Uint8Array(this.view.buffer, this.view.byteOffset + start, count), 0, count);
  }

  tables(field: number): Table[] {
    const { start, count } = this.vector(field, 4);
    return Array.from({ length: count }, (_, i) => new Table(this.view, this.follow(start + 4 * i)));
  }

  /** A vector of structs whose members each take eight bytes with their padding, and have the given widths. */
  structs(field: number, ...widths: (4 | 8)[]): number[][] {
    const size = 8 * widths.length;
    const { start, count } = this.vector(field, size);
    return Array.from({ length: count }, (_, i) =>
      widths.map((width, k) => this.integerAt(start + size * i + 8 * k, width)),
    );
  }

  private integerAt(at: number, width: 1 | 2 | 4 | 8): number {
    const { view } = this;
    if (width === 8) return Number(view.getBigInt64(at, true));
    return width === 1 ? view.getUint8(at) : width === 2 ? view.getInt16(at, true) : view.getInt32(at, true);
  }

  private find(field: number): number | undefined {
    const slots = this.at - this.view.getInt32(this.at, true);
    const offset =
      4 + 2 * field < this.view.getUint16(slots, true) ? this.view.getUint16(slots + 4 + 2 * field, true) : 0;
    return offset === 0 ? undefined : this.at + offset;
  }

  private follow(at: number): number {
    return at + this.view.getUint32(at, true);
  }

  private vector(field: number, itemSize: number): { start: number; count: number } {
    const at = this.find(field);
    if (at === undefined) return { start: 0, count: 0 };
    const start = this.follow(at) + 4;
    const count = this.view.getUint32(start - 4, true);
    if (start + count * itemSize > this.view.byteLength) throw new RangeError();
    return { start, count };
  }
}
