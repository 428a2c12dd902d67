import { builtinPath } from "../../../functions/javascript/builtins.js";
import { fall } from "../../untranslatable.js";
import type { Machine } from "../machine.js";
import { computed, plainDataOf } from "../parts.js";
import type { Symbolic } from "../symbolic.js";
import { arrayCallbackHandlers, reduced } from "./array-callbacks.js";
import { arrayHandlers, push } from "./arrays.js";
import { caseClassHandlers, newCaseClass } from "./case-classes.js";
import { collectionHandlers, newMap, newSet } from "./collections.js";
import { dateHandlers, newDate } from "./dates.js";
import { decimalHandlers } from "./decimals.js";
import { type Handler, known, unsupported } from "./handler.js";
import { numberHandlers } from "./numbers.js";
import { objectHandlers } from "./objects.js";
import { rowHandlers } from "./rows.js";
import { fresh, standardHandlers } from "./standard.js";
import { stringHandlers } from "./strings.js";

let handlers: ReadonlyMap<string, Handler> | undefined;

/** Made when first needed, since these modules and the interpreter import each other. Later groups win. */
function allHandlers(): ReadonlyMap<string, Handler> {
  handlers ??= new Map(
    [
      standardHandlers,
      stringHandlers,
      numberHandlers,
      dateHandlers,
      decimalHandlers,
      arrayHandlers,
      arrayCallbackHandlers,
      collectionHandlers,
      objectHandlers,
      rowHandlers,
      caseClassHandlers,
    ].flatMap((group) => Object.entries(group)),
  );
  return handlers;
}

/** The paths of the built-ins that have a translation. */
export function translatedBuiltins(): string[] {
  return [...allHandlers().keys()];
}

/** These have no translation, but can be run at plan time on what does not depend on the row. */
const PURE = /^(JSON\.(parse|stringify)|RegExp\.prototype\.(source|flags)|atob|btoa)$/;

export function callBuiltin(
  m: Machine,
  path: string,
  fn: unknown,
  receiver: Symbolic,
  args: readonly Symbolic[],
): Symbolic {
  const handler = allHandlers().get(path);
  if (handler !== undefined) return handler(m, receiver, args);
  const values = PURE.test(path) ? args.map((arg) => plainDataOf(m, arg)) : [undefined];
  if (values.includes(undefined))
    fall(`${m.quote} calls ${path.replace(".prototype.", "'s ")}, which has no translation`);
  const self = path.includes(".prototype.") ? known(m, receiver) : undefined;
  return fresh(
    m,
    computed(m, () =>
      Reflect.apply(
        fn as () => unknown,
        self,
        values.map((arg) => arg?.value),
      ),
    ),
  );
}

/** `fn(...args)`, where the number of arguments depends on the row. */
export function callWithArray(m: Machine, fn: Symbolic, receiver: Symbolic, args: Symbolic): Symbolic {
  const path = fn.kind === "constant" ? builtinPath(fn.value) : undefined;
  if (path === "Array.prototype.push") return push(m, receiver, args);
  if (path !== "Math.min" && path !== "Math.max") fall(`${m.quote} spreads an array whose length depends on the row`);
  return reduced(m, args, m.call(fn, []), (best, item) => m.call(fn, [best, item]));
}

/** `new callee(...args)`. */
export function construct(m: Machine, callee: Symbolic, args: readonly Symbolic[]): Symbolic {
  const Class = callee.kind === "constant" ? callee.value : unsupported(m);
  if (Class === Date) return newDate(m, args);
  if (Class === Set) return newSet(m, args);
  if (Class === Map) return newMap(m, args);
  if (Class !== RegExp) return newCaseClass(m, Class, args[0]) ?? unsupported(m);
  const parts = args.map((arg) => known(m, arg));
  return computed(m, () => Reflect.construct(RegExp, parts));
}
