/**
 * The parts of Spark Connect's messages that we use. Each field is its number and its type, where `T[]` is repeated and
 * `T{}` is a map from strings. Fields have the protocol's names; messages have our own, and one may stand for several
 * that are alike. A test compares all of this with pyspark's descriptors.
 */
import type { Wide } from "../../core/wide.js";
import { EXPRESSION_MESSAGES } from "./expression-messages.js";
import { RELATION_MESSAGES } from "./relation-messages.js";
import { SERVICE_MESSAGES } from "./service-messages.js";

export const MESSAGES = { ...EXPRESSION_MESSAGES, ...RELATION_MESSAGES, ...SERVICE_MESSAGES } as const;

/** Each value by the end of its name, in lower case. */
export const ENUMS = {
  EvalMode: { try: 3 },
  FrameType: { row: 1, range: 2 },
  Direction: { ascending: 1, descending: 2 },
  NullOrdering: { first: 1, last: 2 },
  SubqueryType: { scalar: 1, exists: 2 },
  JoinType: { inner: 1, full_outer: 2, left_outer: 3, right_outer: 4, anti: 5, semi: 6 },
  SetOperationType: { intersect: 1, union: 2, except: 3 },
  GroupType: { groupby: 1, pivot: 4, grouping_sets: 5 },
  SaveMode: { append: 1, overwrite: 2, error_if_exists: 3, ignore: 4 },
  SaveMethod: { save_as_table: 1, insert_into: 2 },
  InterruptType: { operation_id: 3 },
  ExplainMode: { simple: 1, extended: 2, codegen: 3, cost: 4, formatted: 5 },
} as const;

type Messages = typeof MESSAGES;
export type MessageName = keyof Messages;

interface Scalars {
  bool: boolean;
  int32: number;
  int64: Wide;
  float: number;
  double: number;
  string: string;
  bytes: Uint8Array;
}

type ValueOf<Type> = Type extends `${infer Item}[]`
  ? readonly ValueOf<Item>[]
  : Type extends `${infer Item}{}`
    ? { readonly [key: string]: ValueOf<Item> }
    : Type extends keyof Scalars
      ? Scalars[Type]
      : Type extends keyof typeof ENUMS
        ? keyof (typeof ENUMS)[Type]
        : Message<Type & MessageName>;

/** A message as a plain object. A field that has its default may be absent. */
export type Message<Name extends MessageName> = {
  readonly [Field in keyof Messages[Name]]?: ValueOf<Messages[Name][Field][1 & keyof Messages[Name][Field]]>;
};

export type Relation = Message<"Relation">;

/** An expression for Spark. */
export type Term = Message<"Expression">;
