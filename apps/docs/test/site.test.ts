import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { findTool, ROOT, testWith } from "../../../test/support/tools.js";

const test = testWith("chromium");
const BASE = "/some/where/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
let built, server, browser, site;

const fileAt = (path) =>
  join(
    built,
    decodeURIComponent(path)
      .slice(BASE.length)
      .replace(/(^|\/)$/, "$1index.html"),
  );

beforeAll(async () => {
  if (!findTool("chromium") && !process.env.CI) return;
  built = mkdtempSync(join(tmpdir(), "cpckit-site-"));
  const options = {
    cwd: join(ROOT, "apps/docs"),
    env: { ...process.env, NODE_ENV: "production", VITEST: undefined, DOCS_BASE: BASE },
  };
  execFileSync(join(ROOT, "node_modules/.bin/tsx"), ["build/stage.ts"], options);
  execFileSync("node_modules/.bin/vitepress", ["build", "--outDir", built], { ...options, stdio: "pipe" });
  server = createServer((request, response) => {
    const { pathname } = new URL(request.url, site);
    const isThere = pathname.startsWith(BASE) && existsSync(fileAt(pathname));
    response
      .writeHead(isThere ? 200 : 404, {
        "content-type": TYPES[extname(fileAt(pathname))] ?? "application/octet-stream",
      })
      .end(isThere ? readFileSync(fileAt(pathname)) : "");
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  site = `http://127.0.0.1:${server.address().port}${BASE}`;
  browser = await chromium.launch({
    executablePath: findTool("chromium"),
    args: ["--disable-background-networking", "--disable-component-update"],
  });
}, 600_000);

afterAll(async () => {
  await browser?.close();
  server?.close();
  if (built) rmSync(built, { recursive: true });
});

/** A page that fails its test if it logs an error or asks another host for anything. */
async function open(path, options = {}) {
  const context = await browser.newContext(options);
  const page = await context.newPage();
  const faults = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  context.on(
    "request",
    (request) =>
      !/^(data|blob):/.test(request.url()) && !request.url().startsWith(site) && faults.push(request.url()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(new URL(path, site).href);
  return page;
}

const shows = (locator, text) =>
  expect
    .poll(() => locator.allTextContents().then((texts) => texts.join()), { timeout: 30_000 })
    .toContain(text);
const answer = (page) => page.locator(".report:not(.stale) .answer");

test("the playground starts with the paper's example, follows an edit, and keeps it in the link", async () => {
  const page = await open("playground.html");
  await shows(answer(page), "0.402 → 0.905");
  expect(await page.locator(".report math").count()).toBe(3);
  expect(await page.locator(".report figure").count()).toBeGreaterThan(8);
  await page.getByLabel("Harmonics", { exact: true }).fill("");
  await shows(answer(page), "0.447 → 1.000");
  await shows(answer(await open(page.url())), "0.447 → 1.000");
});

test("a broken netlist shows its line, and the keyboard gets there", async () => {
  const page = await open("playground.html");
  await page.getByLabel("Netlist text").fill("* load\nR1 in mid 1\nD1 mid 0 <b>\n");
  await shows(page.getByRole("alert"), "netlist:3: D1 is a diode");
  await shows(page.locator(".faulty"), "3");
  await page.getByRole("button", { name: "Go to line 3" }).press("Enter");
  await page.keyboard.type("L1 mid 0 1");
  await shows(answer(page), "0.639 →");
});

test("a dropped recording is analysed", async () => {
  const page = await open("playground.html");
  const text = readFileSync(join(ROOT, "examples/dimmer.csv"), "utf8");
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], "dimmer.csv"));
    return transfer;
  }, text);
  await page.locator(".playground").dispatchEvent("drop", { dataTransfer });
  await shows(answer(page), "0.707 → 0.792");
});

test("the report and the deck can be downloaded", async () => {
  const page = await open("playground.html");
  await shows(answer(page), "0.905");
  for (const [name, content] of [
    ["Download report", "<!doctype html>"],
    ["Download SPICE deck", ".subckt compensator"],
  ]) {
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("button", { name }).click(),
    ]);
    expect(readFileSync(await download.path(), "utf8")).toContain(content);
  }
});

test("a long search can be cancelled, and the next one runs", async () => {
  const harmonics = Array.from({ length: 99 }, (_, at) => `${at + 2}:3%`).join();
  const page = await open(`playground.html#${new URLSearchParams({ harmonics, maxElements: 16 })}`);
  await page.getByRole("button", { name: "Cancel" }).click();
  await shows(page.getByRole("status"), "Cancelled");
  await page.getByLabel("Harmonics", { exact: true }).fill("5: 50%");
  await shows(answer(page), "0.905");
});

test("search finds a page, and maths is typeset", async () => {
  const page = await open("theory.html");
  expect(await page.locator(".katex").count()).toBeGreaterThan(10);
  await page.getByRole("button", { name: "Search" }).click();
  await page.getByPlaceholder("Search").fill("COMTRADE");
  await shows(page.locator(".VPLocalSearchBox .result"), "Measuring a load");
});

test("the API reference has each function on its own package's page", async () => {
  for (const [name, heading] of [
    ["@cpckit.recording", "readRecording()"],
    ["@cpckit.report", "htmlReport()"],
    ["cpckit", "openStudy()"],
  ]) {
    await shows((await open(`api/${name}.html`)).locator("h3"), heading);
  }
});

test("every page fits a phone, and every link and picture on it is there", async () => {
  const page = await open("", { viewport: { width: 360, height: 700 } });
  const pages = readdirSync(built, { recursive: true }).filter(
    (file) => file.endsWith(".html") && file !== "404.html",
  );
  expect(pages.length).toBeGreaterThan(25);
  for (const path of pages) {
    await page.goto(site + path);
    if (path === "playground.html") await shows(answer(page), "0.905");
    const { width, links } = await page.evaluate(() => ({
      width: document.documentElement.scrollWidth,
      links: [...document.querySelectorAll("a[href], img")].map((each) => each.href ?? each.src),
    }));
    expect(width, path).toBeLessThanOrEqual(360);
    const dead = [...new Set(links)]
      .filter((link) => link.startsWith(new URL(site).origin))
      .filter((link) => {
        const { pathname, hash } = new URL(link);
        return (
          !existsSync(fileAt(pathname)) ||
          (hash &&
            !readFileSync(fileAt(pathname), "utf8").includes(`id="${decodeURIComponent(hash.slice(1))}"`))
        );
      });
    expect(dead, path).toEqual([]);
  }
});
