import { expect, test } from "vitest";
import { generatedFiles } from "./generate.js";

test.each(generatedFiles())("%s is up to date", async (path, text) => {
  await expect(text).toMatchFileSnapshot(`../../${path}`);
});
