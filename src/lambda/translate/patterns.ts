import type { ArrayPattern, Binding, ObjectPattern, Pattern } from "../captured-syntax.js";
import { namesOf } from "../syntax-walk.js";
import { fall } from "../untranslatable.js";
import { narrowed } from "./coerce.js";
import { equals } from "./compare.js";
import { evaluate } from "./expressions.js";
import type { Machine } from "./machine.js";
import { getMember, propertyName } from "./members.js";
import { setMember, unchanging } from "./mutation.js";
import { entriesOf } from "./parts.js";
import type { Scope } from "./scope.js";
import { iterated } from "./sequences.js";
import { constant, fields, type Symbolic, UNDEFINED } from "./symbolic.js";

/** Makes a pattern's variables, which have no value until it is bound. */
export function declare(m: Machine, scope: Scope, pattern: Pattern | undefined, role: "const" | "let"): void {
  for (const name of namesOf(pattern)) scope.cells.set(name, m.newCell(role));
}

type Mode = "declare" | "assign";

/** Gives the parts of a value to a pattern's targets. */
export function bind(m: Machine, scope: Scope, pattern: Pattern, value: Symbolic, mode: Mode): void {
  switch (pattern.kind) {
    case "Variable": {
      const cell = scope.find(pattern.name) ?? fall(`it assigns to \`${pattern.name}\`, a variable from outside`);
      if (mode === "declare") cell.initial = value;
      else if (cell.role === "const" || cell.initial === undefined) fall(`it cannot assign to \`${pattern.name}\``);
      else m.write(cell, value);
      return;
    }
    case "Member":
      setMember(m, evaluate(m, scope, pattern.object), evaluate(m, scope, pattern.key), value);
      return;
    case "ObjectPattern":
      bindObject(m, scope, pattern, value, mode);
      return;
    case "ArrayPattern":
      unchanging(m, value, () => bindArray(m, scope, pattern, iterated(m, value), mode));
      return;
    case "Unsupported":
      fall(pattern.reason);
  }
}

export function bindWithDefault(
  m: Machine,
  scope: Scope,
  { target, fallback }: Binding,
  value: Symbolic,
  mode: Mode,
): void {
  const orDefault = (): Symbolic =>
    m.branch(
      equals(m, "strict", value, UNDEFINED),
      () => evaluate(m, scope, fallback as NonNullable<typeof fallback>),
      () => narrowed(m, value),
    );
  bind(m, scope, target, fallback === undefined ? value : orDefault(), mode);
}

function bindObject(m: Machine, scope: Scope, { properties, rest }: ObjectPattern, value: Symbolic, mode: Mode): void {
  const keys = properties.map((property) => {
    const key = evaluate(m, scope, property.key);
    bindWithDefault(m, scope, property, getMember(m, value, key), mode);
    return key;
  });
  if (rest === undefined) return;
  const unknown = (): never => fall("it takes the rest of an object whose keys depend on the row");
  const taken = new Set(keys.map((key) => (key.kind === "constant" ? propertyName(m, key) : unknown())));
  const others = m.contents(value, (content) =>
    content.kind === "constant" && (content.value ?? null) === null
      ? m.throws(`TypeError: Cannot destructure ${content.value}`)
      : m.allocate(fields((entriesOf(m, content) ?? unknown()).filter(([name]) => !taken.has(name)))),
  );
  bind(m, scope, rest, others, mode);
}

function bindArray(m: Machine, scope: Scope, { items, rest }: ArrayPattern, array: Symbolic, mode: Mode): void {
  for (const [i, item] of items.entries()) {
    if (item !== null) bindWithDefault(m, scope, item, getMember(m, array, constant(i)), mode);
  }
  if (rest !== undefined)
    bind(m, scope, rest, m.call(constant(Array.prototype.slice), [constant(items.length)], array), mode);
}
