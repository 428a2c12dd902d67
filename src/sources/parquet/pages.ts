import { crc32 } from "node:zlib";
import type { Chunk } from "./footer.js";
import { ThriftReader, type ThriftStruct } from "./thrift.js";

export const PAGE = { plainSize: 2, size: 3, checksum: 4, data: 5, dictionary: 7, dataV2: 8 } as const;
const VALUE_COUNT = 1;
const [ENCODING, ENCODING_V2] = [2, 4];
const DICTIONARY_ENCODINGS: readonly unknown[] = [2, 8];

/**
 * Checks a chunk's page headers against the footer, and its pages against their checksums where they have them:
 * the decoder does neither. Tells whether every value is a code in a dictionary that is not empty.
 */
export function inspectPages(bytes: Uint8Array, chunk: Chunk): { readonly isDictionary: boolean } {
  const reader = new ThriftReader(bytes);
  let [entries, values, coded] = [0, 0, 0];
  while (reader.position < bytes.length) {
    const header = reader.readStruct();
    const end = reader.position + Number(header[PAGE.size]);
    if (!(end >= reader.position && end <= bytes.length)) throw new Error("a page is longer than its column");
    const checksum = header[PAGE.checksum];
    if (checksum !== undefined && checksum !== (crc32(bytes.subarray(reader.position, end)) | 0)) {
      throw new Error("a page does not match its checksum");
    }
    reader.position = end;

    const [dictionary, v1, v2] = [PAGE.dictionary, PAGE.data, PAGE.dataV2].map(
      (id) => header[id] as ThriftStruct | undefined,
    );
    if (dictionary !== undefined && entries + values > 0) throw new Error("a dictionary is not the first page");
    entries += Number(dictionary?.[VALUE_COUNT] ?? 0);
    const count = Number((v1 ?? v2)?.[VALUE_COUNT] ?? 0);
    values += count;
    if (DICTIONARY_ENCODINGS.includes(v1?.[ENCODING] ?? v2?.[ENCODING_V2])) coded += count;
  }
  if (values !== chunk.values) throw new Error(`its pages hold ${values} values where ${chunk.values} are due`);
  return { isDictionary: entries > 0 && coded === values };
}
