import { BIGINT, BOOLEAN } from "../../core/data-types.js";
import type { MapShape, RecordShape } from "../../core/shape.js";
import { scaleOf } from "../../functions/arithmetic/decimal-types.js";
import { builtinPath } from "../../functions/javascript/builtins.js";
import { literal } from "../../plan/build-expression.js";
import { isObject } from "../snapshot.js";
import { fall } from "../untranslatable.js";
import { doubt, jsCall, jsColumn } from "./calls.js";
import { choose, flag } from "./choose.js";
import { testOf, textExpression, toText } from "./coerce.js";
import { equals, relate } from "./compare.js";
import { allOf, anyOf, negate } from "./logic.js";
import { type Entry, isAmong, lookUp } from "./lookup.js";
import type { Machine } from "./machine.js";
import { pairsShape } from "./materialize.js";
import { checkReadable, entriesOf, fieldAt, isPrimitive, itemsOf, prototypeOf, typeOf } from "./parts.js";
import { arrayColumn, elementAt, itemLambda, lengthOf, MAX_UNROLLED } from "./sequences.js";
import { BIG_INTEGER, FLAG, INTEGER, isRow, TEXT } from "./shapes.js";
import {
  type Column,
  column,
  constant,
  isColumnOf,
  isMissing,
  type Symbolic,
  type Throws,
  UNDEFINED,
} from "./symbolic.js";

/** `object[key]`. */
export function getMember(m: Machine, object: Symbolic, key: Symbolic): Symbolic {
  return m.contents(
    object,
    (content, self) =>
      m.alternatives(key, (leaf) => {
        const name = propertyName(m, leaf);
        if (isMissing(content)) {
          return m.throws(
            `TypeError: Cannot read properties of ${content.value}${name === undefined ? "" : ` (reading '${name}')`}`,
          );
        }
        return name === undefined ? computedMember(m, content, leaf) : namedMember(m, content, self, name);
      }),
    // `Object` has every property that a method of `Object.prototype` has.
    (found) =>
      key.kind === "constant" && !(String(key.value) in Object) ? UNDEFINED : { ...found, cause: "implicit" },
  );
}

/** The property that a key names, if that is known at plan time. */
export function propertyName(m: Machine, key: Symbolic): string | undefined {
  if (!isPrimitive(key) || typeOf(key) === "symbol") fall(`${m.quote} has a key that is not a string or a number`);
  return key.kind === "constant" ? String(key.value) : undefined;
}

const isIndex = (name: string): boolean => String(Number(name)) === name;

function namedMember(m: Machine, content: Symbolic, self: Symbolic, name: string): Symbolic {
  const inherited = (): Symbolic => findProperty(m, prototypeOf(content), self, name);
  if (content.kind === "constant") {
    checkReadable(m, content.value);
    if (typeof content.value === "function" && (name === "name" || name === "length"))
      return constant(content.value[name]);
    return findProperty(m, Object(content.value), self, name);
  }
  if (content.kind === "fields") return content.members[name] ?? inherited();
  if (content.kind === "closure" || content.kind === "native") fall(`${m.quote} reads a property of a function`);
  if (isColumnOf(content, "object")) {
    const { members } = content.shape;
    if (isRow(content.shape))
      return name === "fieldNames" || name === "values" ? rowProperty(content, name) : inherited();
    const index = members.findIndex((member) => member.name === name);
    return index < 0 ? inherited() : fieldAt(content, members[index].shape, index);
  }
  if (isColumnOf(content, "record")) {
    return findEntry(m, content, constant(name), (value) => value, name in Object.prototype ? inherited : undefined);
  }
  const items = itemsOf(content);
  if (items !== undefined && name === "length") return constant(items.length);
  if (items !== undefined && isIndex(name)) return items[Number(name)] ?? UNDEFINED;
  if (isColumnOf(content, "array", "string", "dateText") && (name === "length" || isIndex(name))) {
    return name === "length"
      ? lengthOf(sequenceOf(m, content))
      : elementAt(m, sequenceOf(m, content), constant(Number(name)));
  }
  if (isColumnOf(content, "decimal") && name === "scale") return constant(scaleOf(content.expression.type));
  if (isColumnOf(content, "decimal") && name === "unscaled")
    return doubt(jsColumn("bigint.add", [content.expression, literal(0, BIGINT)], BIG_INTEGER));
  if (isColumnOf(content, "bytes") && name === "length") return jsColumn("byteLength", [content.expression], INTEGER);
  // The array that a regular expression gives has more than its items, and bytes have theirs.
  if (isColumnOf(content, "array", "bytes") && !(name in Array.prototype))
    fall(`${m.quote} reads \`${name}\` of an array`);
  return inherited();
}

function rowProperty(row: Column & { shape: { kind: "object" } }, name: "fieldNames" | "values"): Symbolic {
  const { members } = row.shape;
  if (name === "fieldNames") return constant(members.map((member) => member.name));
  return { kind: "list", items: members.map(({ shape }, i) => fieldAt(row, shape, i)) };
}

function sequenceOf(m: Machine, content: Column): Column {
  return content.shape.kind === "array" ? content : column(TEXT, textExpression(m, content));
}

/** The first property of that name from `holder` up. A getter is called on `self`. */
function findProperty(m: Machine, holder: object | null, self: Symbolic, name: string): Symbolic {
  if (holder === null) return UNDEFINED;
  const property = m.snapshot.property(holder, name);
  if (property === undefined) return findProperty(m, Object.getPrototypeOf(holder), self, name);
  if (property.get !== undefined) return m.call(constant(property.get), [], self);
  const isState =
    name === "lastIndex" ||
    (m.distrusts !== undefined &&
      typeof property.value !== "function" &&
      typeof holder === "function" &&
      builtinPath(holder) === undefined);
  return isState ? fall(`${m.quote} reads state that may change`) : constant(property.value);
}

function computedMember(m: Machine, content: Symbolic, key: Symbolic): Symbolic {
  const items = itemsOf(content);
  if (items !== undefined || isColumnOf(content, "array") || typeOf(content) === "string") {
    if (typeOf(key) !== "number") fall(`${m.quote} has an index that is not a number`);
    if (items !== undefined && (items.length <= MAX_UNROLLED || content.kind === "constant")) {
      return lookUp(
        m,
        key,
        items.map((item, i) => [i, item]),
      );
    }
    return elementAt(
      m,
      typeOf(content) === "string" ? column(TEXT, textExpression(m, content)) : arrayColumn(m, content),
      key,
    );
  }
  const orInherited = (own: Symbolic, isOwn: () => Symbolic): Symbolic => {
    const text = `a look-up that found a property of Object.prototype, such as "constructor". Use a Map, or Object.hasOwn first`;
    const isInherited = inheritsKey(m, content, key);
    if (isInherited.kind === "Literal") return own;
    const found: Throws = { ...m.throws(text, "inherited"), key: textExpression(m, key) };
    return choose(m.decide(allOf(isInherited, negate(testOf(m, isOwn())))), found, own);
  };
  const hasOwn = (): Symbolic => hasOwnMember(m, content, key);
  if (isColumnOf(content, "record"))
    return orInherited(
      findEntry(m, content, toText(m, key), (value) => value),
      hasOwn,
    );
  const entries = keyedEntries(m, content, key);
  const found = lookUp(m, typeOf(key) === "number" ? key : toText(m, key), entries);
  return orInherited(
    found,
    entries.some(([name]) => String(name) in Object.prototype) ? hasOwn : () => constant(false),
  );
}

/** An object's entries, under the keys that a value of `key`'s type would find them by. */
function keyedEntries(m: Machine, content: Symbolic, key: Symbolic): readonly Entry[] {
  const entries = entriesOf(m, content) ?? fall(`${m.quote} has a key that depends on the row`);
  if (content.kind === "constant" && Object.getOwnPropertyNames(content.value).length !== entries.length) {
    fall(`${m.quote} looks in an object with hidden properties`);
  }
  return typeOf(key) === "number"
    ? entries.filter(([name]) => isIndex(name)).map(([name, value]) => [Number(name), value])
    : entries;
}

/** Whether a key that depends on the row names something that the object inherits. */
function inheritsKey(m: Machine, content: Symbolic, key: Symbolic): Column["expression"] {
  const prototype = prototypeOf(content);
  if (prototype === null || !isColumnOf(key, "string")) return anyOf();
  if (prototype !== Object.prototype)
    fall(`${m.quote} looks in an instance of a class with a key that depends on the row`);
  return jsCall("isInherited", [key.expression], BOOLEAN);
}

/** Uses the value under a key of a map or a record, if it has one. */
export function findEntry(
  m: Machine,
  map: Column<MapShape | RecordShape>,
  key: Symbolic,
  ifFound: (value: Symbolic) => Symbolic,
  ifAbsent: () => Symbolic = () => UNDEFINED,
): Symbolic {
  const pairs = jsColumn("mapEntries", [map.expression], pairsShape(map.shape));
  const part = (pair: Symbolic, index: number): Symbolic => getMember(m, pair, constant(index));
  const matches = itemLambda(m, pairs, (pair) => column(FLAG, equals(m, "sameValueZero", part(pair, 0), key)));
  const index = jsColumn("array.findIndex", [pairs.expression, matches.expression], INTEGER);
  const pair = column(pairs.shape.element, (elementAt(m, pairs, index) as Column).expression);
  return m.branch(relate(m, ">=", index, constant(0)), () => ifFound(part(pair, 1)), ifAbsent);
}

/** `Object.hasOwn(content, key)`, for one of a key's alternatives. */
export function hasOwnMember(m: Machine, content: Symbolic, key: Symbolic): Symbolic {
  if (isColumnOf(content, "record"))
    return findEntry(
      m,
      content,
      toText(m, key),
      () => constant(true),
      () => constant(false),
    );
  const name = propertyName(m, key);
  if (name !== undefined && content.kind === "constant" && isObject(content.value)) {
    checkReadable(m, content.value);
    return constant(m.snapshot.property(content.value, name) !== undefined);
  }
  const names = keyedEntries(m, content, key).map(([own]) => own);
  return isAmong(m, typeOf(key) === "number" ? key : toText(m, key), names);
}

/** `key in object`. */
export function hasProperty(m: Machine, key: Symbolic, object: Symbolic): Symbolic {
  return m.allContents([key, object], ([leaf, content]) => {
    if (isPrimitive(content)) return m.throws("TypeError: Cannot use 'in' operator to search in a primitive");
    const name = propertyName(m, leaf);
    if (name !== undefined && name in (prototypeOf(content) ?? Object.create(null))) return constant(true);
    const isOwn = testOf(m, hasOwnMember(m, content, leaf));
    return flag(name === undefined ? anyOf(isOwn, inheritsKey(m, content, leaf)) : isOwn);
  });
}
