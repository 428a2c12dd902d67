import { Decimal } from "../../../core/decimal.js";
import { Row } from "../../../core/row.js";
import { flag } from "../choose.js";
import { nullish } from "../coerce.js";
import type { Machine } from "../machine.js";
import { computed, fieldAt, prototypeOf } from "../parts.js";
import { constant, fields, isColumnOf, isMissing, type Symbolic } from "../symbolic.js";
import { type Handler, type Handlers, known, of, unsupported } from "./handler.js";

/** A `Row` whose values are symbolic, so that its own methods can find fields. */
function withRow(use: (m: Machine, row: Row, args: readonly Symbolic[]) => Symbolic): Handler {
  return (m, receiver, args) =>
    m.contents(receiver, (content) => {
      if (!isColumnOf(content, "object")) return unsupported(m);
      const { members } = content.shape;
      return use(
        m,
        new Row(
          members.map(({ name }) => name),
          members.map(({ shape }, i) => fieldAt(content, shape, i)),
        ),
        args,
      );
    });
}

function getter(name: "get" | "getAs", use: (m: Machine, value: Symbolic) => Symbolic = (_, value) => value): Handler {
  return withRow((m, row, args) => {
    const key = known(m, args[0] ?? constant(undefined));
    const found = computed(m, () => row[name](key as number));
    return found.kind === "constant" ? use(m, found.value as Symbolic) : found;
  });
}

function typed(prototype: object, fits: (value: Symbolic) => boolean = () => true): Handler {
  return getter("get", (m, value) =>
    m.alternatives(value, (leaf) => {
      if (isMissing(leaf)) return m.throws("FiresteelError: The field is NULL. Test it with isNullAt first.");
      return prototypeOf(leaf) === prototype && fits(leaf) ? leaf : unsupported(m);
    }),
  );
}

const isWhole = (value: Symbolic): boolean => value.kind === "column" && value.expression.type.kind.endsWith("int");

export const rowHandlers: Handlers = of("Row.prototype", {
  get: getter("get"),
  getAs: getter("getAs"),
  isNullAt: getter("get", (m, value) => flag(nullish(m, value))),
  getBoolean: typed(Boolean.prototype),
  getInt: typed(Number.prototype, isWhole),
  getLong: typed(BigInt.prototype),
  getDouble: typed(Number.prototype),
  getDecimal: typed(Decimal.prototype),
  getString: typed(String.prototype),
  getDate: typed(Date.prototype),
  getTimestamp: typed(Date.prototype),
  getList: typed(Array.prototype),
  getMap: typed(Map.prototype),
  getStruct: typed(Row.prototype),
  length: withRow((_, row) => constant(row.length)),
  fieldIndex: withRow((m, row, [name]) => {
    const wanted = known(m, name ?? constant(undefined));
    return computed(m, () => row.fieldIndex(wanted as string));
  }),
  toObject: withRow((m, row) => m.allocate(fields(Object.entries(row.toObject() as Record<string, Symbolic>)))),
});
