import { types } from "node:util";
import { Decimal } from "../core/decimal.js";
import { hasPrivateFields } from "../core/hidden-state.js";
import { builtinPath } from "../functions/javascript/builtins.js";
import { type Captured, capturedOf } from "./captured.js";

/** A function with a tree, and the values of its free variables. One that could not be read is absent. */
export interface LinkedFunction {
  readonly captured: Captured;
  readonly variables: ReadonlyMap<string, unknown>;
}

type Properties = ReadonlyMap<string, PropertyDescriptor>;

/** What every function has, and no lambda needs. */
const FUNCTION_PROPERTIES = new Set(["length", "name", "arguments", "caller"]);

export function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

/** The values of a function's free variables now. */
export function readVariables({ free }: Captured): Map<string, unknown> {
  const values = new Map<string, unknown>();
  for (const [name, { read }] of free) {
    try {
      values.set(name, read());
    } catch {
      // The variable is not initialized yet. A lambda that needs it runs as it is, and fails as JavaScript does.
    }
  }
  return values;
}

/**
 * What lambdas capture, as it was at one moment. Data is copied, so later changes are not seen. Functions and
 * prototypes keep their identity, and their variables and properties are noted. None of the user's code is run.
 */
export class Snapshot {
  private readonly copies = new Map<object, object>();
  private readonly foreign = new Set<object>();
  private readonly functions = new Map<unknown, LinkedFunction>();
  private readonly properties = new Map<object, Properties>();
  /** Copies are filled from this list, so that deep data does not need a deep stack. */
  private readonly unfilled: (() => void)[] = [];

  /** The value as it is now, or as it was when it was first seen. */
  take(value: unknown): unknown {
    const copy = this.copy(value);
    while (this.unfilled.length > 0) this.unfilled.pop()?.();
    return copy;
  }

  linked(fn: unknown): LinkedFunction | undefined {
    this.take(fn);
    return this.functions.get(fn);
  }

  /** Whether the object may have state or behaviour that a copy would lack: a socket, a proxy, a package's class. */
  isForeign(value: object): boolean {
    return this.foreign.has(value);
  }

  /** An own property of a copy, a function or a prototype. */
  property(holder: object, name: string): PropertyDescriptor | undefined {
    const noted = this.properties.get(holder);
    return noted === undefined ? Object.getOwnPropertyDescriptor(holder, name) : noted.get(name);
  }

  /** Notes the methods and getters of a class. */
  takePrototype(prototype: object): void {
    this.noteChain(prototype);
    this.take(undefined);
  }

  private copy(value: unknown): unknown {
    if (!isObject(value) || builtinPath(value) !== undefined || value instanceof Decimal) return value;
    let copy = this.copies.get(value);
    if (copy === undefined) {
      copy = types.isProxy(value) ? undefined : this.startCopy(value);
      if (copy === undefined) this.foreign.add(value);
      copy ??= value;
      this.copies.set(value, copy);
    }
    return copy;
  }

  private startCopy(value: object): object | undefined {
    const fill = <T>(copy: T, work: (copy: T) => void): T => {
      this.unfilled.push(() => work(copy));
      return copy;
    };
    if (typeof value === "function") return fill(value, () => this.noteFunction(value));
    const prototype = Object.getPrototypeOf(value);
    if (Array.isArray(value)) {
      const isDense = prototype === Array.prototype && Object.keys(value).length === value.length;
      return isDense ? fill([] as unknown[], (copy) => value.map((item) => copy.push(this.copy(item)))) : undefined;
    }
    if (prototype === Set.prototype) {
      return fill(new Set(), (copy) => {
        for (const item of value as Set<unknown>) copy.add(this.copy(item));
      });
    }
    if (prototype === Map.prototype) {
      return fill(new Map(), (copy) => {
        for (const [key, item] of value as Map<unknown, unknown>) copy.set(this.copy(key), this.copy(item));
      });
    }
    if (prototype === Date.prototype) return new Date(value as Date);
    if (prototype === RegExp.prototype) return new RegExp(value as RegExp);
    if (types.isTypedArray(value) && builtinPath(prototype) !== undefined) return value.slice();
    if (!isCopyable(value, prototype)) return undefined;
    this.noteChain(prototype);
    return fill(Object.create(prototype), (copy) => {
      for (const [name, property] of this.ownProperties(value)) Object.defineProperty(copy, name, property);
    });
  }

  private ownProperties(holder: object, skips?: ReadonlySet<string>): Properties {
    const entries = Object.entries(Object.getOwnPropertyDescriptors(holder)).filter(([name]) => !skips?.has(name));
    for (const [name, property] of entries) {
      if ("get" in property) this.copy(property.get);
      else if (name !== "prototype" || typeof holder !== "function") property.value = this.copy(property.value);
    }
    return new Map(entries);
  }

  private noteFunction(fn: object): void {
    this.properties.set(fn, this.ownProperties(fn, FUNCTION_PROPERTIES));
    const captured = capturedOf(fn);
    if (captured !== undefined) {
      const variables = new Map([...readVariables(captured)].map(([name, value]) => [name, this.copy(value)]));
      this.functions.set(fn, { captured, variables });
    }
    const prototype = this.property(fn, "prototype")?.value;
    if (isObject(prototype) && hasCapturedMember(prototype)) this.noteChain(prototype);
  }

  private noteChain(prototype: object | null): void {
    for (const holder of userPrototypes(prototype)) {
      if (this.properties.has(holder)) return;
      this.properties.set(holder, new Map());
      this.unfilled.push(() => this.properties.set(holder, this.ownProperties(holder)));
    }
  }
}

/** The prototypes from this one up to the first that is built in. */
export function userPrototypes(prototype: object | null): object[] {
  if (prototype === null || builtinPath(prototype) !== undefined) return [];
  return [prototype, ...userPrototypes(Object.getPrototypeOf(prototype))];
}

function membersOf(prototype: object | null): unknown[] {
  return userPrototypes(prototype)
    .flatMap((holder) => Object.entries(Object.getOwnPropertyDescriptors(holder)))
    .flatMap(([name, { value, get }]) => (name === "constructor" ? [] : [get ?? value]));
}

function hasCapturedMember(prototype: object): boolean {
  return membersOf(prototype).some((member) => capturedOf(member) !== undefined);
}

/** Whether the object is plain, or an instance of one of the user's classes that extends nothing with hidden state. */
function isCopyable(value: object, prototype: object | null): boolean {
  if (hasPrivateFields(prototype) || Symbol.toStringTag in value) return false;
  const base = Object.getPrototypeOf(userPrototypes(prototype).at(-1) ?? value);
  if (base !== null && !/^(Object|CaseClass|Row)\.prototype$/.test(builtinPath(base) ?? "")) return false;
  return membersOf(prototype).length === 0 || hasCapturedMember(prototype as object);
}
