import { entrySlot } from "../../compile/dictionary-memo.js";
import type { Value } from "../../compile/value.js";
import { representationOf } from "../../core/datum.js";
import type { Expression } from "../../plan/expression.js";
import type { Loop } from "../loop/loop.js";

/** Writes code that leaves the row's group in the variable `group`. */
export interface GroupFinder {
  readonly group: string;
  /** Looks the key up in the hash table, and adds it if it is new. */
  search(): void;
  /** Adds a group whose key the hash table will never be asked for. */
  add(): void;
}

/** The direct index has at most this many places for each of the task's rows, and this many in all. */
const PLACES_PER_ROW = 4;
const MAX_PLACES = 2 ** 22;

/** Finds the group of a single key without hashing, if it is a dictionary's entry or a small integer. */
export class GroupShortcuts {
  /** The group, plus one, of each integer key below the array's length. Its pages cost nothing until they are used. */
  private readonly direct: Int32Array | undefined;

  constructor(keys: readonly Expression[], rows: number) {
    const isInteger = keys.length === 1 && ["int32", "wide"].includes(representationOf(keys[0].type));
    this.direct = isInteger ? new Int32Array(Math.min(MAX_PLACES, Math.ceil(PLACES_PER_ROW * rows))) : undefined;
  }

  emit(loop: Loop, values: readonly Value[], { group, search, add }: GroupFinder): void {
    const remembering = (place: string, find: () => void): void => {
      loop.line(`${group} = ${place} - 1;`);
      loop.block(`if (${group} < 0)`, () => {
        find();
        loop.line(`${place} = ${group} + 1;`);
      });
    };
    const [{ entry, isNull, datum, magnitude }] = values;
    if (this.direct !== undefined) {
      const direct = loop.bind(this.direct, "direct");
      const isNumber = magnitude === undefined ? ` && typeof ${datum} === "number"` : "";
      const isSmall = `!${isNull}${isNumber} && ${datum} >= 0 && ${datum} < ${direct}.length`;
      loop.block(`if (${isSmall})`, () => remembering(`${direct}[${datum} | 0]`, add));
      loop.block("else", search);
    } else if (entry !== undefined && values.length === 1) {
      remembering(entrySlot(loop, entry, Int32Array), search);
    } else {
      search();
    }
  }
}
