import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import { launchChromium } from "../services/chromium.js";
import { scratchFolder } from "../support/scratch.js";
import { FLIGHTS, TINY_TASKS } from "../support/sessions.js";
import { ENDLESS, sessionWithUi } from "../support/web-ui.js";

const MARKUP = `"'></title></pre></script><img src=x onerror=alert(1)><script>alert(2)</script>&amp;`;
const SOON = { timeout: 20_000 };

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
}, 300_000);
afterAll(() => browser?.close());

/** A page that fails the test if it logs an error, opens a dialog, or asks for anything from elsewhere. */
async function openPage(address, options = {}) {
  const context = await browser.newContext(options);
  const page = await context.newPage();
  const faults = [];
  const [origin] = address.split("/?");
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.url().startsWith(origin) || faults.push(request.url()));
  onTestFinished(async () => {
    const seen = [...faults];
    await context.close();
    expect(seen).toEqual([]);
  });
  await page.goto(address);
  return page;
}

const textOf = (page, selector) => page.locator(selector).first().textContent();

/** Presses Tab until the focus is on an element whose text starts so, and then Enter. */
async function pressByKeyboard(page, text) {
  for (let presses = 0; presses < 50; presses++) {
    await page.keyboard.press("Tab");
    const focused = await page.evaluate(() => document.querySelector(":is(a, button, summary):focus")?.textContent);
    if (focused?.startsWith(text)) return page.keyboard.press("Enter");
  }
  throw new Error(`Tab does not reach ${text}.`);
}

test("HTML in names, SQL, lambdas, errors and settings stays text, on every page and in a saved one", async () => {
  const { spark, url } = await sessionWithUi({ "spark.app.name": MARKUP, [`my.${MARKUP}`]: MARKUP });
  const sql = `SELECT id AS \`${MARKUP}\` FROM range(5) ORDER BY rand(1)`;
  const kept = spark.sql(sql).cache();
  await kept.collect();
  await expect(spark.sql(`SELECT \`${MARKUP}\``).collect()).rejects.toThrow();
  const tags = spark.createDataset([{ tag: "a" }], z.object({ tag: z.string() }));
  await tags.filter((r) => r.tag !== "<img src=x onerror=alert(3)>").count();

  const page = await openPage(url);
  const expectText = async (selector, text) => {
    expect(await textOf(page, selector)).toContain(text);
    expect(await page.locator("img, main script, header script").count()).toBe(0);
  };
  await expectText("#finished", sql);
  expect(await page.title()).toBe(`Queries · ${MARKUP}`);
  const [lambda, failed, query] = await page.locator("#finished a").evaluateAll((links) => links.map((a) => a.href));
  await page.goto(lambda);
  await expectText(".lambda pre", '(r) => r.tag !== "<img src=x onerror=alert(3)>"');
  await expectText(".became", "<img src=x onerror=alert(3)>");
  await page.goto(failed);
  await expectText("#error", MARKUP);
  await page.goto(`${url}/storage`);
  await expectText("tbody", `${MARKUP}: bigint`);
  await page.goto(`${url}/settings`);
  await expectText("#set", `my.${MARKUP}${MARKUP}`);
  await page.goto(query);
  await expectText("#sql", sql);
  await expectText("#plan", `${MARKUP}#`);

  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Save as HTML").click()]);
  const file = join(scratchFolder(), download.suggestedFilename());
  await download.saveAs(file);
  expect(readFileSync(file, "utf8")).not.toMatch(/<script|href="\/|<form/);
  const saved = await openPage(pathToFileURL(file).href, { offline: true });
  for (const selector of ["#sql", "#plan", "#timeline"])
    expect(await textOf(saved, selector)).toBe(await textOf(page, selector));
  expect((await saved.locator("#plan").boundingBox()).height).toBe((await page.locator("#plan").boundingBox()).height);
  kept.unpersist();
});

test("a query appears by itself, makes progress, and is cancelled by keyboard", async () => {
  const { spark, url } = await sessionWithUi({ "spark.master": "local[2]" });
  const page = await openPage(url);
  expect(await textOf(page, "#running")).toContain("No query is running.");
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  const outcome = spark
    .sql(ENDLESS)
    .collect(stop)
    .catch((error) => error.code);
  await expect.poll(() => textOf(page, "#running"), SOON).toMatch(/[1-9][\d,]* of 1,000,000,000,000 rows · .* left/);

  // The focus and an opened operator outlast the page's updates.
  await pressByKeyboard(page, "SELECT max");
  await page.waitForURL(/queries/);
  await pressByKeyboard(page, "Range");
  const before = await textOf(page, "#progress");
  await expect.poll(() => textOf(page, "#progress"), SOON).not.toBe(before);
  expect(await textOf(page, "details[open] > summary:focus")).toMatch(/^Range/);

  await page.reload();
  await pressByKeyboard(page, "Cancel");
  expect(await outcome).toBe("OPERATION_CANCELED");
  await page.locator("h1", { hasText: "cancelled" }).waitFor();
  expect(await page.getByRole("button").count()).toBe(0);
});

test("the graph has each operator's figures, and the timeline each thread's tasks", async () => {
  const { spark, url } = await sessionWithUi({ "spark.master": "local[2]", "spark.sql.session.timeZone": "UTC" });
  spark.read.parquet(FLIGHTS).createOrReplaceTempView("flights");
  const [row] = await spark
    .sql("SELECT count(*) FROM flights JOIN range(9) ON delay = id WHERE date >= '2001-06-01'")
    .collect();
  const page = await openPage(url);
  await page.locator("#finished a").first().click();
  const operator = (name) => page.locator(`li:has(> .operator b:text-is("${name}"))`).first();
  expect(await operator("FileScan").textContent()).toMatch(/reading [\d.]+ m?s.*row groups skipped 9 of 11/s);
  expect(await operator("HashJoin").locator(".edge").first().textContent()).toBe(
    `${row.get(0).toLocaleString("en")} rows`,
  );
  const boxes = await Promise.all(
    ["HashJoin", "FileScan", "BuildTable"].map((name) => operator(name).locator(".operator").first().boundingBox()),
  );
  const [probe, scan, build] = boxes;
  expect([scan.y > probe.y + probe.height, build.y > probe.y + probe.height, build.x > scan.x + scan.width]).toEqual([
    true,
    true,
    true,
  ]);
  expect((await page.locator(".threads th").allTextContents()).join()).toMatch(/^Main thread(,Worker \d+)+$/);
  expect(await textOf(page, "#totals")).toContain(`Tasks${await page.locator(".threads rect").count()}`);
});

test("cached tables come and go", async () => {
  const { spark, url } = await sessionWithUi(TINY_TASKS);
  await spark.sql("CACHE TABLE filled AS SELECT * FROM range(12)");
  await spark.sql("CACHE LAZY TABLE waiting AS SELECT 1");
  const page = await openPage(url);
  await pressByKeyboard(page, "Cached tables");
  await page.waitForURL(/storage/);
  const cells = () => page.locator("tbody td").allTextContents();
  expect(await cells()).toEqual([
    "filledid: bigint",
    "12",
    "48 B",
    "0 B",
    "waiting",
    "The next query that reads it fills it.",
  ]);
  await spark.sql("CLEAR CACHE");
  await expect.poll(() => textOf(page, "main"), SOON).toContain("Nothing is cached.");
});

test("a token is given once, and pages follow the colour scheme and fit a narrow window", async () => {
  const { spark, url } = await sessionWithUi({ "firesteel.ui.token": "sesame" });
  await spark.sql("SELECT * FROM range(3) a JOIN range(4) b USING (id)").collect();
  const page = await openPage(`${url}/?token=sesame`, { viewport: { width: 400, height: 700 } });
  expect(page.url()).toBe(`${url}/`);
  for (const path of [await page.locator("#finished a").getAttribute("href"), "/", "/storage", "/settings"]) {
    await page.goto(url + path);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(400);
  }
  const background = async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    return page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)[0]));
  };
  expect(await background("light")).toBeGreaterThan(200);
  expect(await background("dark")).toBeLessThan(50);
});
