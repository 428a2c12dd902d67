/** What the specifications of Avro, ORC and Arrow allow or ask, and the usual writers and readers do not show. */
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import * as arrow from "apache-arrow";
import { describe, expect, test } from "vitest";
import { FOOTER, STATISTICS } from "../../src/sources/orc/metadata.js";
import { Message } from "../../src/sources/orc/protobuf.js";
import { parseSchema } from "../../src/text/ddl.js";
import { newSession, tuples } from "../support/sessions.js";
import { readFiles, readText, writeRows } from "./text/text-formats.js";

describe("Avro", () => {
  const record = (name, type, more = {}) => ({ type: "record", name, fields: [{ name: "x", type }], ...more });
  const option = (type) => ({ avroSchema: JSON.stringify(record("top", type)) });
  const written = (ddl, value, type) => writeRows("avro", parseSchema(`x ${ddl}`), [[value]], type && option(type));
  const readAs = async (path, type) => (await readFiles("avro", [path], { options: type && option(type) })).rows[0][0];
  const timestamp = (unit) => ({ type: "long", logicalType: `timestamp-${unit}` });

  test("timestamps keep their time from one unit to another", async () => {
    const nanos = await written("TIMESTAMP", -1500, timestamp("nanos"));
    expect([await readAs(nanos), await readAs(nanos, timestamp("millis"))]).toEqual([-1_500_000, -1500]);
    expect(await readAs(await written("TIMESTAMP", 2000, timestamp("millis")), timestamp("nanos"))).toBe(2_000_000);
    await expect(written("TIMESTAMP", 2n ** 60n, timestamp("nanos"))).rejects.toThrow("does not fit");
    await expect(readAs(await written("DATE", 5), timestamp("micros"))).rejects.toThrow("AVRO_INCOMPATIBLE");
  });

  test("a union's record is found by its full name or alias, and never guessed", async () => {
    const path = await written("STRUCT<x: INT>", [7], record("b.R", "int"));
    const readAmong = (second) => readAs(path, [record("a.Q", "int"), second]);
    expect(await readAs(path, [record("a.R", "int"), record("b.R", "int")])).toEqual([null, [7]]);
    expect(await readAmong(record("b.S", "int", { aliases: ["R"] }))).toEqual([null, [7]]);
    await expect(readAmong(record("b.S", "int"))).rejects.toThrow("AVRO_INCOMPATIBLE");
  });

  test("a name with a dot is a full name, and a type may be called map", async () => {
    const types = [record("a.b.R", "int"), record("b.R", "string"), "b.R", record("map", "long"), "map"];
    const fields = types.map((type, i) => ({ name: `f${i}`, type }));
    const avroSchema = JSON.stringify({ type: "record", name: "a.top", fields });
    const { schema } = await readText("avro", "", { options: { avroSchema } });
    expect(schema.map(({ type }) => type.fields[0].type.kind).join()).toBe("int,string,string,bigint,bigint");
  });

  test.each([
    [2, "x decimal(2,0)"],
    [3, "x binary"],
  ])("a decimal of %i digits in one fixed byte is %s", async (precision, types) => {
    const options = option({ type: "fixed", name: "f", size: 1, logicalType: "decimal", precision });
    expect((await readText("avro", "", { options })).types).toBe(types);
  });

  test("small integers, which are written as int, are read as their own type if they fit", async () => {
    const schema = parseSchema("x STRUCT<a: TINYINT, b: ARRAY<SMALLINT>>");
    const rows = [[[-128, [32767, null]]]];
    expect((await readFiles("avro", [await writeRows("avro", schema, rows)], { schema })).rows).toEqual(rows);
    const reading = readFiles("avro", [await written("INT", 128)], { schema: parseSchema("x TINYINT") });
    await expect(reading).rejects.toThrow("cannot be read as TINYINT");
  });
});

describe("ORC", () => {
  const bytesOf = async (ddl, values) =>
    readFileSync(
      await writeRows(
        "orc",
        parseSchema(ddl),
        values.map((value) => [value]),
        { compression: "none" },
      ),
    );

  test("a dictionary is sorted", async () => {
    const values = ["Oslo", "Bern", "Oslo", "Lyon", "Bern", "Oslo"];
    const bytes = await bytesOf("x STRING", values);
    expect(bytes.includes("BernLyonOslo")).toBe(true);
    expect((await readText("orc", bytes)).rows.flat()).toEqual(values);
  });

  test("the statistics of NaNs have a sum, by which readers know of them", async () => {
    const bytes = await bytesOf("x DOUBLE", [Number.NaN]);
    const end = bytes.length - 1 - bytes.at(-1);
    const footer = new Message(bytes.subarray(end - new Message(bytes.subarray(end, -1)).count(1), end));
    expect(footer.messages(FOOTER.statistics)[1].messages(STATISTICS.double)[0].double(3)).toBeNaN();
  });
});

describe("Arrow", () => {
  const tableOf = (type, value) =>
    new arrow.Table({ x: arrow.makeVector(arrow.makeData({ type, data: BigInt64Array.of(value) })) });
  const created = async (table) => tuples(newSession().createDataFrame(table));

  test.each([
    new arrow.TimestampSecond(),
    new arrow.TimestampMillisecond("UTC"),
    new arrow.DurationSecond(),
    new arrow.DateMillisecond(),
  ])("a value that is too large for us is an error: %s", async (type) => {
    const table = tableOf(type, 2n ** 60n);
    await expect(readText("arrow", arrow.tableToIPC(table))).rejects.toThrow(/`x` holds a (time|date)/);
    await expect(created(table)).rejects.toThrow("out of the range");
  });

  test("a timestamp in two words, as older versions of apache-arrow hold it", async () => {
    const table = tableOf(new arrow.TimestampMillisecond("UTC"), 1_700_000_000_000n);
    const [data] = table.batches[0].data.children;
    Object.assign(data, { values: new Int32Array(data.values.buffer), stride: 2 });
    expect(await created(table)).toEqual([[new Date(1_700_000_000_000)]]);
  });

  test("the column after a union from before Arrow 1.0", async () => {
    const base64 =
      "H4sIAAAAAAACA41QOw7CMAx9TWgaVRHqUKEODD0CA+diY+MAHIGB43AQRm4Rnh1XRRFIvMrx3351zjk/AQwQ9EgIaBFpEY3HhurOGtGOcqSIfWOMBU76RotpC+VEuWoezcznUWq3UjdbbWOzRJ8pkZ9k4kceymtkLKAjM/EKz7J3X+096JxE6XSOhE2DFPLLuAoSdvanSSfDe0xUExb0tJMykltc7EYOKwJ+Y6mLVTxW+aHKD1/6fLUXf/gL2rDex9kdxH8DKbnnI/gBAAA=";
    const bytes = gunzipSync(Buffer.from(base64, "base64"));
    expect((await readText("arrow", bytes, { schema: parseSchema("n INT") })).rows).toEqual([[1], [2]]);
  });
});
