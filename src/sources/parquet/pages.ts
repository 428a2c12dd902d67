import { crc32 } from "node:zlib";
import type { Chunk } from "./footer.js";
import { ThriftReader, type ThriftStruct } from "./thrift.js";

export const PAGE = { plainSize: 2, size: 3, checksum: 4, data: 5, dictionary: 7, dataV2: 8 } as const;
const V1 = { count: 1, encoding: 2, levelEncoding: 3 } as const;
const V2 = { count: 1, encoding: 4, definitionSize: 5, repetitionSize: 6, isCompressed: 7 } as const;

export const ENCODING = { plain: 0, oldDictionary: 2, runs: 3, dictionary: 8 } as const;

export interface Page {
  /** Where its body is in the chunk. */
  readonly start: number;
  readonly end: number;
  readonly plainSize: number;
  /** The number of values, NULLs included. */
  readonly count: number;
  readonly encoding: number;
  readonly levelEncoding: number;
  /** A page of the second version starts with its levels, which are not compressed. */
  readonly v2?: { readonly repetitionSize: number; readonly definitionSize: number; readonly isCompressed: boolean };
}

export interface Pages {
  readonly dictionary: Page | undefined;
  readonly data: readonly Page[];
  /** Whether every value is a code in a dictionary that is not empty. */
  readonly isDictionary: boolean;
}

export const holdsCodes = ({ encoding }: Page): boolean =>
  encoding === ENCODING.dictionary || encoding === ENCODING.oldDictionary;

/** Lists a chunk's pages. It checks their headers against the footer, and their checksums where they have them. */
export function inspectPages(bytes: Uint8Array, chunk: Chunk): Pages {
  const reader = new ThriftReader(bytes);
  const data: Page[] = [];
  let dictionary: Page | undefined;
  let values = 0;
  while (reader.position < bytes.length) {
    const header = reader.readStruct();
    const start = reader.position;
    const end = start + Number(header[PAGE.size]);
    if (!(end >= start && end <= bytes.length)) throw new Error("a page is longer than its column");
    const checksum = header[PAGE.checksum];
    if (checksum !== undefined && checksum !== (crc32(bytes.subarray(start, end)) | 0)) {
      throw new Error("a page does not match its checksum");
    }
    reader.position = end;

    const page = pageOf(header, start, end);
    if (header[PAGE.dictionary] !== undefined) {
      if ((dictionary?.count ?? 0) + values > 0) throw new Error("a dictionary is not the first page");
      dictionary = page;
    } else if (page.count > 0) {
      values += page.count;
      data.push(page);
    }
  }
  if (values !== chunk.values) throw new Error(`its pages hold ${values} values where ${chunk.values} are due`);
  return { dictionary, data, isDictionary: (dictionary?.count ?? 0) > 0 && data.every(holdsCodes) };
}

function pageOf(header: ThriftStruct, start: number, end: number): Page {
  const v1 = (header[PAGE.dictionary] ?? header[PAGE.data]) as ThriftStruct | undefined;
  const v2 = header[PAGE.dataV2] as ThriftStruct | undefined;
  return {
    start,
    end,
    plainSize: sizeOf(header[PAGE.plainSize]),
    count: sizeOf(v1?.[V1.count] ?? v2?.[V2.count] ?? 0),
    encoding: Number(v1?.[V1.encoding] ?? v2?.[V2.encoding]),
    levelEncoding: Number(v1?.[V1.levelEncoding] ?? ENCODING.runs),
    v2: v2 && {
      repetitionSize: sizeOf(v2[V2.repetitionSize]),
      definitionSize: sizeOf(v2[V2.definitionSize]),
      isCompressed: v2[V2.isCompressed] !== false,
    },
  };
}

function sizeOf(value: unknown): number {
  if (typeof value !== "number" || value < 0) throw new Error("a page's header is malformed");
  return value;
}
