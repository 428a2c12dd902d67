import { resolve } from "node:path";
import { createUnplugin, type UnpluginOptions } from "unplugin";
import type { BuildStep } from "../../codegen/build-step.js";
import { isFiresteelFile } from "../../codegen/packages.js";

/** Options of the bundler plugins. Paths and globs are relative to the bundler's root folder. */
export interface PluginOptions {
  /** Globs or folders to read. The default is `firesteel.include` in package.json, or else all outside node_modules. */
  readonly include?: readonly string[];
  /** Globs or folders to leave alone. The default is `firesteel.exclude` in package.json. */
  readonly exclude?: readonly string[];
  /** The tsconfig that types are read with. The default is the nearest one to each file. */
  readonly tsconfig?: string;
}

/** firesteel's build step, for each bundler. List it before whatever removes TypeScript's types. */
export interface Plugins {
  /** For Vite and Vitest. */
  vite(options?: PluginOptions): { name: string };
  /** For Rollup. */
  rollup(options?: PluginOptions): { name: string };
  /** For esbuild. */
  esbuild(options?: PluginOptions): { name: string; setup(build: unknown): void };
  /** For webpack. */
  webpack(options?: PluginOptions): { apply(compiler: unknown): void };
}

const SOURCE_FILE = /\.[cm]?[jt]sx?$/;
const BUNDLED_WORKER = /[\\/]threads[\\/]bundled-worker\.js$/;

function definition({ include, exclude, tsconfig }: PluginOptions = {}): UnpluginOptions {
  const host = { root: process.cwd(), bundles: true, watches: true };
  let step: Promise<BuildStep> | undefined;
  const createStep = async (): Promise<BuildStep> => {
    const { BuildStep } = await import("../../codegen/build-step.js");
    const { root, bundles } = host;
    return new BuildStep({ root, include, exclude, tsconfig: tsconfig && resolve(root, tsconfig), shakeable: bundles });
  };
  const filesChanged = async (): Promise<void> => (await step)?.filesChanged();

  return {
    name: "firesteel",
    enforce: "pre",
    buildStart: filesChanged,
    watchChange: filesChanged,
    load: {
      filter: { id: BUNDLED_WORKER },
      handler: async (id) =>
        host.bundles && isFiresteelFile(id)
          ? (await import("../../codegen/worker-bundle.js")).bundledWorkerModule()
          : undefined,
    },
    transform: {
      filter: { id: { include: SOURCE_FILE, exclude: [/[\\/]node_modules[\\/]/, /^\0/] } },
      async handler(source, id) {
        step ??= createStep();
        const { output, dependencies } = await (await step).transformFile(resolve(id), source);
        if (host.watches) for (const file of dependencies) this.addWatchFile(file);
        return output && { code: output.code, map: JSON.parse(output.map) };
      },
    },
    vite: {
      configResolved({ root, command, server }) {
        Object.assign(host, { root, bundles: command === "build", watches: server.watch !== null });
      },
    },
    esbuild: {
      onLoadFilter: SOURCE_FILE,
      config({ absWorkingDir }) {
        host.root = absWorkingDir ?? host.root;
      },
    },
    webpack({ context }) {
      host.root = context;
    },
  };
}

/**
 * ```ts
 * import firesteel from "firesteel/plugin";
 * export default defineConfig({ plugins: [firesteel.vite()] });
 * ```
 */
const plugins: Plugins = createUnplugin<PluginOptions | undefined, false>(definition);

export default plugins;
