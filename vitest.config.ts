import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import firesteel from "./src/tools/plugin.js";

const source = (path: string): string => fileURLToPath(new URL(`src/${path}`, import.meta.url));

// Not UTC, so that code which confuses local and universal time fails.
process.env.TZ = "America/Los_Angeles";

// No test reaches AWS, or asks a metadata service for keys, whatever the machine's own settings are.
for (const name of Object.keys(process.env)) if (name.startsWith("AWS_")) delete process.env[name];
Object.assign(process.env, {
  AWS_ACCESS_KEY_ID: "dummy-id",
  AWS_SECRET_ACCESS_KEY: "dummy-secret",
  AWS_ENDPOINT_URL: "http://127.0.0.1:15003",
  AWS_EC2_METADATA_DISABLED: "true",
  AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: "true",
});

export default defineConfig({
  // Functions in tests and examples carry trees. `fn.bind(null)` is the same function without one.
  plugins: [
    firesteel.vite({ include: ["test", "examples"], exclude: ["**/fixtures"], tsconfig: "tsconfig.test.json" }),
  ],
  resolve: {
    alias: [
      { find: /^firesteel$/, replacement: source("index.ts") },
      { find: /^firesteel\/functions$/, replacement: source("api/functions.ts") },
    ],
  },
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Importing the engine once a process, not once a file, halves the suite's time.
    isolate: false,
    maxWorkers: 2,
    projects: [
      {
        extends: true,
        test: { name: "unit", include: ["{test,examples}/**/*.test.ts"], exclude: ["test/{corpus,integration}/**"] },
      },
      { extends: true, test: { name: "corpus", include: ["test/corpus/**/*.test.ts"] } },
      {
        extends: true,
        test: {
          name: "integration",
          include: ["test/integration/**/*.test.ts"],
          testTimeout: 300_000,
          // Several files start and stop the same server.
          maxWorkers: 1,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
