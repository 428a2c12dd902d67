import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { invalidArgument, messageOf } from "../core/errors.js";
import { installedPackages } from "../core/own-url.js";
import { fileError } from "../storage/file-errors.js";

type Entries = Record<string, string>;

interface Manifest {
  scripts?: Entries;
  dependencies?: Entries;
  devDependencies?: Entries;
  peerDependencies?: Entries;
}

const EXAMPLE = `import { caseClass, SparkSession } from "firesteel";
import { z } from "zod";

class Sale extends caseClass({ region: z.string(), amount: z.int() }) {}

const spark = SparkSession.builder().getOrCreate();
// For a file: spark.read.csv("sales.csv").as(Sale). \`npx firesteel infer sales.csv\` writes the class.
const sales = spark.createDataset(
  [
    new Sale({ region: "north", amount: 120 }),
    new Sale({ region: "south", amount: 80 }),
    new Sale({ region: "north", amount: 5 }),
  ],
  Sale,
);

await sales
  .filter((s) => s.amount > 10)
  .groupByKey((s) => s.region)
  .agg((g) => ({ region: g.key, total: g.sum((s) => s.amount) }))
  .orderBy((r) => r.total, "desc")
  .show();
`;

const TSCONFIG = `{
  "compilerOptions": {
    "target": "ES2023",
    "module": "NodeNext",
    "types": ["node"],
    "strict": true,
    "skipLibCheck": true,
    "rootDir": "src",
    "outDir": "dist"
  },
  "include": ["src"]
}
`;

/** For a project that uses one of these packages, how its lambdas come to be captured. */
const ADVICE: readonly (readonly [packages: string[], advice: string])[] = [
  [["tsx", "ts-node"], "Run scripts with `firesteel run`, or with `node --import firesteel/register`."],
  [["typescript"], "Where a script compiles with `tsc`, use `firesteel build`, which takes the same options."],
  [["vite", "vitest"], 'Add `firesteel.vite()` from "firesteel/plugin" to the plugins of Vite or Vitest.'],
  ...["esbuild", "rollup", "webpack"].map((name): [string[], string] => [
    [name],
    `Put \`firesteel.${name}()\` from "firesteel/plugin" first among ${name}'s plugins.`,
  ]),
];

/** Adds what a project lacks, and gives the lines that say what was done and what is left to do. */
export function setUpProject(folder: string): string[] {
  const report: string[] = [];
  const read = (name: string): string | undefined =>
    existsSync(join(folder, name)) ? readFileSync(join(folder, name), "utf8") : undefined;
  const write = (name: string, text: string): void => {
    const path = join(folder, name);
    try {
      report.push(`${existsSync(path) ? "Updated" : "Created"} ${name}`);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    } catch (error) {
      throw fileError("write", path, error);
    }
  };

  const text = read("package.json");
  const manifest = text === undefined ? newManifest(folder) : parseManifest(text, join(folder, "package.json"));
  const had = { ...manifest.peerDependencies, ...manifest.devDependencies, ...manifest.dependencies };
  const lacking = Object.entries(neededPackages()).filter(([name]) => !(name in had));
  if (lacking.length > 0) {
    manifest.dependencies = { ...manifest.dependencies, ...Object.fromEntries(lacking) };
    const indent = /^[ \t]+(?=")/m.exec(text ?? "")?.[0] ?? 2;
    const written = `${JSON.stringify(manifest, null, indent)}\n`;
    write("package.json", text?.includes("\r\n") ? written.replaceAll("\n", "\r\n") : written);
  }
  if (text === undefined && read("tsconfig.json") === undefined) write("tsconfig.json", TSCONFIG);
  if (text === undefined && read("src/main.ts") === undefined) write("src/main.ts", EXAMPLE);
  const ignored = read(".gitignore") ?? (text === undefined ? "node_modules/\ndist/\n" : "");
  if (!ignored.includes("spark-warehouse"))
    write(".gitignore", `${ignored.replace(/(?<=[^\n])$/, "\n")}spark-warehouse/\n`);

  const enter = folder === process.cwd() ? "" : `In ${relative(process.cwd(), folder)}, run`;
  if (text === undefined) return [...report, "", `${enter || "Run"}: npm install && npm start`];
  const steps = [
    ...(lacking.length > 0 ? [`${enter || "Run"}: npm install`] : []),
    ...(/^\D*[0-3]\./.test(had.zod ?? "") ? ["firesteel needs zod 4. Run: npm install zod@4"] : []),
    ...ADVICE.filter(([packages]) => packages.some((name) => name in had)).map(([, advice]) => advice),
    "`npx firesteel run app.ts` runs a script, and `npx firesteel check` lists the lambdas that are not translated.",
  ];
  return [...(report.length > 0 ? report : ["Nothing needed a change."]), "", ...steps];
}

function ownManifest(): Required<Manifest> {
  return installedPackages()("firesteel/package.json");
}

/** firesteel is not on the registry, so a project that lacks it gets this copy. */
function neededPackages(): Entries {
  const root = dirname(installedPackages().resolve("firesteel/package.json"));
  return { firesteel: `file:${root}`, zod: ownManifest().peerDependencies.zod };
}

function newManifest(folder: string): Manifest & Record<string, unknown> {
  const { typescript, "@types/node": nodeTypes } = ownManifest().devDependencies;
  return {
    name:
      basename(folder)
        .toLowerCase()
        .replace(/[^\w.-]+/g, "-")
        .replace(/^[._-]+/, "") || "app",
    private: true,
    type: "module",
    scripts: { start: "firesteel run src/main.ts", build: "firesteel build", check: "firesteel check src" },
    dependencies: {},
    devDependencies: { "@types/node": nodeTypes, typescript },
  };
}

function parseManifest(text: string, path: string): Manifest {
  try {
    const manifest = JSON.parse(text.replace(/^\ufeff/, ""));
    if (manifest?.constructor === Object) return manifest;
    throw new Error("it is not an object");
  } catch (error) {
    throw invalidArgument(`${path} cannot be read: ${messageOf(error)}. Mend it, and run firesteel init again.`);
  }
}
