import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { CLI, REPOSITORY, runNode } from "../support/project.js";
import { filesUnder, scratchFolder } from "../support/scratch.js";

test("the examples compile as a user's code does", () => {
  const options = "--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2023 --types node";
  const files = filesUnder(`${REPOSITORY}examples`).filter((path) => path.endsWith(".ts"));
  expect(runNode(REPOSITORY, "node_modules/typescript/bin/tsc", ...options.split(" "), ...files)).toMatchObject({
    status: 0,
    stdout: "",
  });
});

test("the tour is all translated, and its three forms agree", () => {
  const { status, stdout, stderr } = runNode(REPOSITORY, CLI, "run", "--strict", "examples/tour/main.ts");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toContain("north owes 21.69\neast owes 0.72\n+");
  expect(stdout).toMatch(/\|sensor-3\| +34\.9\|/);
  expect(stdout.match(/ORD\|3679\|\n.*DFW\|2333/g)).toHaveLength(3);
});

test("the ETL job accounts for every row, and can run again", () => {
  const warehouse = scratchFolder();
  for (const _ of [1, 2]) {
    const { status, stdout, stderr } = runNode(REPOSITORY, CLI, "run", "examples/etl/main.ts", warehouse);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toMatch(/DK\| +1\|11\.00\|\n.*NO\| +2\|46\.75\|\n.*SE\| +1\|30\.00/);
    expect(stdout).toMatch(/4 +\|\[country.*\n.5 +\|\[quantity.*\n.6 .*yesterday.*\n.7 +\|\[price/);
  }
  expect(filesUnder(warehouse).filter((path) => /country=NO.*parquet$/.test(path))).toHaveLength(1);
});

test("the bundled HTTP API answers with each request's own values", async () => {
  expect(runNode(REPOSITORY, "examples/http-api/build.mjs").stderr).toBe("");
  const server = spawn(process.execPath, ["out/http-api/server.mjs"], {
    cwd: REPOSITORY,
    env: { ...process.env, PORT: "0" },
  });
  onTestFinished(() => void server.kill());
  const { origin } = new URL(String((await once(server.stdout, "data"))[0]));
  const ask = async (query) => (await fetch(`${origin}/late?${query}`)).json();
  const [late, none, quoted] = await Promise.all(
    ["origin=SFO&minutes=180", "origin=SFO&minutes=9999", "origin=' OR 1=1 --"].map(ask),
  );
  expect([late[0], none, quoted]).toEqual([{ destination: "LAX", flights: 42 }, [], []]);
  expect((await fetch(`${origin}/late?minutes=soon`)).status).toBe(400);
});
