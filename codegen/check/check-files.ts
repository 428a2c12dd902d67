import { readFileSync } from "node:fs";
import { ts } from "ts-morph";
import { SparkSession } from "../../src/api/spark-session.js";
import { startQuery } from "../../src/api/start-query.js";
import { FiresteelError } from "../../src/core/errors.js";
import { SETTINGS } from "../../src/core/settings.js";
import type { Tier } from "../../src/lambda/linker.js";
import { isTransformed } from "../attach/prelude.js";
import { Compiler } from "../compiler.js";
import { fileFilter } from "../file-filter.js";
import { Fingerprints, withoutByteOrderMark } from "../fingerprints.js";
import { pathFrom } from "../packages.js";
import { lambdasOf } from "./calls.js";
import { Queries } from "./queries.js";
import { Unknown, unknownCause } from "./stand-ins.js";
import { StaticValues } from "./static-values.js";

/** What would become of one function that is passed to firesteel. */
export interface Finding {
  /** `file:line:column` of the argument. */
  readonly place: string;
  /** The method that it is passed to. */
  readonly role: string;
  readonly verdict: Tier | "undecided" | "error";
  readonly reason?: string;
  readonly wayOut?: string;
}

type Verdict = Omit<Finding, "place" | "role">;

/** Gives each lambda of some files to the translator, without running them. Places are relative to `root`. */
export async function checkFiles(root: string, paths: readonly string[]): Promise<Finding[]> {
  const handles = fileFilter(root, {});
  const compiler = new Compiler({ root }, new Fingerprints());
  const spark = SparkSession.builder().config(SETTINGS.strictLambdas.key, false).create();
  const sources = paths
    .filter(handles)
    .map((path) => ({ path, source: withoutByteOrderMark(readFileSync(path, "utf8")) }))
    .filter(({ source }) => !isTransformed(source));
  for (const { path } of sources) compiler.projectOf(path).project.expect(path);

  const findings: Finding[] = [];
  for (const { path, source } of sources) {
    const { file, ...typed } = compiler.projectOf(path).project.open(path, source);
    const queries = new Queries(spark, new StaticValues({ ...typed, root, handles }));
    const found: [position: number, finding: Finding][] = [];
    for (const call of callsIn(file)) {
      const { name: role, lambdas } = lambdasOf(call, typed.checker);
      for (const lambda of lambdas) {
        const { line, character } = file.getLineAndCharacterOfPosition(lambda.getStart());
        const place = `${pathFrom(root, path)}:${line + 1}:${character + 1}`;
        found.push([lambda.pos, { place, role, ...(await verdictOn(lambda, call, role, queries)) }]);
      }
    }
    findings.push(...found.sort(([a], [b]) => a - b).map(([, finding]) => finding));
  }
  return findings;
}

function callsIn(file: ts.SourceFile): ts.CallExpression[] {
  const calls: ts.CallExpression[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isCallExpression(node) && node.arguments.length > 0) calls.push(node);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return calls;
}

async function verdictOn(
  lambda: ts.Expression,
  call: ts.CallExpression,
  name: string,
  queries: Queries,
): Promise<Verdict> {
  try {
    const args = queries.argumentsOf(call);
    const given = args[call.arguments.indexOf(lambda)];
    const { state, plan } = queries.of(call, name, args);
    const { lambdas } = await startQuery(state, plan);
    const report = lambdas.findLast(({ user }) => user.fn === given || user.owner === given);
    if (report === undefined) return { verdict: "undecided", reason: "it depends on what is done with the result" };
    const cause = unknownCause(report.reason ?? "");
    if (cause !== undefined) return { verdict: "undecided", reason: cause };
    return { verdict: report.tier, reason: report.reason, wayOut: report.wayOut };
  } catch (thrown) {
    if (thrown instanceof Unknown) return { verdict: "undecided", reason: thrown.message };
    // An error's last line is the place of the call, which here is ours.
    if (thrown instanceof FiresteelError)
      return { verdict: "error", reason: thrown.message.replace(/\n {2}at .*$/, "") };
    throw thrown;
  }
}
