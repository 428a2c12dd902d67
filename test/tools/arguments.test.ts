import { expect, test } from "vitest";
import { parseRunArguments } from "../../src/tools/run.js";

test("options end at the script", () => {
  const words = ["--strict", "--conf", "spark.master=local[2]", "--conf=my.key=a=b", "app.ts", "--strict", "x"];
  expect(parseRunArguments(words)).toEqual({
    script: "app.ts",
    args: ["--strict", "x"],
    env: { FIRESTEEL_STRICT: "true", FIRESTEEL_CONF: '{"spark.master":"local[2]","my.key":"a=b"}' },
  });
});

test.each([
  [[], "Name the file to run"],
  [["--fast", "app.ts"], "no option --fast"],
  [["--conf", "app.ts"], '--conf takes key=value, such as spark.master=local[2], not "app.ts"'],
  [["--conf", "spark.master=yarn", "app.ts"], "INVALID_CONF_VALUE"],
  [["--conf", "firesteel.lambdas.strct=true", "app.ts"], "firesteel.lambdas.strict"],
])("firesteel run %j is refused", (words, message) => {
  expect(() => parseRunArguments(words)).toThrow(message);
});
