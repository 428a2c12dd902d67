import { OBJECT } from "../../core/data-types.js";
import type { Datum } from "../../core/datum.js";
import { invalidArgument } from "../../core/errors.js";
import { type ObjectShape, spreadsIntoColumns } from "../../core/shape.js";
import { objectOfDatum } from "../../encoders/held-objects.js";
import type { Linker } from "../../lambda/linker.js";
import { lowerValue } from "../../lambda/lower.js";
import type { Lowered } from "../../lambda/lowered.js";
import { userPrototypes } from "../../lambda/snapshot.js";
import { readerOf } from "../../lambda/user-function.js";
import { makeStruct } from "../../plan/build-expression.js";
import { project } from "../../plan/build-plan.js";
import type { Expression } from "../../plan/expression.js";
import type { FieldEdit, TypedColumns } from "../../plan/typed-plan.js";
import type { Analyzed } from "../context.js";
import { asObject } from "./alike.js";
import { columnNamed, rowOf, rowsFrom } from "./rows.js";

type Entry<V> = readonly [name: string, value: V];

/** An object's entries after the edit. `read` gives a selected property, and `added` the new one. */
function edited<V>(
  edit: FieldEdit,
  entries: readonly Entry<V>[],
  read: (name: string) => V,
  added: () => V,
): Entry<V>[] {
  switch (edit.does) {
    case "select":
      return [...new Set(edit.names)].map((name) => [name, read(name)]);
    case "drop":
      return entries.filter(([name]) => !edit.names.includes(name));
    case "rename":
      return entries.flatMap(([name, value]): Entry<V>[] =>
        name === edit.from ? [[edit.to, value]] : name === edit.to ? [] : [[name, value]],
      );
    case "add":
      return [...new Map([...entries, [edit.name, added()]])];
  }
}

function getterOf({ prototype = Object.prototype }: ObjectShape, name: string): (() => unknown) | undefined {
  return userPrototypes(prototype)
    .map((holder) => Object.getOwnPropertyDescriptor(holder, name))
    .find(Boolean)?.get;
}

/** Whether the edit names only what the rows have. Other names are SQL's: `a.b`, `*`, or another case. */
function fits(edit: FieldEdit, shape: ObjectShape): boolean {
  const has = (name: string): boolean => shape.members.some((member) => member.name === name);
  if (edit.does === "select") return edit.names.every((name) => has(name) || getterOf(shape, name) !== undefined);
  return edit.does === "add" || (edit.does === "rename" ? has(edit.from) : edit.names.every(has));
}

function overObjects({ edit }: TypedColumns, child: Analyzed, linker: Linker): Analyzed {
  const row = rowOf(child);
  const extra = edit.does === "add" ? [asObject(lowerValue(linker, edit.user, [row])).expression] : [];
  const run = (datum: Datum, added: Datum): Datum => {
    const object: Record<string, unknown> = Object(datum);
    return Object.fromEntries(
      edited(
        edit,
        Object.entries(object),
        (name) => object[name],
        () => objectOfDatum(added),
      ),
    ) as unknown as Datum;
  };
  const expression: Expression = {
    kind: "Invoke",
    type: OBJECT,
    nullable: true,
    args: [row.expression, ...extra],
    label: edit.does,
    run,
  };
  return rowsFrom({ plan: child.plan, value: { shape: row.shape, expression } });
}

/** The typed `select`, `drop`, rename and `withColumn`. Gives `undefined` where the step is a DataFrame's. */
export function resolveFieldEdit(node: TypedColumns, child: Analyzed, linker: Linker): Analyzed | undefined {
  const { edit } = node;
  const { plan, shape } = child;
  if (shape.kind === "any") return overObjects(node, child, linker);
  const row = rowOf(child);
  if (shape.kind === "row" && edit.does === "add") {
    const columns = plan.output.map((attribute): Entry<Expression> => [attribute.name, attribute]);
    const added: Entry<Expression> = [edit.name, lowerValue(linker, edit.user, [row]).expression];
    const replaces = ([name]: Entry<Expression>): boolean => name.toLowerCase() === edit.name.toLowerCase();
    const items = columns.some(replaces)
      ? columns.map((entry) => (replaces(entry) ? added : entry))
      : [...columns, added];
    return {
      plan: project(
        plan,
        items.map(([name, value]) => columnNamed(name, value)),
      ),
      shape,
    };
  }
  if (shape.kind !== "object" || !spreadsIntoColumns(shape) || !fits(edit, shape)) {
    if (edit.does === "add") throw invalidArgument("withColumn with a function needs rows that are objects. Use map.");
    return undefined;
  }
  const own = new Map(
    shape.members.map(({ name, shape: member }, i) => [name, { shape: member, expression: plan.output[i] } as Lowered]),
  );
  const read = (name: string): Lowered =>
    own.get(name) ?? lowerValue(linker, readerOf(getterOf(shape, name) as () => unknown), [row]);
  const entries = edited(edit, [...own], read, () =>
    lowerValue(linker, (edit as FieldEdit & { does: "add" }).user, [row]),
  );
  const members = entries.map(([name, value]) => ({ name, shape: value.shape }));
  const expression = makeStruct(
    members.map(({ name }) => name),
    entries.map(([, value]) => value.expression),
  );
  return rowsFrom({ plan, value: { shape: { kind: "object", missing: "never", members }, expression } });
}
