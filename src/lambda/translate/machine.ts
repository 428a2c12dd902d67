import { STRING } from "../../core/data-types.js";
import type { Settings } from "../../core/settings.js";
import { isNull, literal } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { ExpressionIds } from "../../plan/expression-ids.js";
import { type Captured, placeOf, textOf } from "../captured.js";
import type { Spanned } from "../captured-syntax.js";
import type { Snapshot } from "../snapshot.js";
import { fall } from "../untranslatable.js";
import { choose, flag } from "./choose.js";
import { allOf, anyOf, negate, truth } from "./logic.js";
import { isNothing } from "./shapes.js";
import { type Cell, column, NULL, type Reference, type Symbolic, type Throws, UNDEFINED } from "./symbolic.js";

/** What the cells that have been changed hold now. */
export type Store = ReadonlyMap<Cell, Symbolic>;

export type Merge<T> = (test: Expression, ifTrue: T, ifFalse: T) => T;

/** The parts of the compiler that the rest call back into. */
export interface Interpreter {
  call(m: Machine, callee: Symbolic, receiver: Symbolic, args: readonly Symbolic[]): Symbolic;
  mergeStores(m: Machine, test: Expression, ifTrue: Store, ifFalse: Store): Store;
}

/** Recursion and unrolled loops stop here, in well under a second. */
const MAX_STEPS = 200_000;

const MAX_QUOTE = 60;

/** The state of one lambda's translation: what is known on the current path, and what has been changed on it. */
export class Machine {
  store: Store = new Map();
  /** The syntax that is being run, for messages. */
  site: { readonly captured: Captured; readonly node?: Spanned };
  /** How many calls are in progress. */
  depth = 0;
  /** Set where the rest of the lambda runs as it is, and so may change some captured variables or what they hold. */
  distrusts?: (name: string, value: unknown) => boolean;
  private facts: ReadonlyMap<number, boolean> = new Map();
  private readonly ids = new ExpressionIds();
  private cells = 0;
  private steps = 0;

  constructor(
    captured: Captured,
    readonly snapshot: Snapshot,
    readonly settings: Settings,
    readonly interpreter: Interpreter,
  ) {
    this.site = { captured };
  }

  get place(): string {
    return placeOf(this.site.captured, this.site.node);
  }

  /** The current syntax as the user wrote it. */
  get quote(): string {
    const text = textOf(this.site.captured, this.site.node ?? {}).replace(/\s+/g, " ");
    return `\`${text.length > MAX_QUOTE ? `${text.slice(0, MAX_QUOTE)}...` : text}\``;
  }

  /** Whether the current path depends on the row. */
  get isConditional(): boolean {
    return this.facts.size > 0;
  }

  /** Runs `work` as the code of `node`. If it falls, `site` is left at the cause. */
  at<T>(captured: Captured, node: Spanned, work: () => T): T {
    this.step();
    const outer = this.site;
    if (node.span !== undefined) this.site = { captured, node };
    const result = work();
    this.site = outer;
    return result;
  }

  call(callee: Symbolic, args: readonly Symbolic[], receiver: Symbolic = UNDEFINED): Symbolic {
    return this.interpreter.call(this, callee, receiver, args);
  }

  throws(text: string, cause: Throws["cause"] = "implicit"): Throws {
    return { kind: "throws", cause, text: literal(text, STRING), place: this.place };
  }

  newCell(role: Cell["role"], initial?: Symbolic): Cell {
    return { id: this.cells++, role, initial };
  }

  /** A new object that holds `content`. */
  allocate(content: Symbolic): Reference {
    return { kind: "reference", cell: this.newCell("object", content) };
  }

  read(cell: Cell): Symbolic {
    return this.store.get(cell) ?? cell.initial ?? fall(`${this.quote} is used before it is declared`);
  }

  write(cell: Cell, value: Symbolic): void {
    if (cell.isSealed) fall(`${this.quote} changes an object that is already part of another value`);
    this.store = new Map(this.store).set(cell, value);
  }

  /** Runs `work`, undoes its changes, and lists the cells from before it that it changed. */
  trial<T>(work: () => T): { readonly result: T; readonly changed: readonly Cell[] } {
    const { store, cells } = this;
    const result = work();
    const changed = [...this.store.keys()].filter(
      (cell) => cell.id < cells && this.store.get(cell) !== store.get(cell),
    );
    this.store = store;
    return { result, changed };
  }

  /** The test, without what the current path has already decided. */
  decide(test: Expression): Expression {
    if (test.kind === "Literal" || this.facts.size === 0) return test;
    const known = this.facts.get(this.ids.of(test));
    if (known !== undefined) return truth(known);
    if (test.kind !== "Not" && test.kind !== "And" && test.kind !== "Or") return test;
    this.step();
    const args = test.args.map((arg) => this.decide(arg));
    if (args.every((arg, i) => arg === test.args[i])) return test;
    return test.kind === "Not" ? negate(args[0]) : (test.kind === "And" ? allOf : anyOf)(...args);
  }

  /** Runs `work` on the path where `test` holds. Its changes are undone. */
  assuming<T>(test: Expression, work: () => T): T {
    this.step();
    const { facts, store } = this;
    const known = new Map(facts);
    const learn = (part: Expression, holds: boolean): void => {
      known.set(this.ids.of(part), holds);
      if (part.kind === "Not") learn(part.args[0], !holds);
      if (part.kind === (holds ? "And" : "Or")) for (const arg of part.args) learn(arg, holds);
    };
    learn(test, true);
    this.facts = known;
    try {
      return work();
    } finally {
      this.facts = facts;
      this.store = store;
    }
  }

  /** Runs the branches that can be taken, and merges their results and their changes. */
  fork<T>(undecided: Expression, ifTrue: () => T, ifFalse: () => T, merge: Merge<T>): T {
    const test = this.decide(undecided);
    if (test.kind === "Literal") return test.value === true ? ifTrue() : ifFalse();
    const a = this.assuming(test, () => ({ result: ifTrue(), store: this.store }));
    const b = this.assuming(negate(test), () => ({ result: ifFalse(), store: this.store }));
    this.store = this.interpreter.mergeStores(this, test, a.store, b.store);
    return merge(test, a.result, b.result);
  }

  branch(test: Expression, ifTrue: () => Symbolic, ifFalse: () => Symbolic): Symbolic {
    return this.fork(test, ifTrue, ifFalse, choose);
  }

  /** Visits each side of each choice. */
  split<T>(value: Symbolic, visit: (leaf: Symbolic) => T, merge: Merge<T>): T {
    if (value.kind !== "choice") return visit(value);
    const side = (part: Symbolic) => (): T => this.split(part, visit, merge);
    return this.fork(value.test, side(value.ifTrue), side(value.ifFalse), merge);
  }

  /** Applies `use` to each thing that the value can be: no choice, and no column that may be missing. */
  alternatives(
    value: Symbolic,
    use: (leaf: Symbolic) => Symbolic,
    ofInherited?: (found: Throws) => Symbolic,
  ): Symbolic {
    const visit = (leaf: Symbolic): Symbolic => {
      if (leaf.kind === "throws")
        return leaf.cause === "inherited" ? (ofInherited?.(leaf) ?? { ...leaf, cause: "implicit" }) : leaf;
      if (leaf.kind !== "column") return use(leaf);
      const { shape, expression } = leaf;
      if (shape.kind === "any") fall(`${this.quote} uses a value whose type is not known`, UNTYPED_WAY_OUT);
      const missing = shape.missing === "null" ? NULL : UNDEFINED;
      if (isNothing(shape)) return shape.missing === "never" ? this.throws("no value") : use(missing);
      const present = (): Symbolic =>
        use(
          shape.kind === "boolean" ? flag(this.decide(expression)) : column({ ...shape, missing: "never" }, expression),
        );
      return shape.missing === "never" ? present() : this.branch(isNull(expression), () => use(missing), present);
    };
    return this.split(value, visit, choose);
  }

  /** The same, with what each object that the lambda made holds now. `self` is the object itself. */
  contents(
    value: Symbolic,
    use: (content: Symbolic, self: Symbolic) => Symbolic,
    ofInherited?: (found: Throws) => Symbolic,
  ): Symbolic {
    const open = (leaf: Symbolic): Symbolic =>
      leaf.kind === "reference"
        ? this.alternatives(this.read(leaf.cell), (content) => use(content, leaf))
        : use(leaf, leaf);
    return this.alternatives(value, open, ofInherited);
  }

  /** `contents` for several values at once. `inPlaceOf` gives a stand-in for what is inherited. */
  allContents(
    values: readonly Symbolic[],
    use: (contents: readonly Symbolic[]) => Symbolic,
    inPlaceOf?: (found: Throws) => Symbolic,
  ): Symbolic {
    const from = (known: readonly Symbolic[]): Symbolic =>
      known.length === values.length
        ? use(known)
        : this.contents(
            values[known.length],
            (next) => from([...known, next]),
            inPlaceOf && ((found) => from([...known, inPlaceOf(found)])),
          );
    return from([]);
  }

  private step(): void {
    if (++this.steps > MAX_STEPS) fall("it takes too many steps to unfold");
  }
}

const UNTYPED_WAY_OUT = "Give the map before it a row type, as in map(fn, Type).";
