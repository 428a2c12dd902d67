import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { serve } from "../support/loopback.js";
import { writeFiles } from "../support/project.js";
import { filesUnder } from "../support/scratch.js";
import { testServer } from "../support/sql-server.js";

const contentsOf = (folder) => filesUnder(folder).map((path) => [path, readFileSync(path, "latin1")]);
const lines = (text) => text.trim().split(/\n\s*/);

/** Each statement must be refused, and no file may change. */
async function expectRefused(client, folder, statements) {
  const before = contentsOf(folder);
  for (const statement of statements)
    await expect(client.sql(statement), statement).rejects.toThrow("[FIRESTEEL_NOT_ALLOWED]");
  expect(contentsOf(folder)).toEqual(before);
}

function registerSource(spark) {
  const partitions = [() => [[{ n: 7 }]]];
  spark.sources.register("own", { open: () => ({ schema: "n INT", scan: () => ({ partitions }) }), write() {} });
}

test("a confined client reaches its folders, the warehouse's tables and published views, and nothing else", async () => {
  let requests = 0;
  const url = await serve((_, response) => response.end(`${++requests}`));
  const { open, folder } = await testServer({}, async (spark, folder) => {
    writeFiles(folder, { "open/a.csv": "1", "open/linked/b.csv": "2", "open-not/s.csv": "3", "secret/s.csv": "4" });
    for (const name of ["open/parts", "secret/parts/p=1"]) mkdirSync(join(folder, name), { recursive: true });
    symlinkSync(join(folder, "secret"), join(folder, "open/door"));
    symlinkSync(join(folder, "secret/s.csv"), join(folder, "open/linked/c.csv"));
    symlinkSync(join(folder, "secret/new"), join(folder, "open/dangling"));
    symlinkSync(join(folder, "secret/parts/p=1"), join(folder, "open/parts/p=1"));
    registerSource(spark);
    for (const statement of lines(`
      CREATE TABLE far (n INT) USING csv LOCATION '${folder}/secret/s.csv'
      CACHE TABLE far
      CREATE TABLE far_parts (n INT, p INT) PARTITIONED BY (p) LOCATION '${folder}/secret/parts'
      CREATE TABLE linked_parts (n INT, p INT) PARTITIONED BY (p) LOCATION '${folder}/open/parts'
      CREATE VIEW far_view AS SELECT * FROM csv.\`${folder}/secret/s.csv\`
      CREATE DATABASE far_db LOCATION '${folder}/secret/db'
      CREATE TABLE far_db.t AS SELECT 1 AS n
      CREATE TABLE sourced USING own
      CREATE TABLE near AS SELECT 5 AS n
      CREATE TEMP VIEW shown AS SELECT * FROM far_view UNION ALL SELECT string(n) FROM far
      CREATE GLOBAL TEMP VIEW shown USING own`))
      await spark.sql(statement);
    return { folders: [join(folder, "open")] };
  });
  const client = await open();
  const places = lines(`
    secret/s.csv
    secret/missing
    secret/s.csv/below
    open-not
    open/../secret
    open*
    open/{..,x}/secret/s.csv
    open/door
    open/d*/s.csv
    open/dangling
    warehouse/near
    warehouse/_firesteel.catalog`).map((path) => `${folder}/${path}`);
  places.push(`file://${folder}/secret`, relative(".", `${folder}/secret`), `${url}/a.csv`, "s3://bucket/a.csv");
  const jdbc = `USING jdbc OPTIONS (url 'jdbc:postgresql://${new URL(url).host}/db', dbtable 't')`;
  const reads = (path) =>
    lines(`
    FROM csv.\`${path}\`
    FROM '${path}/*.csv'
    SELECT (SELECT count(*) FROM binaryFile.\`${path}\`)
    EXPLAIN FROM IDENTIFIER('text.\`' || '${path}\`')
    DESCRIBE QUERY FROM json.\`${path}\`
    CREATE TEMP VIEW v USING csv OPTIONS (path '${path}')
    CREATE TABLE t USING csv LOCATION '${path}'
    EXECUTE IMMEDIATE 'FROM csv.\`${path}\`'`);
  const writes = (path) =>
    lines(`
    CREATE TABLE t (n INT) USING csv OPTIONS (path '${path}')
    CREATE TABLE t LOCATION '${path}' AS SELECT 1 AS n
    CREATE TABLE t LIKE near LOCATION '${path}'
    ALTER TABLE near SET LOCATION '${path}'
    CREATE DATABASE d LOCATION '${path}'
    ALTER DATABASE default SET LOCATION '${path}'
    INSERT OVERWRITE DIRECTORY '${path}' USING csv SELECT 1
    FROM near INSERT OVERWRITE DIRECTORY USING csv OPTIONS (path '${path}') SELECT n`);
  await expectRefused(client, folder, [
    ...[...places, `${folder}/open/linked`].flatMap(reads),
    ...places.filter((path) => !/open\/.*[*{]/.test(path)).flatMap(writes),
    ...lines(`
      INSERT OVERWRITE DIRECTORY '${folder}/open' USING csv SELECT 1
      FROM far
      FROM far_view
      FROM sourced
      INSERT INTO sourced VALUES (1)
      CREATE TABLE t LIKE sourced
      CREATE TEMP VIEW v USING own
      INSERT INTO far_parts VALUES (1, 1)
      SHOW PARTITIONS far_parts
      SHOW TABLE EXTENDED LIKE 'far_parts' PARTITION (p = 1)
      ALTER TABLE far_parts ADD PARTITION (p = 2)
      FROM linked_parts
      INSERT INTO linked_parts VALUES (1, 1)
      ALTER TABLE linked_parts PARTITION (p = 1) RENAME TO PARTITION (p = 2)
      CREATE TABLE far_db.u (n INT)
      TRUNCATE TABLE far_db.t
      ALTER TABLE far_db.t RENAME TO far_db.u
      DROP TABLE far_db.t
      DROP DATABASE far_db CASCADE
      CREATE TEMP VIEW v ${jdbc}
      CREATE TABLE t ${jdbc}
      CREATE TABLE t ${jdbc} AS SELECT 1 AS n
      SET spark.hadoop.fs.s3a.endpoint = ${url}
      SET spark.master = local[99]`),
  ]);
  await client.sql("SET spark.sql.sources.default = own");
  await expectRefused(client, folder, ["CREATE TABLE t (n INT)", "CREATE TABLE t AS SELECT 1 AS n"]);
  await client.sql("RESET");
  expect(requests).toBe(0);

  await client.sql(`CREATE TABLE t USING csv LOCATION '${folder}/open/t' AS FROM csv.\`${folder}/open/{a,b}.csv\``);
  await client.sql("CREATE TABLE parts (n INT, p INT) PARTITIONED BY (p)");
  await client.sql("INSERT INTO parts SELECT n, 1 FROM near");
  const everything = ["t", "shown", "global_temp.shown", "(SELECT n FROM parts)"].map(
    (name) => `SELECT * FROM ${name}`,
  );
  expect((await client.sql(everything.join(" UNION ALL "))).flat()).toEqual([1n, 4n, 4n, 7n, 5n]);
});

test("a read-only client changes only its own session", async () => {
  const { open, folder } = await testServer({ isReadOnly: true }, async (spark) => {
    registerSource(spark);
    await spark.sql("CREATE TABLE t PARTITIONED BY (p) AS SELECT 1 AS n, 2 AS p");
    await spark.sql("CREATE VIEW v AS FROM t");
    await spark.sql("CREATE GLOBAL TEMP VIEW g AS FROM t");
  });
  const client = await open();
  await expectRefused(
    client,
    folder,
    lines(`
    INSERT INTO t VALUES (1, 1)
    WITH w AS (FROM t) INSERT OVERWRITE t FROM w
    FROM t INSERT INTO t SELECT n, p INSERT INTO t SELECT n, p
    INSERT OVERWRITE DIRECTORY '${folder}/out' USING csv FROM t
    EXECUTE IMMEDIATE 'DROP TABLE t'
    DROP VIEW IF EXISTS v
    DROP VIEW global_temp.g
    TRUNCATE TABLE t
    ALTER TABLE t DROP PARTITION (p = 2)
    ALTER VIEW v AS SELECT 1 AS n
    COMMENT ON TABLE t IS 'x'
    ANALYZE TABLE t COMPUTE STATISTICS
    CREATE TABLE u (n INT)
    CREATE VIEW w AS FROM t
    CREATE OR REPLACE GLOBAL TEMP VIEW g AS SELECT 1
    CREATE TEMP VIEW w USING own
    CREATE DATABASE d
    CLEAR CACHE
    UNCACHE TABLE t`),
  );
  for (const statement of lines(`
    USE default
    SET TIME ZONE 'UTC'
    DECLARE x = 5
    DROP VIEW IF EXISTS w
    CREATE TEMP VIEW w AS SELECT n + x FROM v
    EXPLAIN INSERT INTO t VALUES (1, 1)
    DESCRIBE t
    SHOW PARTITIONS t`))
    await client.sql(statement);
  expect(await client.sql("FROM w")).toEqual([[6]]);
  await client.sql("DROP VIEW w");
});
