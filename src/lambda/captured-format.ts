/**
 * What the build step writes into users' code. Compiled libraries hold it, so it only changes with the version.
 * Only the build step and `captured.ts` need this file.
 */
import type { AnyShape, Missing, RowShape, ScalarShape } from "../core/shape.js";
import type { FunctionNode } from "./captured-syntax.js";

export const CAPTURE_VERSION = 1;

/**
 * `globalThis[Symbol.for(REGISTRY_KEY)]` is a `Registry`, made by the first transformed file that runs. It keeps a
 * function's record in a private field, which nothing can list, copy to a wrapper or reach through a proxy.
 */
export const REGISTRY_KEY = "firesteel.functions";

/** An object with a `StoredRecord` of a `StoredType` under `Symbol.for(TYPE_KEY)` stands for a type argument. */
export const TYPE_KEY = "firesteel.type";

export interface Registry {
  read(fn: object): StoredRecord | undefined;
}

/**
 * Gives the version, the JSON text, and the getters that the JSON refers to by index. It is passed what it is attached
 * to, since only the function itself can see the name of a function expression.
 */
export type StoredRecord = (self: object) => readonly [version: number, json: string, ...getters: (() => unknown)[]];

export interface StoredFunction {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly source: string;
  readonly tree: FunctionNode;
  /** In the order of the first getters. */
  readonly free: readonly { readonly name: string; readonly assigned: boolean }[];
  readonly parameters: readonly StoredType[];
  readonly result: StoredType;
  /** Present if the result is an iterable other than an array, or a promise of any iterable. */
  readonly elements?: StoredType;
}

export type StoredType = { readonly shape: StoredShape } | { readonly reason: string };

/** A `Shape` in which the index of a class's getter stands for its prototype. */
export type StoredShape =
  | ScalarShape
  | RowShape
  | AnyShape
  | ({ readonly missing: Missing } & (
      | { readonly kind: "array"; readonly element: StoredShape }
      | { readonly kind: "map"; readonly key: StoredShape; readonly value: StoredShape }
      | { readonly kind: "record"; readonly value: StoredShape }
      | { readonly kind: "tuple"; readonly items: readonly StoredShape[] }
      | {
          readonly kind: "object";
          readonly members: readonly { readonly name: string; readonly shape: StoredShape }[];
          readonly class?: number;
        }
    ));
