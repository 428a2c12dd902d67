import { expect, test } from "vitest";
import { SPARK_URL } from "../../services/spark.js";
import { CLI, runNode } from "../../support/project.js";
import { scratchFolder } from "../../support/scratch.js";

test("firesteel sql --remote runs commands and queries on Spark", () => {
  // Only a JVM has this function.
  const script = `CREATE TEMP VIEW few AS SELECT * FROM range(5);
    SELECT id, reflect('java.lang.Integer', 'toBinaryString', int(id)) AS bits FROM few ORDER BY id DESC`;
  const options = ["--remote", SPARK_URL, "--database", "default", "--format", "csv", "--max-rows", "2"];
  expect(runNode(scratchFolder(), CLI, "sql", ...options, "-e", script)).toMatchObject({
    stdout: "id,bits\n4,100\n3,11\n",
    stderr: "firesteel: only the first 2 rows are printed.\n",
    status: 0,
  });
});
