/**
 * The code of `worker.ts` and all that it imports, as CommonJS. A bundle that holds firesteel has no such file beside
 * it, so the bundler plugin puts the code here.
 */
export const BUNDLED_WORKER: string | undefined = undefined;
