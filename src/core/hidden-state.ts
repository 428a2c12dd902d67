/** Set on the prototype of a case class. Its instances are frozen, and their fields are all of their value. */
export const READ_ONLY: symbol = Symbol.for("firesteel.readOnly");

/** Whether it is one of the platform's objects that show nothing in their properties, such as a Promise or a URL. */
export function isSealedBuiltin(value: object): boolean {
  return (Symbol.toStringTag in value || value instanceof RegExp) && Object.keys(value).length === 0;
}

const privateClasses = new WeakMap<object, boolean>();

/** Whether the class of this prototype, or one that it extends, has a `#private` field. Only its source tells. */
export function hasPrivateFields(prototype: object | null): boolean {
  if (prototype === null || READ_ONLY in prototype) return false;
  let found = privateClasses.get(prototype);
  if (found === undefined) {
    const Class = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
    const source = typeof Class === "function" ? Function.prototype.toString.call(Class) : "";
    found = /\bthis\.#(?![\p{ID_Continue}$]+\()/u.test(source) || hasPrivateFields(Object.getPrototypeOf(prototype));
    privateClasses.set(prototype, found);
  }
  return found;
}

/**
 * Whether two such objects may differ though their properties are the same. An instance with no properties counts,
 * since a compiler may have moved its private fields to a WeakMap.
 */
export function hidesItsState(value: object): boolean {
  if (isSealedBuiltin(value)) return true;
  const prototype = Object.getPrototypeOf(value);
  if (prototype === null || Object.getPrototypeOf(prototype) === null || READ_ONLY in prototype) return false;
  return hasPrivateFields(prototype) || Object.keys(value).length === 0;
}
