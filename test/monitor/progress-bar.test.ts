import { expect, test } from "vitest";
import { progressLine } from "../../src/monitor/progress-bar.js";
import { bytesText, timeText } from "../../src/monitor/units.js";

const progress = { rows: 1_500_000, totalRows: 6_000_000, fraction: 0.25, timeLeft: 95_000 };

test("the line has a bar, the rows and the time left", () => {
  expect(progressLine(progress, 80)).toBe(
    "[======>                 ] 25%  1,500,000 of 6,000,000 rows  1 min 35 s left",
  );
});

test("it never fills a terminal's last column", () => {
  for (let columns = 1; columns < 100; columns++)
    for (const fraction of [0, 0.99])
      expect(progressLine({ ...progress, fraction }, columns).length).toBeLessThan(columns);
});

test("figures change their unit where they would round up to it", () => {
  expect([0.04, 9.96, 999.6, 59_960, 3_700_000].map(timeText)).toEqual([
    "0.0 ms",
    "10 ms",
    "1.0 s",
    "1 min 0 s",
    "1 h 1 min",
  ]);
  expect([0, 1023, 1536, 2 ** 30].map(bytesText)).toEqual(["0 B", "1023 B", "1.5 KiB", "1.0 GiB"]);
});
