import type { JsonKind, JsonScanner } from "../../text/json/json-scanner.js";
import { compactJson } from "../../text/json/json-text.js";

/** A member's name, an element's position, or `null` for every element. */
type Step = string | number | null;

const STEP = /\[\s*(\*|\d+)\s*\]\s*|\.([^.[]+)|\['([^'?]+)'\]/y;

/** The steps of a path such as `$.a[0]['b c'][*]`, or `undefined` if it is not one that can match. */
export function parseJsonPath(path: string): readonly Step[] | undefined {
  if (!path.startsWith("$")) return undefined;
  const steps: Step[] = [];
  for (STEP.lastIndex = 1; STEP.lastIndex < path.length; ) {
    const [whole, index, bare, quoted] = STEP.exec(path) ?? [];
    if (whole === undefined || bare?.startsWith("*") || quoted === "*") return undefined;
    steps.push(index === undefined ? (bare ?? quoted).trimStart() : index === "*" ? null : Number(index));
  }
  return steps;
}

/**
 * How matches are written. At the `top` a string has no quotes, and a wildcard's single match no brackets.
 * Under one wildcard they are `listed` as JSON, and under two in a row nested arrays are `flat`.
 */
type Style = "top" | "listed" | "flat";

/** Follows a path through the value that a scanner has begun. */
export class JsonPathReader {
  /** The pieces of text to write. A wildcard writes its brackets even if it finds nothing. */
  private written: string[] = [];

  constructor(private readonly scanner: JsonScanner) {}

  read(kind: JsonKind, steps: readonly Step[]): string | null {
    this.written = [];
    return this.follow(kind, steps, 0, "top") ? this.written.join(" ") : null;
  }

  /** Gives whether anything matched. */
  private follow(kind: JsonKind, steps: readonly Step[], at: number, style: Style): boolean {
    const { scanner } = this;
    const step = steps[at];
    if (step === undefined) {
      if (kind === "array" && style === "flat") return this.inElements(steps, at, style) > 0;
      this.written.push(kind === "string" && style === "top" ? scanner.text() : compactJson(scanner, kind));
      return true;
    }
    if (kind === "object" && typeof step === "string") return this.inMember(steps, at, style);
    if (kind === "array" && step === null) return this.inAll(steps, at, style);
    if (kind === "array" && typeof step === "number") {
      return this.inElements(steps, at + 1, steps[at + 1] === null ? "listed" : style, step) > 0;
    }
    scanner.skipRest(kind);
    return false;
  }

  private inMember(steps: readonly Step[], at: number, style: Style): boolean {
    const { scanner } = this;
    let isFound = false;
    for (let isFirst = true; scanner.hasMember(isFirst); isFirst = false) {
      scanner.readName();
      const isWanted = !isFound && scanner.text() === steps[at];
      const kind = scanner.nextValue();
      if (isWanted && kind !== "null") isFound = this.follow(kind, steps, at + 1, style);
      else scanner.skipRest(kind);
    }
    return isFound;
  }

  /** Follows the rest of the path in every element, or in the one at `only`, and gives how many matched. */
  private inElements(steps: readonly Step[], at: number, style: Style, only?: number): number {
    const { scanner } = this;
    let count = 0;
    for (let i = 0; scanner.hasElement(i === 0); i++) {
      const kind = scanner.nextValue();
      if (only !== undefined && only !== i) scanner.skipRest(kind);
      else if (this.follow(kind, steps, at, style)) count++;
    }
    return count;
  }

  private inAll(steps: readonly Step[], at: number, style: Style): boolean {
    const outer = this.written;
    const isDouble = steps[at + 1] === null;
    this.written = [];
    const count = this.inElements(steps, at + (isDouble ? 2 : 1), isDouble || style === "flat" ? "flat" : "listed");
    const items = this.written.join();
    if (isDouble || style === "listed" || count > 1) outer.push(`[${items}]`);
    else if (count === 1) outer.push(items);
    this.written = outer;
    return count > 0;
  }
}
