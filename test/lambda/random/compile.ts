import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as firesteel from "firesteel";
import * as zod from "zod";
import { BuildStep } from "../../../codegen/build-step.js";
import { evaluate } from "../../codegen/compile.js";
import { writeFiles } from "../../support/project.js";
import type { RandomQuery, Step } from "./generator.js";
import { type Meter, meter } from "./meter.js";
import type * as Prelude from "./prelude.js";

export interface CompiledStep extends Step {
  readonly fn: (...rows: any[]) => any;
  /** The same function in a form that has no translation. */
  readonly inlined: (...rows: any[]) => any;
}

export interface CompiledQuery extends RandomQuery {
  readonly steps: readonly CompiledStep[];
  /** Ask this before running the query. */
  readonly endsSoon: Meter;
}

export const sourceOf = ({ head, body }: Step) => `${head} => { ${body} }`;

/** Sends random queries through the build step, as a project in the empty folder `root`. */
export async function queryCompiler(root: string) {
  const text = readFileSync(new URL("./prelude.ts", import.meta.url), "utf8");
  mkdirSync(join(root, "node_modules"));
  writeFiles(root, { "prelude.ts": text });
  const step = new BuildStep({ root });
  const built = async (name: string, source: string, imports: Record<string, object>) =>
    evaluate((await step.transformFile(join(root, name), source)).output!.code, { firesteel, zod, ...imports });
  const prelude: typeof Prelude = await built("prelude.ts", text, {});
  const header = `import { Decimal } from "firesteel";\nimport { type Point, ${Object.keys(prelude)} } from "./prelude.js";`;

  async function compile(queries: readonly RandomQuery[]): Promise<CompiledQuery[]> {
    const forms = (own: Step) =>
      `{ fn: ${sourceOf(own)},\n inlined: ${sourceOf({ ...own, body: `try { ${own.body} } finally {}` })} }`;
    const source = `${header}\nexport default [\n${queries.map(({ steps }) => `[${steps.map(forms)}]`).join(",\n")}];`;
    const { default: functions } = await built("main.ts", source, { "./prelude.js": prelude });
    return queries.map((query, i) => ({
      ...query,
      endsSoon: meter(query, prelude),
      steps: query.steps.map((own, j) => ({ ...own, ...functions[i][j] })),
    }));
  }
  return { prelude, compile };
}
