import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { ENUMS, MESSAGES } from "../../../src/connect/protocol/messages.js";
import { METHODS } from "../../../src/connect/protocol/service-messages.js";
import { PYTHON } from "../../services/spark.js";

test("every field that we declare is as pyspark's descriptors have it", () => {
  const script = fileURLToPath(new URL("descriptors.py", import.meta.url));
  const { methods, messages, enums } = JSON.parse(execFileSync(PYTHON, [script], { encoding: "utf8" }));
  const faults: string[] = [];
  const compared = new Map<string, Set<string>>();
  function compare(ours: string, theirs: string) {
    if (compared.get(ours)?.has(theirs)) return;
    compared.set(ours, new Set(compared.get(ours)).add(theirs));
    if (ours in ENUMS) {
      for (const [name, number] of Object.entries(ENUMS[ours])) {
        const same = Object.keys(enums[theirs] ?? {}).find((own) => enums[theirs][own] === number);
        if (!same?.endsWith(`_${name.toUpperCase()}`) && same !== name.toUpperCase())
          faults.push(`${ours}.${name} is ${same}`);
      }
    } else if (ours in MESSAGES && theirs in messages) {
      for (const [name, [number, type]] of Object.entries<any>(MESSAGES[ours])) {
        const [, item, form] = /^(\w+)(.*)$/.exec(type)!;
        const field = messages[theirs][name];
        if (field?.[0] === number && field[2] === form) compare(item, field[1]);
        else faults.push(`${ours}.${name} is ${field} in ${theirs}`);
      }
    } else if (ours !== theirs) faults.push(`${ours} is ${theirs}`);
  }
  for (const [name, pair] of Object.entries(METHODS))
    for (const [i, ours] of pair.entries()) compare(ours, methods[name][i]);
  compare("Status", "google.rpc.Status");
  compare("ErrorInfo", "google.rpc.ErrorInfo");
  expect(faults).toEqual([]);
  expect([...Object.keys(MESSAGES), ...Object.keys(ENUMS)].filter((name) => !compared.has(name))).toEqual([]);
});
