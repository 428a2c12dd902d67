import { setImmediate } from "node:timers/promises";

/** Gives a range of a file, which is not empty and lies within it. */
export type Fetch = (start: number, length: number) => Promise<Uint8Array>;

/** Ranges this close are fetched with what lies between them. */
const MAX_GAP = 4096;
/** Past this size, requests side by side are quicker than one. */
const MAX_JOINED = 4 * 2 ** 20;

interface Wanted {
  readonly start: number;
  readonly end: number;
  resolve(bytes: Promise<Uint8Array>): void;
}

/** Makes one request of the neighbouring ranges that are asked for in one turn of the event loop. */
export function joinedFetch(fetchRange: Fetch): Fetch {
  const waiting: Wanted[] = [];

  function send(): void {
    const joined: { readonly start: number; end: number; readonly parts: Wanted[] }[] = [];
    for (const part of waiting.splice(0).sort((a, b) => a.start - b.start)) {
      const last = joined.at(-1);
      if (last === undefined || part.start > last.end + MAX_GAP || part.end > last.start + MAX_JOINED) {
        joined.push({ start: part.start, end: part.end, parts: [part] });
      } else {
        last.end = Math.max(last.end, part.end);
        last.parts.push(part);
      }
    }
    for (const { start, end, parts } of joined) {
      const fetching = fetchRange(start, end - start);
      for (const part of parts)
        part.resolve(fetching.then((all) => all.subarray(part.start - start, part.end - start)));
    }
  }

  return (start, length) =>
    new Promise((resolve) => {
      if (waiting.push({ start, end: start + length, resolve }) === 1) setImmediate().then(send);
    });
}
