// Bundles the server, firesteel included, into one minified file.
import { build } from "esbuild";
import firesteel from "firesteel/plugin";

await build({
  entryPoints: ["examples/http-api/server.ts"],
  outfile: "out/http-api/server.mjs",
  bundle: true,
  minify: true,
  platform: "node",
  format: "esm",
  plugins: [firesteel.esbuild()],
});
