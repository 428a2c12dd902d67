import type { JsonScanner } from "./json-scanner.js";

interface Name<T> {
  /** The name as it was first written, from its opening quote to its colon. */
  readonly token: Uint8Array;
  readonly meaning: T;
  /** The name that followed it last time. */
  next: Name<T> | undefined;
}

/** Past this many, the names are data, not a schema, and remembering them would only fill memory. */
const MAX_NAMES = 10_000;

/**
 * Gives a meaning to each member name of one kind of object. Records nearly always repeat their names in one order,
 * so the name that came next last time is tried first, by comparing bytes.
 */
export class JsonNames<T> {
  private readonly names = new Map<string, Name<T>>();
  private readonly opening: Pick<Name<T>, "next"> = { next: undefined };
  private previous = this.opening;

  constructor(readonly meaningOf: (name: string) => T) {}

  /** Reads the next member's name and colon. */
  read(scanner: JsonScanner, isFirst: boolean): T {
    const previous = isFirst ? this.opening : this.previous;
    const expected = previous.next;
    scanner.peek();
    const name = expected !== undefined && takes(scanner, expected.token) ? expected : this.lookUp(scanner);
    previous.next = name;
    this.previous = name;
    return name.meaning;
  }

  private lookUp(scanner: JsonScanner): Name<T> {
    const start = scanner.at;
    scanner.readName();
    const text = scanner.text();
    let name = this.names.get(text);
    if (name === undefined) {
      name = { token: scanner.bytes.slice(start, scanner.at), meaning: this.meaningOf(text), next: undefined };
      if (this.names.size < MAX_NAMES) this.names.set(text, name);
    }
    return name;
  }
}

function takes(scanner: JsonScanner, token: Uint8Array): boolean {
  const { bytes, at } = scanner;
  if (at + token.length >= bytes.length) return false;
  for (let i = 0; i < token.length; i++) if (bytes[at + i] !== token[i]) return false;
  scanner.at = at + token.length;
  return true;
}
