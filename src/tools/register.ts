/** `node --import firesteel/register app.ts` runs TypeScript with its lambdas captured. */
const { installLoader } = await import("../../codegen/loader/install.js");
await installLoader(process.argv[1]);

export {};
