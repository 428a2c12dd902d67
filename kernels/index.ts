// AssemblyScript, which `npm run build:kernels` compiles into src/core/kernels/binary.ts.
// V8 does not inline WebAssembly functions, hence `inline.always` in hot loops.
// The kernels allocate nothing. They may read or write a little past an area, which src/core/kernels/scratch.ts allows for.
export { countByte, joinSpans, measureSpans } from "./bytes";
export { readCsv } from "./csv";
export { readJson } from "./json";
export {
  areBelow,
  findSpans,
  lookUp,
  markNulls,
  narrowBigEndian,
  narrowInt64,
  spread,
  unpackBits,
  unpackRuns,
} from "./parquet";
export { expandSnappy } from "./snappy";

/** The first address that the kernels' own constants leave free. */
export function firstFree(): usize {
  return __heap_base;
}
