import { onTestFinished, vi } from "vitest";
import { newSession } from "./sessions.js";

/** A session whose web UI lasts until the current test ends. */
export async function sessionWithUi(settings = {}) {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
  const spark = newSession({ "spark.ui.enabled": true, "spark.ui.port": 0, ...settings });
  onTestFinished(() => spark.stop());
  const url = await spark.sparkContext.uiWebUrl;
  const printed = warn.mock.calls.join("\n");
  warn.mockRestore();
  return { spark, url, printed };
}

export const ENDLESS = "SELECT max(id % 7) FROM range(1000000000000)";
