/** The 48 bits that start a block and that end a stream, in halves. */
export const BLOCK_MARK = [0x314159, 0x265359] as const;
export const END_MARK = [0x177245, 0x385090] as const;

/** How many symbols in a row use one Huffman table. */
export const GROUP_SIZE = 50;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  return crc;
});

export function blockCrc(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ bytes[i]];
  return ~crc;
}

export function addToStreamCrc(stream: number, block: number): number {
  return ((stream << 1) | (stream >>> 31)) ^ block;
}

export function moveToFront(list: Uint8Array, position: number): number {
  const value = list[position];
  for (let i = position; i > 0; i--) list[i] = list[i - 1];
  list[0] = value;
  return value;
}
