import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI, REPOSITORY, runNode, userProject } from "../support/project.js";
import { scratchFolder } from "../support/scratch.js";
import { FLIGHTS, newSession, tuples } from "../support/sessions.js";

// The expected figures were computed with DuckDB from the same files.

test("the flights report prints its result and plan, and writes Parquet", async () => {
  const output = join(scratchFolder(), "worst");
  const { status, stdout, stderr } = runNode(REPOSITORY, CLI, "run", "--strict", "examples/flights/main.ts", output);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toMatch(/\|ORD +\|Chicago, IL/);
  expect(stdout).toMatch(/PushedFilters: \[GreaterThanOrEqual\(date,2001-06-01.*RowGroups: 2 of 11, BytesRead: \d+/);
  const rows = await tuples(newSession().read.parquet(output));
  expect([rows.length, rows[0]]).toEqual([10, ["ORD", "Chicago, IL", 231n, 707n, 2625]]);
});

test("one query in all three forms runs under --strict", async () => {
  const read = (path) => readFileSync(join(REPOSITORY, path), "utf8");
  const project = userProject(
    {
      "package.json": { type: "module" },
      "app.ts": read("test/examples/fixtures/three-forms.ts"),
      "units.ts": read("examples/flights/units.ts"),
    },
    ["zod"],
  );
  symlinkSync(join(REPOSITORY, FLIGHTS), join(project, "flights.parquet"));
  const { status, stdout, stderr } = runNode(project, CLI, "run", "--strict", "app.ts");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toContain("RowGroups: 2 of 11");
  expect(stdout).toMatch(/\|origin\| +n\|\n.*\n\| +ORD\|3679\|/);
  expect(stdout).toContain("|origin|count(1)|");
  expect(await newSession().read.parquet(join(project, "worst")).count()).toBe(10);
});
