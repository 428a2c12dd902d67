import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/** The text that takes the place of `bundled-worker.js` in a bundle. */
export async function bundledWorkerModule(): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL("../src/execution/threads/worker.js", import.meta.url))],
    bundle: true,
    minify: true,
    platform: "node",
    format: "cjs",
    // The pool declares it, as the URL of the user's bundle.
    define: { "import.meta.url": "BUNDLE_URL" },
    write: false,
  });
  // As base64, the code is safe from bundlers that replace text inside strings.
  const encoded = Buffer.from(outputFiles[0].contents).toString("base64");
  return `export const BUNDLED_WORKER = atob("${encoded}");`;
}
