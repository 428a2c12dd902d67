import { SourceWriter } from "../../compile/source-writer.js";
import { Decimal } from "../../core/decimal.js";
import { builtinAt } from "./builtins.js";

/** Functions and the values that they use, as plain data that can go to a thread. Parts refer to others by index. */
export type Program = readonly Part[];

export type Part =
  | { readonly kind: "value"; readonly value: unknown }
  | { readonly kind: "builtin"; readonly path: string }
  | { readonly kind: "decimal"; readonly text: string }
  /** A map's items are a key, its value, the next key, and so on. */
  | { readonly kind: "array" | "set" | "map"; readonly items: readonly number[] }
  | { readonly kind: "object"; readonly prototype: number; readonly properties: PropertyPart[] }
  | FormatterPart
  | FunctionPart;

/** An `Intl` object, such as a `NumberFormat`, by its resolved options. */
export interface FormatterPart {
  readonly kind: "formatter";
  readonly path: string;
  readonly options: { readonly locale: string };
}

export function newFormatter({ path, options }: FormatterPart): object {
  return Reflect.construct(builtinAt(path) as () => void, [options.locale, options]);
}

export interface PropertyPart {
  readonly name: string;
  readonly part: number;
  readonly isGetter: boolean;
  readonly enumerable: boolean;
}

/** Given `constants` as `input`, `source` returns the function, and another that sets its free variables. */
export interface FunctionPart {
  readonly kind: "function";
  readonly source: string;
  readonly constants: readonly unknown[];
  readonly variables: readonly number[];
}

/** The value that the program's first part stands for. */
export function instantiate(program: Program): unknown {
  const values = new Map<number, unknown>();
  const unfilled: (() => void)[] = [];
  const made = (index: number): unknown => {
    if (!values.has(index)) values.set(index, start(program[index]));
    return values.get(index);
  };
  // Parts may refer to each other in a circle, so each is made empty and filled later.
  const later = <T>(value: T, fill: (value: T) => void): T => {
    unfilled.push(() => fill(value));
    return value;
  };
  const start = (part: Part): unknown => {
    switch (part.kind) {
      case "value":
        return part.value;
      case "builtin":
        return builtinAt(part.path);
      case "decimal":
        return Decimal.from(part.text);
      case "formatter":
        return newFormatter(part);
      case "array":
        return later([] as unknown[], (array) => part.items.map((item) => array.push(made(item))));
      case "set":
        return later(new Set(), (set) => part.items.map((item) => set.add(made(item))));
      case "map":
        return later(new Map(), (map) => {
          for (let i = 0; i < part.items.length; i += 2) map.set(made(part.items[i]), made(part.items[i + 1]));
        });
      case "object":
        return later(Object.create(made(part.prototype) as object), (object) => {
          for (const { name, part: index, isGetter, enumerable } of part.properties) {
            const content = isGetter ? { get: made(index) as () => unknown } : { value: made(index), writable: true };
            Object.defineProperty(object, name, { ...content, enumerable, configurable: true });
          }
        });
      case "function": {
        const writer = new SourceWriter();
        writer.line(part.source);
        const [fn, setVariables] = writer.compile<readonly unknown[], [unknown, (values: unknown[]) => void]>()(
          part.constants,
        );
        return later(fn, () => setVariables(part.variables.map(made)));
      }
    }
  };
  const root = made(0);
  while (unfilled.length > 0) unfilled.pop()?.();
  return root;
}
