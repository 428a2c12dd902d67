import { PAGE_BITS } from "../../columnar/partition.js";
import { giveBack, regrown } from "../../columnar/spares.js";
import type { BytesVector } from "../../columnar/vector.js";
import { entrySlot } from "../../compile/dictionary-memo.js";
import type { Value } from "../../compile/value.js";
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
const PLACES_PER_ROW = 6;
const MAX_PLACES = 2 ** 23;
const MAX_COMBINATIONS = 2 ** 16;

/**
 * A place for each integer key, in pages that are handed out as keys meet them, so that keys need only lie close
 * together. Once the pages run out, the keys of all others go to the hash table.
 */
class DirectIndex {
  /** Each group plus one. The first page is not used, so that 0 in `pages` means none. */
  places: Int32Array = new Int32Array(2 << PAGE_BITS);
  /** Where each page of keys starts in `places`. */
  readonly pages: Int32Array;
  private readonly maxPlaces: number;
  private used = 1 << PAGE_BITS;

  constructor(rows: number) {
    this.maxPlaces = Math.min(MAX_PLACES, PLACES_PER_ROW * rows);
    this.pages = new Int32Array(64 * Math.ceil(this.maxPlaces / 2 ** PAGE_BITS));
  }

  /** Gives the page's start, or 0. `places` may move. */
  open(page: number): number {
    if (this.used - 2 ** PAGE_BITS >= this.maxPlaces) return 0;
    if (this.used === this.places.length) this.places = regrown(this.places, 0);
    this.pages[page] = this.used;
    this.used += 1 << PAGE_BITS;
    return this.pages[page];
  }
}

/** A place for each combination of some dictionaries' entries, or no places if that would be too many. */
class Combinations {
  private dictionaries: readonly BytesVector[] = [];
  private places: Int32Array = new Int32Array(0);

  for(dictionaries: readonly BytesVector[]): Int32Array {
    if (dictionaries.some((dictionary, i) => dictionary !== this.dictionaries[i])) {
      const count = dictionaries.reduce((product, { length }) => product * (length + 1), 1);
      this.places = new Int32Array(count > MAX_COMBINATIONS ? 0 : count);
    }
    this.dictionaries = dictionaries;
    return this.places;
  }
}

/** Finds a row's group with no search of the hash table, where its key allows. */
export class GroupShortcuts {
  private readonly direct: DirectIndex | undefined;

  /** `directRows` is about how many rows there are, if their key is one integer, and otherwise 0. */
  constructor(directRows: number) {
    this.direct = directRows > 0 ? new DirectIndex(directRows) : undefined;
  }

  release(): void {
    if (this.direct !== undefined) giveBack(this.direct.places);
  }

  emit(loop: Loop, values: readonly Value[], { group, search, add }: GroupFinder): void {
    const remembering = (place: string, find: () => void): void => {
      loop.line(`${group} = ${place} - 1;`);
      loop.block(`if (${group} < 0)`, () => {
        find();
        loop.line(`${place} = ${group} + 1;`);
      });
    };
    const entries = values.flatMap(({ entry }) => entry ?? []);
    if (this.direct !== undefined) {
      const { page, place } = emitDirectPlace(loop, this.direct, values[0]);
      loop.block(`if (${page} !== 0)`, () => remembering(place, add));
      loop.block("else", search);
    } else if (entries.length < values.length) {
      search();
    } else if (entries.length === 1) {
      remembering(entrySlot(loop, entries[0], Int32Array), search);
    } else {
      const dictionaries = entries.map(({ dictionary }) => dictionary).join(", ");
      const places = loop.hoist("combinations", `${loop.bind(new Combinations(), "memo")}.for([${dictionaries}])`);
      const sizeOf = (dictionary: string): string => loop.hoist("entries", `${dictionary}.length + 1 | 0`);
      const at = loop.constant(
        "at",
        entries.reduce(
          (sum, { dictionary, index }) => `(Math.imul(${sum}, ${sizeOf(dictionary)}) + ${index} | 0)`,
          "0",
        ),
      );
      loop.line(`if (${places}.length > 0) ${group} = ${places}[${at}] - 1;`);
      loop.block(`if (${group} < 0)`, () => {
        search();
        loop.line(`if (${places}.length > 0) ${places}[${at}] = ${group} + 1;`);
      });
    }
  }
}

/** `page` is a variable that holds 0 if the key has no place. */
function emitDirectPlace(loop: Loop, direct: DirectIndex, key: Value): { page: string; place: string } {
  const { isNull, datum, magnitude } = key;
  const pages = loop.bind(direct.pages, "pages");
  const self = loop.bind(direct, "direct");
  const places = loop.hoist("places", `${self}.places`, "let");
  const page = loop.variable("page", "0");
  const isNumber = magnitude === undefined ? ` && typeof ${datum} === "number"` : "";
  const limit = loop.bind(direct.pages.length * 2 ** PAGE_BITS, "limit");
  loop.block(`if (!${isNull}${isNumber} && ${datum} >= 0 && ${datum} < ${limit})`, () => {
    loop.line(`${page} = ${pages}[${datum} >> ${PAGE_BITS}];`);
    loop.line(
      `if (${page} === 0) { ${page} = ${self}.open(${datum} >> ${PAGE_BITS}) | 0; ${places} = ${self}.places; }`,
    );
  });
  return { page, place: `${places}[${page} | ${datum} & ${2 ** PAGE_BITS - 1}]` };
}
