import { fall } from "../../untranslatable.js";
import type { Machine } from "../machine.js";
import { plainDataOf } from "../parts.js";
import { isUndefined, type Symbolic } from "../symbolic.js";

/** What a call of one built-in gives. */
export type Handler = (m: Machine, receiver: Symbolic, args: readonly Symbolic[]) => Symbolic;

/** Handlers by the path of their built-in. */
export type Handlers = Readonly<Record<string, Handler>>;

/** The handlers of one object's functions: `of("Math", { min })` has the path `Math.min`. */
export function of(owner: string, handlers: Handlers): Handlers {
  return Object.fromEntries(Object.entries(handlers).map(([name, handler]) => [`${owner}.${name}`, handler]));
}

export function unsupported(m: Machine): never {
  return fall(`${m.quote} has no translation`);
}

/** Falls if there are arguments past the first `count`, whose meaning the handler does not have. */
export function atMost(m: Machine, args: readonly Symbolic[], count: number): void {
  if (!args.slice(count).every(isUndefined)) unsupported(m);
}

/** An argument that must be known at plan time. */
export function known(m: Machine, value: Symbolic): unknown {
  return (plainDataOf(m, value) ?? fall(`${m.quote} has an argument that must not depend on the row`)).value;
}
