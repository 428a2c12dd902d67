import { Decimal } from "../../core/decimal.js";
import { Row } from "../../core/row.js";
import { CaseClass } from "../../encoders/case-class.js";

const GLOBALS = `Object Array String Number Boolean BigInt Math JSON Date RegExp Map Set Intl URL URLSearchParams
  Error TypeError RangeError SyntaxError parseInt parseFloat isNaN isFinite structuredClone atob btoa
  encodeURI encodeURIComponent decodeURI decodeURIComponent TextEncoder TextDecoder
  Int8Array Uint8Array Int16Array Uint16Array Int32Array Uint32Array Float32Array Float64Array`;

const ROOTS: readonly (readonly [string, unknown])[] = [
  ...GLOBALS.split(/\s+/).map((name) => [name, Reflect.get(globalThis, name)] as const),
  ...Object.entries({ Decimal, Row, CaseClass }),
];

const paths = new Map<unknown, string>(ROOTS.map(([name, value]) => [value, name]));

function addMembers(owner: object, path: string): void {
  for (const name of Object.getOwnPropertyNames(owner)) {
    const { value, get } = Object.getOwnPropertyDescriptor(owner, name) as PropertyDescriptor;
    const member = get ?? value;
    const isNew = (typeof member === "function" || name === "prototype") && !paths.has(member);
    if (isNew) paths.set(member, `${path}.${name}`);
    if (name === "prototype") addMembers(member, `${path}.prototype`);
  }
}

for (const [name, value] of ROOTS) addMembers(value as object, name);

/**
 * `Math.round` or `String.prototype.trim`, if the value is that very built-in. Going by identity and not by name is
 * what tells a user's own `Math` or `includes` from the standard one.
 */
export function builtinPath(value: unknown): string | undefined {
  return paths.get(value);
}

const values = new Map([...paths].map(([value, path]) => [path, value]));

/** The reverse of `builtinPath`. */
export function builtinAt(path: string): unknown {
  return values.get(path);
}
