import { SourceWriter } from "../compile/source-writer.js";
import { READ_ONLY } from "../core/hidden-state.js";
import type { ObjectShape } from "../core/shape.js";

const layouts = new Map<string, number>();

/**
 * Names are bound, not written, so two row types could get the same source and then share V8's inline caches,
 * which makes both slow. A comment with a number for each list of names keeps them apart.
 */
export function writerForObjects({ members }: ObjectShape): SourceWriter {
  const names = JSON.stringify(members.map(({ name }) => name));
  if (!layouts.has(names)) layouts.set(names, layouts.size);
  const writer = new SourceWriter();
  writer.line(`// row layout ${layouts.get(names)}`);
  return writer;
}

/** Writes code that makes an object of the shape from the sources of its members, and gives the object's name. */
export function writeObject(writer: SourceWriter, shape: ObjectShape, values: readonly string[]): string {
  const { prototype, members } = shape;
  const keys = members.map(({ name }) => writer.bind(name, "key"));
  if (prototype === undefined) {
    return writer.constant("object", `{ ${keys.map((key, i) => `[${key}]: ${values[i]}`).join(", ")} }`);
  }
  const object = writer.constant("object", `Object.create(${writer.bind(prototype, "prototype")})`);
  for (const [i, key] of keys.entries()) {
    const descriptor = `{ value: ${values[i]}, enumerable: true, writable: true, configurable: true }`;
    // Assigning to a name that the class also has could run a setter.
    if (members[i].name in prototype) writer.line(`Object.defineProperty(${object}, ${key}, ${descriptor});`);
    else writer.line(`${object}[${key}] = ${values[i]};`);
  }
  if (READ_ONLY in prototype) writer.line(`Object.freeze(${object});`);
  return object;
}
