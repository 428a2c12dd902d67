// Generated from src/functions. To update it, run `npx vitest run test/functions/generated -u`.
// biome-ignore-all format: generated
// biome-ignore-all assist/source/organizeImports: generated
export * from "./aggregates.js";
export * from "./arithmetic.js";
export * from "./bits.js";
export * from "./collections.js";
export * from "./conditionals.js";
export * from "./dates-and-times.js";
export * from "./mathematics.js";
export * from "./predicates.js";
export * from "./strings.js";
