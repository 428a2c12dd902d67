/**
 * The second half of `npm run build`. It joins what tsc wrote into a few chunks, and points the entry points at them.
 * Node then starts several times sooner. Bundlers still get the modules, through `imports` in package.json.
 */
import { readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type ManualChunkMeta, type OutputChunk, type Plugin, rollup } from "rollup";
import { chunkScript, ENGINE, HOST } from "./chunk-script.js";

const SOURCE = fileURLToPath(new URL("../src/", import.meta.url));
const BUNDLE = join(SOURCE, "bundle");

const ENTRIES = {
  index: join(SOURCE, "index.js"),
  functions: join(SOURCE, "api/functions.js"),
  worker: join(SOURCE, "execution/threads/worker.js"),
  commands: join(SOURCE, "tools/commands.js"),
};

/** Marks a file outside the bundle, for Rollup to leave its path alone. */
const OUTSIDE = "outside:";

const fromBundle = (path: string): string => relative(BUNDLE, path).replaceAll("\\", "/");

const linking: Plugin = {
  name: "linking",
  resolveId(source, importer) {
    if (importer === undefined) return source;
    if (!source.startsWith(".")) return { id: source, external: true };
    const path = resolve(dirname(importer), source);
    return path.startsWith(SOURCE) ? path : { id: OUTSIDE + fromBundle(path), external: true };
  },
  transform(code, id) {
    if (/^export (let|var) /m.test(code)) throw new Error(`${id} exports a variable, and chunks share only constants.`);
  },
  resolveImportMeta: (_, { moduleId }) => `new URL(${JSON.stringify(fromBundle(moduleId))}, ${HOST}.url).href`,
  renderDynamicImport: ({ targetModuleId }) => ({
    left: `${HOST}.${targetModuleId?.startsWith(SOURCE) ? "load" : "import"}(`,
    right: ")",
  }),
};

let shares: Map<string, string> | undefined;

/** One chunk for the library, one for `--help`, and one for what both need. Rollup cuts up the rest. */
function chunkOf(id: string, { getModuleInfo }: ManualChunkMeta): string | undefined {
  const closure = (...roots: string[]): Set<string> => {
    const ids = new Set(roots);
    for (const each of ids) for (const imported of getModuleInfo(each)?.importedIds ?? []) ids.add(imported);
    return ids;
  };
  if (shares === undefined) {
    const library = closure(ENTRIES.index, ENTRIES.functions);
    const commands = closure(ENTRIES.commands, ...(getModuleInfo(ENTRIES.commands)?.dynamicallyImportedIds ?? []));
    const shareOf = (each: string): string => (!commands.has(each) ? ENGINE : library.has(each) ? "core" : "help");
    shares = new Map([...library, ...commands].map((each) => [each, shareOf(each)]));
  }
  return shares.get(id);
}

const build = await rollup({
  input: ENTRIES,
  plugins: [linking],
  treeshake: false,
  preserveEntrySignatures: "strict",
  onwarn(warning) {
    if (warning.code !== "CIRCULAR_DEPENDENCY") throw new Error(warning.message);
  },
});
const { output } = await build.generate({
  entryFileNames: "[name]-[hash].chunk",
  chunkFileNames: "[name]-[hash].chunk",
  manualChunks: chunkOf,
  hoistTransitiveImports: false,
  minifyInternalExports: false,
});
const chunks = new Map((output as OutputChunk[]).map((chunk) => [chunk.fileName, chunk]));
const nameOf = (source: string): string => source.replace(/^\.\//, "").replace(OUTSIDE, "");

/** What must be imported before a chunk can run. */
function packagesOf({ name, imports }: OutputChunk): string[] {
  const needs = (source: string): string[] => {
    const chunk = chunks.get(source);
    if (chunk !== undefined) return packagesOf(chunk);
    return source.startsWith("node:") || (name === ENGINE && source === "zod") ? [] : [nameOf(source)];
  };
  return [...new Set(imports.flatMap(needs))];
}

for (const name of readdirSync(BUNDLE)) {
  if (name.endsWith(".chunk") || name === "cache") rmSync(join(BUNDLE, name), { recursive: true });
}
for (const chunk of chunks.values()) {
  const script = chunkScript(chunk, nameOf)
    .replaceAll(`${HOST}.import("${OUTSIDE}`, () => `${HOST}.import("`)
    .replace(/(?<=\$host\.load\()"\.\/(.+?)"/g, (_, name: string) =>
      [name, packagesOf(chunks.get(name) as OutputChunk)].map((each) => JSON.stringify(each)).join(", "),
    );
  writeFileSync(join(BUNDLE, chunk.fileName), script);
}
for (const [name, path] of Object.entries(ENTRIES)) {
  const chunk = [...chunks.values()].find(({ facadeModuleId }) => facadeModuleId === path) as OutputChunk;
  if (packagesOf(chunk).length > 0) throw new Error(`${path} must import ${packagesOf(chunk)} lazily.`);
  // An export may have a reserved word for its name.
  const listed = (form: (name: string) => string): string => `{ ${chunk.exports.map(form).join(", ")} }`;
  const constants = `const ${listed((each) => `${each}: $${each}`)} = chunk(${JSON.stringify(chunk.fileName)});`;
  const exports = `${constants}\nexport ${listed((each) => `$${each} as ${each}`)};\n`;
  if (path === ENTRIES.commands) {
    // No bundler takes the command.
    writeFileSync(path, `import { chunk } from "../bundle/chunks.js";\n${exports}`);
    continue;
  }
  writeFileSync(join(BUNDLE, `${name}.js`), `import { chunk } from "./chunks.js";\n${exports}`);
  renameSync(path, path.replace(/\.js$/, ".modules.js"));
  writeFileSync(path, `export * from "#${name}";\n`);
}
