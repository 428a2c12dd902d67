import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { parseSchema } from "../../../src/text/ddl.js";
import { day, instant, type Reading, readFiles, readText, saved, writtenText } from "./text-formats.js";

const csv = (content: string | Uint8Array, reading?: Reading) => readText("csv", content, reading);
const INFER = { options: { header: "true", inferSchema: "true" } };

describe("fields", () => {
  test.each<[string, Record<string, string>, unknown[]]>([
    ['"a","b""c"', {}, ["a", 'b"c']],
    [String.raw`"a\"b","a\\b","a\b",a\"b`, {}, ['a"b', "a\\b", "a\\b", 'a\\"b']],
    [String.raw`"C:\","\\host\share",1`, {}, ["C:\\", "\\\\host\\share", "1"]],
    [String.raw`"say ""hi""","a\\b",1`, {}, ['say "hi"', "a\\\\b", "1"]],
    ['"a""b",1', { escape: "\\" }, ['"a""b"', "1"]],
    ['"x" , "y","a"b,5" nail', {}, ["x", ' "y"', '"a"b', '5" nail']],
    ['1,"",, ', {}, ["1", "", null, " "]],
    ['"",,NA,"NA"', { nullValue: "NA" }, ["", null, null, null]],
    ['"",,x', { emptyValue: "E" }, ["E", null, "x"]],
    [' a , "b" ', { ignoreLeadingWhiteSpace: "true", ignoreTrailingWhiteSpace: "true" }, ["a", "b"]],
    ["# no\n'a||b'||c|d", { sep: "||", quote: "'", comment: "#" }, ["a||b", "c|d"]],
    ['"a\tb"', { sep: "\\t", quote: "" }, ['"a', 'b"']],
    ["a;b,c", { sep: "," }, ["a;b", "c"]],
    ['"a\r\nb",c', {}, ["a\r\nb", "c"]],
    ["junk,1\nx,y,z", { skipRows: "1" }, ["x", "y", "z"]],
  ])("%j with %j", async (text, options, row) => expect((await csv(text, { options })).rows).toEqual([row]));

  test("a quote that is never closed costs one line, unless multiLine=false expects it", async () => {
    const text = 'a,b\n1,"open\n2,"closed"\n';
    const { rows, warnings } = await csv(text, { options: { header: "true" } });
    expect(rows).toEqual([
      ["1", "open"],
      ["2", "closed"],
    ]);
    expect(warnings).toMatch(/:2: a quote opens a field and is not closed/);
    expect((await csv(text, { options: { multiLine: "false" } })).warnings).toBe("");
  });

  test("names blank and repeated headers as Spark does", async () => {
    const { schema } = await csv("a,A,,b,__proto__\n1,2,3,4,5", { options: { header: "true" } });
    expect(schema.map(({ name }) => name)).toEqual(["a0", "A1", "_c2", "b", "__proto__"]);
  });
});

describe("inferSchema", () => {
  test.each<[string, string, unknown[]]>([
    ["1|-2", "int", [1, -2]],
    ["1|12345678901", "bigint", [1, 12345678901]],
    ["1|123456789012345678901", "decimal(21,0)", [1, 123456789012345678901n]],
    ["1|1.5|1e3|NaN|-Inf", "double", [1, 1.5, 1000, Number.NaN, Number.NEGATIVE_INFINITY]],
    ["TRUE|false", "boolean", [true, false]],
    ["2020-01-02|2020-1-3", "date", [day("2020-01-02"), day("2020-01-03")]],
    [
      "2020-01-02|2020-07-01T10:00:00.5Z",
      "timestamp",
      [instant("2020-01-02T08:00Z"), instant("2020-07-01T10:00:00.5Z")],
    ],
    ["3/4/2024 1:05 PM|3/14/2024 12:00 AM", "timestamp", [instant("2024-03-04T21:05Z"), instant("2024-03-14T07:00Z")]],
    ["75001|01234", "string", ["75001", "01234"]],
    ["12F|1D", "string", ["12F", "1D"]],
    ["12:30|2020-01", "string", ["12:30", "2020-01"]],
    ["1|true", "string", ["1", "true"]],
  ])("%s is %s", async (values, type, datums) => {
    const { types, rows } = await csv(`x\n${values.replaceAll("|", "\n")}`, INFER);
    expect([types, rows.flat()]).toEqual([`x ${type}`, datums]);
  });

  test.each([
    ["x\n1\nn/a\n3", /:3: column `x` is a STRING, since it holds "n\/a".*nullValue/],
    ["x\n03/04/2024", /dateFormat to "d\/M\/yyyy" or "M\/d\/yyyy"/],
    ['x,y\n"1,234",a', /locale/],
  ])("says why %j stays a string", async (text, warning) => expect((await csv(text, INFER)).warnings).toMatch(warning));

  test("finds the order of dates far into the file", async () => {
    const { rows } = await csv(`x\n${"03/04/2024\n".repeat(8000)}13/04/2024\n`, INFER);
    expect(rows[0]).toEqual([day("2024-04-03")]);
  });

  test("samplingRatio looks at a share of the splits", async () => {
    const options = { inferSchema: "true", samplingRatio: "0.01" };
    expect((await csv(`${"1\n".repeat(50)}x\n`, { options, splitBytes: 16 })).types).toBe("_c0 int");
  });

  test("binds later files by name", async () => {
    const { rows } = await readFiles("csv", [saved(""), saved("x,y\n1,a"), saved("y,x\nb,2")], INFER);
    expect(rows).toEqual([
      [1, "a"],
      [2, "b"],
    ]);
  });
});

describe("files as people save them", () => {
  const clean = 'name,zip,amount,joined\nZoë €,01234,1234.5,2024-03-14\n"Ann\nLee",75001,-7.25,2023-12-01\n';
  const rowType = parseSchema("name STRING NOT NULL, zip STRING, amount DOUBLE, joined DATE");
  const dates = (first: string, second: string) => clean.replace("2024-03-14", first).replace("2023-12-01", second);
  const lineEnds = (end: string) => clean.replace(/(?<!Ann)\n/g, end);

  test.each<[string, string | Uint8Array]>([
    ["a byte-order mark", `\ufeff${clean}`],
    ["UTF-16", iconv.encode(clean, "utf-16")],
    ["UTF-16BE with no mark", iconv.encode(clean, "utf-16be")],
    ["windows-1252", iconv.encode(clean, "windows-1252")],
    [
      "a stray byte",
      Buffer.concat([Buffer.from("name,zip,amount,joined\nZo\xeb", "latin1"), Buffer.from(clean.split("ë")[1])]),
    ],
    ["gzip", gzipSync(`\ufeff${clean}`)],
    ["CRLF", lineEnds("\r\n")],
    ["CR", lineEnds("\r")],
    ["blank rows", lineEnds("\n\n  \n,,,\n")],
    ["a trailing delimiter", lineEnds(",\n")],
    ["tabs", clean.replaceAll(",", "\t")],
    ["pipes", clean.replaceAll(",", "|")],
    ["a sep line", `sep=;\n${clean.replaceAll(",", ";")}`],
    ["spaces after commas", clean.replaceAll(",", ", ")],
    [
      "spaces before bare fields",
      clean
        .replaceAll(/,(?!")/g, ", ")
        .replace(", 01234", ',"01234"')
        .replace(", 75001", ',"75001"'),
    ],
    ["decimal commas", clean.replaceAll(",", ";").replace("1234.5", "1.234,5").replace("7.25", "7,25")],
    ["thousands", clean.replace("1234.5", '"1,234.5"')],
    ["a title", `Members, by town\n\n${clean}`],
    ["a padded title", `Members,,,\n${clean}`],
    ["a padded header", clean.replace("name,zip", " NAME ,Zip ")],
    ["day first", dates("14/03/2024", "01/12/2023")],
    ["month first", dates("3/14/2024", "12/1/2023")],
    ["dotted dates", dates("14.03.2024", "01.12.2023")],
    ["month names", dates("14 Mar 2024", '"December 1, 2023"')],
  ])("%s", async (_, content) => {
    const rows = [
      ["Zoë €", "01234", 1234.5, day("2024-03-14")],
      ["Ann\nLee", "75001", -7.25, day("2023-12-01")],
    ];
    expect((await csv(content, { rowType })).rows).toEqual(rows);
    expect((await csv(content, INFER)).rows).toEqual(rows);
  });

  test("one column with semicolons in it stays one column", async () => {
    expect((await csv("tags\na;b\nc;d\n", INFER)).rows).toEqual([["a;b"], ["c;d"]]);
  });

  test("options win", async () => {
    const options = { encoding: "windows-1251", sep: ";", locale: "de-DE", dateFormat: "MM/dd/yy" };
    const schema = parseSchema("a STRING, b INT, c DATE");
    const { rows } = await csv(iconv.encode("Привет;1.234;03/04/24", "windows-1251"), { schema, options });
    expect(rows).toEqual([["Привет", 1234, day("2024-03-04")]]);
  });
});

describe("schemas and modes", () => {
  const xy = parseSchema("x INT, y INT");
  const text = "1,2\n3\n4,5,6\nz,7\n8,9\n";

  test("a row type binds by name, and a schema by position with a warning", async () => {
    expect((await csv("y,extra,x\n1,a,2.0", { rowType: xy })).rows).toEqual([[2, 1]]);
    const given = await csv("y,x\n1,2", { schema: xy, options: { header: "true" } });
    expect(given.rows).toEqual([[1, 2]]);
    expect(given.warnings).toContain("the header is [y, x], and the schema is [x, y]");
  });

  test("PERMISSIVE keeps what it can, and names the first bad line", async () => {
    const { rows, warnings } = await csv(text, { schema: xy, splitBytes: 5 });
    expect(rows).toEqual([
      [1, 2],
      [3, null],
      [4, 5],
      [null, 7],
      [8, 9],
    ]);
    expect(warnings).toMatch(/data.txt:2: the row has 1 field/);
    const schema = parseSchema("x INT, _corrupt_record STRING, y INT");
    expect((await csv(text, { schema, columns: [1] })).rows.flat()).toEqual([null, "3", "4,5,6", "z,7", null]);
  });

  test.each([[[]], [[0]], [[1]]])("DROPMALFORMED drops the same rows for columns %j", async (columns) => {
    const { rows } = await csv(text, { schema: xy, columns, options: { mode: "dropMalformed" } });
    expect(rows).toEqual(
      [
        [1, 2],
        [8, 9],
      ].map((row) => columns.map((i) => row[i])),
    );
  });

  test.each<[string | Uint8Array, Reading, RegExp]>([
    [
      'n,x,y\n"a\nb",1,2\nc,3,oops',
      { rowType: xy, splitBytes: 4 },
      /:4: column `y` holds "oops", which is not a valid INT/,
    ],
    ["x,y\n1,2147483648", { rowType: xy }, /MALFORMED_RECORD_IN_PARSING.*2147483648/],
    ["x,y\n1,\n", { rowType: parseSchema("x INT, y INT NOT NULL") }, /NOT_NULL_ASSERT_VIOLATION.*:2: column `y`/],
    ["x,yy\n1,2", { rowType: xy }, /no column `y`. Did you mean.*`yy`/],
    ["x,y,y\n1,2,3", { rowType: xy }, /AMBIGUOUS_REFERENCE/],
    ["d\n03/04/2024", { rowType: parseSchema("d TIMESTAMP") }, /timestampFormat to "d\/M\/yyyy"/],
    ["d\n45365", { rowType: parseSchema("d DATE") }, /not a valid DATE/],
    ["y,x\n1,2", { schema: xy, options: { header: "true", enforceSchema: "false" } }, /HEADER_MISMATCH/],
    ["1", { schema: parseSchema("a ARRAY<INT>") }, /UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE/],
    ["1", { options: { header: "yes" } }, /header cannot be "yes". It takes true or false/],
    ["1", { options: { unescapedQuoteHandling: "SKIP_VALUE" } }, /NOT_IMPLEMENTED/],
    [gzipSync(text.repeat(100)).subarray(0, 30), {}, /gzip data is damaged or cut short/],
    ["PK\x03\x04", {}, /Excel/],
    [iconv.encode("Привет,мир\n1,2", "windows-1251"), {}, /Set the option encoding/],
  ])("refuses bad input %#", (content, reading, message) => expect(csv(content, reading)).rejects.toThrow(message));
});

describe("writing", () => {
  const schema = parseSchema("a STRING, b STRING, c STRING, d DOUBLE, e DECIMAL(3,2), f TIMESTAMP");
  const row = ['#q"\\', "", null, 1e10, -150, instant("2020-01-02T03:04:05.12Z")];

  test.each<[Record<string, string>, string]>([
    [{ header: "true" }, 'a,b,c,d,e,f\n"#q\\"\\\\","",,1.0E10,-1.50,2020-01-01T19:04:05.120-08:00\n'],
    [{ escape: '"', sep: ".", nullValue: "NA", timestampFormat: "HH" }, '"#q""\\"."".NA."1.0E10"."-1.50".19\n'],
    [
      { quoteAll: "true", timestampFormat: "HH", timeZone: "UTC", lineSep: "\r\n" },
      '"#q\\"\\\\","",,"1.0E10","-1.50","03"\r\n',
    ],
  ])("%j", async (options, text) => expect(await writtenText("csv", schema, [row], options)).toBe(text));

  test("escapeFormulas marks text that a spreadsheet would run", async () => {
    const text = await writtenText("csv", parseSchema("a STRING, b INT"), [["=1+1", -1]], { escapeFormulas: "true" });
    expect(text).toBe("'=1+1,-1\n");
  });

  test("refuses a character that the encoding lacks", async () => {
    const writing = writtenText("csv", parseSchema("a STRING"), [["é漢"]], { encoding: "ISO-8859-1" });
    await expect(writing).rejects.toThrow('ISO-8859-1 has no "漢"');
  });
});
