import { types } from "node:util";
import { Decimal } from "../../core/decimal.js";
import { builtinPath } from "../../functions/javascript/builtins.js";
import type { PlainFunction, Signature } from "../../functions/javascript/plain-call.js";
import {
  type FormatterPart,
  newFormatter,
  type Part,
  type Program,
  type PropertyPart,
} from "../../functions/javascript/program.js";
import { placeOf } from "../captured.js";
import { isObject, type LinkedFunction, type Snapshot } from "../snapshot.js";
import { allNodes, type SyntaxNode, staticKey } from "../syntax-walk.js";
import { NO_TREE_WAY_OUT } from "../translate/functions.js";
import { fall, Untranslatable } from "../untranslatable.js";
import { effectsOf, isMutator, keysRead, onlyRestarts } from "./effects.js";
import { printFunction } from "./print.js";

/** JavaScript calls these without their name being written. */
const IMPLICIT_MEMBERS = ["toString", "valueOf", "toJSON"];

const EFFECT_WAY_OUT = "Return what it collects, or use foreach.";

/** A pure function as a program that any thread can run. It falls if the function may have a side effect. */
export function pack(
  fn: PlainFunction,
  signature: Signature,
  snapshot: Snapshot,
): { program: Program; isRandom: boolean } {
  const packer = new Packer(snapshot);
  packer.packRoot(fn, signature);
  return { program: packer.parts, isRandom: packer.mentions("random") || packer.mentions("now") };
}

type Variables = LinkedFunction["variables"];

function mayBeFunction(node: SyntaxNode, variables: Variables): boolean {
  return node.kind === "Function" || (node.kind === "Variable" && typeof variables.get(node.name) === "function");
}

/** `new Date()` or `Date()`. */
function readsClock(node: SyntaxNode, variables: Variables): boolean {
  if (!("callee" in node) || node.callee.kind !== "Variable" || variables.get(node.callee.name) !== Date) return false;
  return node.kind === "Call" || node.arguments.length === 0;
}

const FORMAT_SAMPLES = [0, -1234.5678, 1_700_000_000_123];

/** Resolved options do not always make the same formatter again, so the copy is tried first. */
function formatterPart(value: object): FormatterPart | undefined {
  const Class = [Intl.NumberFormat, Intl.DateTimeFormat, Intl.Collator].find(
    (own) => own.prototype === Object.getPrototypeOf(value),
  );
  if (Class === undefined) return undefined;
  const original = value as Intl.NumberFormat;
  const part = { kind: "formatter", path: builtinPath(Class) as string, options: original.resolvedOptions() } as const;
  const copy = newFormatter(part) as Intl.NumberFormat;
  return FORMAT_SAMPLES.every((sample) => copy.format?.(sample) === original.format?.(sample)) ? part : undefined;
}

class Packer {
  readonly parts: Part[] = [];
  private readonly indexes = new Map<unknown, number>();
  private readonly mentioned = new Set(IMPLICIT_MEMBERS);
  private hasComputedKey = false;
  /** The members of classes, which are packed only if some function may use them. */
  private unused: { readonly name: string; readonly add: () => void }[] = [];
  private readonly functions: LinkedFunction[] = [];
  private capturesData = false;
  private capturesMutator = false;
  private readonly ownNames = new Set<string>();
  /** The variable that is being packed, for messages. */
  private subject = "it";

  constructor(private readonly snapshot: Snapshot) {}

  mentions(name: string): boolean {
    return this.mentioned.has(name);
  }

  packRoot(fn: PlainFunction, signature: Signature): void {
    this.reserve({}, () => ({ kind: "array", items: [this.add(fn), this.addShapes(signature)] }));
    for (let count = -1; count !== this.parts.length; ) {
      count = this.parts.length;
      const isUsed = ({ name }: { name: string }): boolean =>
        this.mentions(name) || (this.hasComputedKey && name !== "constructor");
      const used = this.unused.filter(isUsed);
      this.unused = this.unused.filter((member) => !isUsed(member));
      for (const { add } of used) add();
    }
    const effects = this.functions.map((linked) => effectsOf(linked, this.ownNames));
    const hasState = this.capturesData || effects.some(({ passesFunction }) => passesFunction);
    const culprit = effects.findIndex(
      ({ changesCaptured, changesOthers }) => changesCaptured || (hasState && (changesOthers || this.capturesMutator)),
    );
    if (culprit < 0) return;
    throw Object.assign(new Untranslatable("it may change an object from outside", EFFECT_WAY_OUT), {
      place: placeOf(this.functions[culprit].captured),
    });
  }

  private reserve(key: unknown, make: () => Part): number {
    const known = this.indexes.get(key);
    if (known !== undefined) return known;
    const index = this.parts.push({ kind: "value", value: undefined }) - 1;
    this.indexes.set(key, index);
    this.parts[index] = make();
    return index;
  }

  /** Shapes are plain data, but for the prototypes in them. */
  private addShapes(value: unknown): number {
    if (!isObject(value)) return this.add(value);
    return this.reserve(value, () => {
      if (Array.isArray(value)) return { kind: "array", items: value.map((item) => this.addShapes(item)) };
      const properties = Object.entries(value).map(([name, item]) => {
        const part = name === "prototype" && item !== undefined ? this.addPrototype(item) : this.addShapes(item);
        return { name, part, isGetter: false, enumerable: true };
      });
      return { kind: "object", prototype: this.add(Object.prototype), properties };
    });
  }

  private add(value: unknown): number {
    if (typeof value === "symbol") fall(`${this.subject} is a symbol`);
    if (!isObject(value)) return this.parts.push({ kind: "value", value }) - 1;
    return this.reserve(value, () => this.partOf(value));
  }

  private partOf(value: object): Part {
    const path = builtinPath(value);
    if (path !== undefined) {
      const name = path.slice(path.lastIndexOf(".") + 1);
      this.mentioned.add(name);
      this.capturesMutator ||= isMutator(name);
      return { kind: "builtin", path };
    }
    if (value instanceof Decimal) return { kind: "decimal", text: String(value) };
    if (typeof value === "function") return this.functionPart(value);
    const formatter = formatterPart(value);
    if (formatter !== undefined) return formatter;
    if (this.snapshot.isForeign(value))
      fall(`${this.subject} is not plain data`, "Read what it needs into a constant before the lambda.");
    if (value instanceof RegExp) return value.global || value.sticky ? this.keepsPosition() : { kind: "value", value };
    this.capturesData = true;
    if (value instanceof Date || types.isTypedArray(value)) return { kind: "value", value };
    if (Array.isArray(value) || value instanceof Set || value instanceof Map) {
      const items = value instanceof Map ? [...value].flat() : [...value];
      if (items.every((item) => !isObject(item) && typeof item !== "symbol")) return { kind: "value", value };
      return {
        kind: value instanceof Map ? "map" : value instanceof Set ? "set" : "array",
        items: items.map((item) => this.add(item)),
      };
    }
    const properties = Object.getOwnPropertyNames(value).map((name) => this.propertyPart(value, name));
    return { kind: "object", prototype: this.addPrototype(Object.getPrototypeOf(value)), properties };
  }

  private keepsPosition(): never {
    return fall(
      `${this.subject} is a regular expression that keeps its position between rows`,
      "Leave out the flags g and y.",
    );
  }

  private addPrototype(prototype: object | null): number {
    if (prototype === null || builtinPath(prototype) !== undefined) return this.add(prototype);
    return this.reserve(prototype, () => {
      if (Object.getOwnPropertySymbols(prototype).length > 0)
        fall("one of its classes has a member whose name is a symbol");
      this.snapshot.takePrototype(prototype);
      const properties: PropertyPart[] = [];
      for (const name of Object.getOwnPropertyNames(prototype)) {
        const add = (): void => {
          this.subject = `\`${name}\``;
          properties.push(this.propertyPart(prototype, name));
        };
        this.unused.push({ name, add });
      }
      return { kind: "object", prototype: this.addPrototype(Object.getPrototypeOf(prototype)), properties };
    });
  }

  private propertyPart(holder: object, name: string): PropertyPart {
    const { get, set, value, enumerable = false } = this.snapshot.property(holder, name) ?? {};
    if (set !== undefined) fall(`\`${name}\` has a setter`);
    if (get !== undefined || typeof value === "function") this.ownNames.add(name);
    return { name, part: this.add(get ?? value), isGetter: get !== undefined, enumerable };
  }

  private functionPart(fn: object): Part {
    const linked =
      this.snapshot.linked(fn) ??
      fall(`${this.subject} is a function that the build step has not seen`, NO_TREE_WAY_OUT);
    if (Object.keys(fn).length > 0) fall(`${this.subject} is a function with properties`);
    const { captured, variables } = linked;
    this.functions.push(linked);
    for (const node of allNodes(captured.tree)) {
      for (const key of keysRead(node)) this.hasComputedKey ||= staticKey(key) === undefined;
      if (node.kind === "Property" && mayBeFunction(node.value, variables))
        this.ownNames.add(staticKey(node.key) ?? "");
      if (readsClock(node, variables)) this.mentioned.add("now");
      if (node.kind === "Literal" && typeof node.value === "string") this.mentioned.add(node.value);
      if (this.mentions("copy")) this.mentioned.add("constructor");
    }
    const printed = printFunction(captured.tree, [...captured.free.keys()]);
    const parts = [...captured.free].map(([name, { assigned }]) => {
      this.subject = `\`${name}\``;
      if (assigned) fall(`it assigns to ${this.subject}, a variable from outside`, EFFECT_WAY_OUT);
      if (!variables.has(name)) fall(`${this.subject} is not initialized`);
      const value = variables.get(name);
      const isHarmless = value instanceof RegExp && !value.sticky && onlyRestarts(captured, name);
      return isHarmless ? this.parts.push({ kind: "value", value }) - 1 : this.add(value);
    });
    return { kind: "function", ...printed, variables: parts };
  }
}
