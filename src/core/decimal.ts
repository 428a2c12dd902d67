import { invalidArgument } from "./errors.js";
import { divideHalfUp, type Wide } from "./wide.js";

/** Anything that `Decimal.from` takes. */
export type DecimalLike = Decimal | string | number | bigint;

const NUMERAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,4}))?$/i;

/** An exact decimal number: `unscaled` times ten to the power of minus `scale`. */
export class Decimal {
  constructor(
    /** The digits, without the point. */
    readonly unscaled: bigint,
    /** The number of digits after the point. */
    readonly scale: number,
  ) {
    if (typeof unscaled !== "bigint" || !Number.isInteger(scale) || scale < 0) {
      throw invalidArgument('new Decimal takes a bigint and a scale of 0 or more. For text, use Decimal.from("1.5").');
    }
    Object.freeze(this);
  }

  /** A `number` is taken as it prints, so `Decimal.from(0.1)` is exactly a tenth. */
  static from(value: DecimalLike): Decimal {
    if (value instanceof Decimal) return value;
    const match = NUMERAL.exec(String(value).trim());
    if (match === null) throw invalidArgument(`"${String(value)}" is not a decimal number.`);
    const [, sign, whole, fraction = "", exponent = "0"] = match;
    const scale = fraction.length - Number(exponent);
    return new Decimal(BigInt(sign + whole + fraction + "0".repeat(Math.max(0, -scale))), Math.max(0, scale));
  }

  /** The exact sum. */
  plus(other: DecimalLike): Decimal {
    const that = Decimal.from(other);
    const scale = Math.max(this.scale, that.scale);
    return new Decimal(this.round(scale).unscaled + that.round(scale).unscaled, scale);
  }

  /** The exact difference. */
  minus(other: DecimalLike): Decimal {
    return this.plus(Decimal.from(other).negated());
  }

  /** The exact product. */
  times(other: DecimalLike): Decimal {
    const that = Decimal.from(other);
    return new Decimal(this.unscaled * that.unscaled, this.scale + that.scale);
  }

  /** The quotient with `scale` digits after the point. Halves round away from zero. */
  dividedBy(other: DecimalLike, scale: number): Decimal {
    const that = Decimal.from(other);
    if (that.unscaled === 0n) throw invalidArgument(`${this} cannot be divided by zero.`);
    const dividend = this.unscaled * 10n ** BigInt(checkedScale(scale) + that.scale);
    return new Decimal(BigInt(divideHalfUp(dividend, that.unscaled * 10n ** BigInt(this.scale))), scale);
  }

  /** The value with the other sign. */
  negated(): Decimal {
    return new Decimal(-this.unscaled, this.scale);
  }

  /** The value without its sign. */
  abs(): Decimal {
    return this.unscaled < 0n ? this.negated() : this;
  }

  /** The value with `scale` digits after the point. Halves round away from zero. */
  round(scale = 0): Decimal {
    const factor = 10n ** BigInt(Math.abs(checkedScale(scale) - this.scale));
    return new Decimal(
      scale >= this.scale ? this.unscaled * factor : BigInt(divideHalfUp(this.unscaled, factor)),
      scale,
    );
  }

  /** -1, 0 or 1, as this is less than, equal to or greater than `other`. */
  compareTo(other: DecimalLike): number {
    const { unscaled } = this.minus(other);
    return unscaled < 0n ? -1 : unscaled > 0n ? 1 : 0;
  }

  /** Compares by value, so 1.5 equals 1.50. */
  equals(other: DecimalLike): boolean {
    return this.compareTo(other) === 0;
  }

  /** Whether this is less than `other`. */
  lt(other: DecimalLike): boolean {
    return this.compareTo(other) < 0;
  }

  /** Whether this is less than or equal to `other`. */
  leq(other: DecimalLike): boolean {
    return this.compareTo(other) <= 0;
  }

  /** Whether this is greater than `other`. */
  gt(other: DecimalLike): boolean {
    return this.compareTo(other) > 0;
  }

  /** Whether this is greater than or equal to `other`. */
  geq(other: DecimalLike): boolean {
    return this.compareTo(other) >= 0;
  }

  /** The nearest double. */
  toNumber(): number {
    return decimalToNumber(this.unscaled, this.scale);
  }

  /** Every digit of the scale, and no exponent. */
  toString(): string {
    const digits = String(this.abs().unscaled).padStart(this.scale + 1, "0");
    const point = digits.length - this.scale;
    return `${this.unscaled < 0n ? "-" : ""}${digits.slice(0, point)}${this.scale > 0 ? "." : ""}${digits.slice(point)}`;
  }

  /** Text, so that no digit is lost. */
  toJSON(): string {
    return this.toString();
  }

  /** `<` and `Number()` see the nearest double. Without this they would compare text. */
  [Symbol.toPrimitive](hint: string): number | string {
    return hint === "number" ? this.toNumber() : this.toString();
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Decimal(${this})`;
  }
}

function checkedScale(scale: number): number {
  if (!Number.isInteger(scale) || scale < 0) throw invalidArgument(`A scale is an integer from 0 up, not ${scale}.`);
  return scale;
}

const EXACT_POWERS = Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));

/** The double nearest to a decimal. One division is enough while both of its operands are exact. */
export function decimalToNumber(unscaled: Wide, scale: number): number {
  const isExact = typeof unscaled === "number" && scale < EXACT_POWERS.length;
  return isExact ? unscaled / EXACT_POWERS[scale] : Number(`${unscaled}e-${scale}`);
}
