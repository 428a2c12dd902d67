/** The most that one compressed block may become. Nothing larger is ever allocated for one. */
export const MAX_BLOCK_BYTES = 256 * 2 ** 20;

/** Data that may be valid, but is past one of our limits. The message is a clause. */
export class OverLimit extends Error {}

export function checkSize(size: number, limit: number): void {
  if (size > limit) throw blockTooLarge(limit);
}

export function blockTooLarge(limit: number): OverLimit {
  return new OverLimit(`a block is larger than the limit of ${limit.toLocaleString("en-US")} bytes`);
}
