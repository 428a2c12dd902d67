import { REGISTRY_KEY } from "../../src/lambda/captured-format.js";

/** `ATTACH(fn, record)` gives `fn`. */
export const ATTACH = "__firesteel";

/** `ATTACH_NAMED({ name: fn }, "name", record)` gives `fn`, which takes its name from the object's key. */
export const ATTACH_NAMED = "__firesteelNamed";

/** `ATTACH_MEMBERS(owner, [key, "get" or "value", whether on the prototype, record], ...)` gives `owner`. */
export const ATTACH_MEMBERS = "__firesteelMembers";

/**
 * Goes at the end of a file, where it moves no line, and is hoisted. It is valid JavaScript and TypeScript. A base
 * constructor that returns its argument lets a class put a private field on any object, at the cost of a plain store.
 */
export const PRELUDE = `
var ${ATTACH}Registry;
function ${ATTACH}(fn, record) {
  if (${ATTACH}Registry === undefined) {
    const key = globalThis.Symbol.for("${REGISTRY_KEY}");
    const value = globalThis[key] ?? class extends function (target) { return target; } {
      #record;
      constructor(target, record) { super(target); this.#record = record; }
      static read(target) { return #record in target ? target.#record : undefined; }
    };
    globalThis.Object.defineProperty(globalThis, key, { value });
    ${ATTACH}Registry = value;
  }
  return new ${ATTACH}Registry(fn, record);
}
function ${ATTACH_NAMED}(holder, name, record) {
  return ${ATTACH}(holder[name], record);
}
function ${ATTACH_MEMBERS}(owner, ...members) {
  for (const [key, part, inherited, record] of members) {
    const fn = globalThis.Object.getOwnPropertyDescriptor(inherited ? owner.prototype : owner, key)?.[part];
    const registry = globalThis[globalThis.Symbol.for("${REGISTRY_KEY}")];
    if (typeof fn === "function" && registry?.read(fn) === undefined) ${ATTACH}(fn, record);
  }
  return owner;
}
`;

/** Whether code has been through the build step already. */
export function isTransformed(source: string): boolean {
  return source.includes(`function ${ATTACH}(`);
}
