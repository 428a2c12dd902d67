import type { BytesVector } from "../columnar/vector.js";
import type { Attribute, Expression } from "../plan/expression.js";
import { isVolatile, referencesOf } from "../plan/expression-properties.js";
import { containing } from "../plan/expression-tree.js";
import type { Code } from "./code.js";
import { type DictionaryEntry, datumOrNull, type Value } from "./value.js";

type TableConstructor = new (length: number) => unknown;

/** A table with a place for each entry of a dictionary, and one for NULL. It is new whenever the dictionary is. */
class EntryTable {
  private dictionary: BytesVector | undefined;
  private table: unknown;

  constructor(private readonly Table: TableConstructor) {}

  for(dictionary: BytesVector): unknown {
    if (dictionary !== this.dictionary) this.table = new this.Table(dictionary.length + 1);
    this.dictionary = dictionary;
    return this.table;
  }
}

/** The source of the place where something about the entry is remembered. It starts as 0, or as `undefined`. */
export function entrySlot(code: Code, { dictionary, index }: DictionaryEntry, Table: TableConstructor): string {
  return `${code.hoist("memo", `${code.bind(new EntryTable(Table), "entryTable")}.for(${dictionary})`)}[${index}]`;
}

/** The loops that are writing the code for one entry, inside which there is nothing more to remember. */
const insideMemo = new WeakSet<Code>();

/**
 * Emits an expression of one dictionary column so that it runs once for each entry. Entries are computed as rows
 * meet them, so an entry that no row has cannot raise an error.
 */
export function emitPerEntry(code: Code, expression: Expression, emit: () => Value): Value {
  const column = insideMemo.has(code) ? undefined : soleColumn(expression);
  const source = column && code.evaluate(column).entry;
  if (source === undefined) return emit();

  const isBoolean = expression.type.kind === "boolean";
  const slot = entrySlot(code, source, isBoolean ? Uint8Array : Array);
  const known = code.variable("known", slot);
  insideMemo.add(code);
  const computed = code.block(`if (${known} === ${isBoolean ? "0" : "undefined"})`, () => {
    const value = emit();
    const stored = isBoolean ? `${value.isNull} ? 3 : ${value.datum} ? 2 : 1` : datumOrNull(value);
    code.line(`${slot} = ${known} = ${stored};`);
    return value;
  });
  insideMemo.delete(code);
  const nullTest = `${known} === ${isBoolean ? "3" : "null"}`;
  return {
    isNull: computed.isNull === "false" ? "false" : code.constant("isNull", nullTest),
    datum: isBoolean ? code.constant("v", `${known} === 2`) : known,
    magnitude: computed.magnitude,
    entry: source,
  };
}

const isSalted = containing((e) => e.kind === "Call" && e.isSalted === true);

/** The one column that the expression reads, if it is a string and there is work on it worth remembering. */
function soleColumn(expression: Expression): Attribute | undefined {
  if (["Not", "IsNull", "Check"].includes(expression.kind)) return undefined;
  const references = referencesOf(expression);
  if (references.size !== 1 || isVolatile(expression) || isSalted(expression)) return undefined;
  const [id] = references;
  let node: Expression | undefined = expression;
  while (node !== undefined && node.kind !== "Attribute") node = node.args.find((arg) => referencesOf(arg).has(id));
  return node?.type.kind === "string" ? node : undefined;
}
