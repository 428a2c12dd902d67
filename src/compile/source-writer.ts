/** A generated function, with its bound values supplied. */
export type Compiled<Input, Result> = (input: Input) => Result;

/** What all writers of one source text share. */
export interface Generated {
  readonly run: (bound: readonly unknown[], input: unknown, from?: number, to?: number) => unknown;
  /** For a loop: how many spans of rows it has been given while warming up. */
  spans: number;
}

const CACHE_SIZE = 1000;

/** By source text. Bound values are not in the text, so a query that runs again finds code that is already hot. */
const generated = new Map<string, Generated>();

/**
 * Writes the source of one function of `input`. Nothing that comes from a user may be written into it: values and
 * names go through `bind`.
 */
export class SourceWriter {
  protected readonly bound: unknown[] = [];
  private readonly boundNames = new Map<unknown, string>();
  private readonly bindings: string[] = [];
  private readonly prologue: string[] = [];
  private readonly hoisted = new Map<string, string>();
  private readonly body: string[] = [];
  private readonly uses = new Map<string, number>();
  private depth = 0;

  /** A variable name that is not yet in use. */
  name(hint: string): string {
    const stem = hint.replace(/[^A-Za-z]/g, "") || "v";
    const count = this.uses.get(stem) ?? 0;
    this.uses.set(stem, count + 1);
    return `${stem}${count}`;
  }

  /** The name of a variable that holds `value`, whatever it is. `hint` is our word, never the user's. */
  bind(value: unknown, hint: string = typeof value === "function" ? value.name : "constant"): string {
    const isShared = typeof value === "function" || typeof value === "object";
    const known = isShared ? this.boundNames.get(value) : undefined;
    if (known !== undefined) return known;
    const name = this.name(hint);
    const slot = `bound[${this.bound.push(value) - 1}]`;
    // Stating a number's kind spares the loop from checking it for each row.
    const typed = typeof value !== "number" ? slot : Object.is(value | 0, value) ? `${slot} | 0` : `+${slot}`;
    this.bindings.push(`const ${name} = ${typed};`);
    if (isShared) this.boundNames.set(value, name);
    return name;
  }

  line(text: string): void {
    this.body.push("  ".repeat(this.depth) + text);
  }

  /** Declares a constant here, and gives its name. */
  constant(hint: string, source: string): string {
    const name = this.name(hint);
    this.line(`const ${name} = ${source};`);
    return name;
  }

  /** Declares a variable here, and gives its name. */
  variable(hint: string, source: string): string {
    const name = this.name(hint);
    this.line(`let ${name} = ${source};`);
    return name;
  }

  /** Declares a name before the body, so that `source` runs once for each call and not once for each row. */
  hoist(hint: string, source: string, keyword: "const" | "let" = "const"): string {
    const known = keyword === "const" ? this.hoisted.get(source) : undefined;
    if (known !== undefined) return known;
    const name = this.name(hint);
    this.prologue.push(`${keyword} ${name} = ${source};`);
    if (keyword === "const") this.hoisted.set(source, name);
    return name;
  }

  /** Writes `header { ... }` around whatever `write` writes. */
  block<T>(header: string, write: () => T): T {
    this.line(`${header} {`);
    this.depth++;
    const result = write();
    this.depth--;
    this.line("}");
    return result;
  }

  get source(): string {
    return [...this.bindings, ...this.prologue, ...this.body].join("\n");
  }

  compile<Input, Result>(): Compiled<Input, Result> {
    const [{ bound }, { run }] = [this, this.generate()];
    return (input) => run(bound, input) as Result;
  }

  protected generate(...parameters: string[]): Generated {
    const { source } = this;
    const found = generated.get(source) ?? {
      run: new Function("bound", "input", ...parameters, `"use strict";\n${source}`) as Generated["run"],
      spans: 0,
    };
    generated.delete(source);
    generated.set(source, found);
    if (generated.size > CACHE_SIZE) generated.delete(generated.keys().next().value as string);
    return found;
  }
}
