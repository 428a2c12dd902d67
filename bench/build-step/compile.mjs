/** `node compile.mjs check | build`, in a project: ts-morph's type check of it, or the build step over it. */
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";

if (process.argv[2] === "check") {
  const { Project } = await import("ts-morph");
  const project = new Project({ tsConfigFilePath: "tsconfig.json" });
  const problems = project.getPreEmitDiagnostics();
  if (problems.length > 0) throw new Error(project.formatDiagnosticsWithColorAndContext(problems.slice(0, 3)));
} else {
  const { BuildStep } = await import("../../dist/codegen/build-step.js");
  const step = new BuildStep({ root: process.cwd(), shakeable: true });
  for (const name of readdirSync("src")) {
    await step.transformFile(resolve("src", name), readFileSync(resolve("src", name), "utf8"));
  }
}
