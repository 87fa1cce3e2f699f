import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { test } from "vitest";
import { EXAMPLES } from "../../src/playground/browser/examples.ts";
import { ROOT } from "../support/run.ts";
import { Project } from "../toolchain/support.ts";
import { faultsOfLook, tabStops, textOf } from "./pages.ts";
import { openPage } from "./support.ts";

test("the playground compiles, runs and stops Perl, from static files", async (context) => {
  const { expect } = context;
  const project = new Project(context);
  await project.build("playground", "-o", "site");
  const page = await openPage(context, project.directory, "site/index.html");
  const fetched: string[] = [];
  page.context().on("request", (request) => fetched.push(request.url()));
  const shows = (selector: string, pattern: RegExp | string) =>
    expect.poll(() => textOf(page, selector), { timeout: 90_000 }).toMatch(pattern);
  const type = async (source: string) => {
    await page.focus("#perl .cm-content");
    await page.keyboard.press("Control+a");
    await page.keyboard.insertText(source);
  };

  await shows("#status", "ready to run");
  await page.click("#run");
  await shows("#status", "ended with status 0");
  await page.locator("#perl .variable", { hasText: "@pets" }).nth(3).click();
  await shows("#details li:first-child", /scalar context.*number of its elements/);
  expect(await faultsOfLook(page, "playground")).toEqual([]);
  expect((await tabStops(page, "#examples")).join(" ")).toBe(
    "examples run share labels Perl details JavaScript output",
  );

  for (const [name, source] of Object.entries(EXAMPLES)) {
    await page.selectOption("#examples", name);
    await page.click("#run");
    await shows("#status", "ended");
    const { stdout, stderr } = spawnSync("perl", { input: source, encoding: "utf8" });
    expect(await textOf(page, "#output")).toBe(stderr + stdout);
  }
  const parts = new Set(fetched.filter((url) => url.endsWith(".bin")));
  expect(parts.size).toBeGreaterThan(0);
  expect(parts.size).toBeLessThan(15);

  await type('my @list = (1, 2);\nmy $size = @list;\nprint "<b>é</b>";\ndie "no";\n');
  await shows("#javascript", "$size");
  expect(await page.locator("#perl .label.scalar").count()).toBe(1);
  await page.keyboard.press("Control+Enter");
  await shows("#status", "ended with status 255");
  expect(await textOf(page, "#output .stdout")).toBe("<b>é</b>");
  expect(await textOf(page, "#perl .cm-lintRange-error")).toBe('die "no";');

  await type("my $x = 1;\nmy $y = $x + ;\n");
  await shows("#status", "does not compile");
  await shows("#output", "at main.pl line 2");

  await type('print "on\\n" while 1;');
  await page.keyboard.press("Control+Enter");
  await shows("#output", "Further output is not shown");
  await page.click("#stop");
  await shows("#status", "stopped");

  // In a link, not even BEGIN runs until the reader says so, whatever is typed meanwhile.
  const linked = Buffer.from('BEGIN { warn "began\\n" } print 6 * 7;').toString("base64url");
  await page.goto(`${page.url().replace(/#.*/, "")}#code=${linked}`);
  await shows("#perl", "BEGIN");
  await page.focus("#perl .cm-content");
  await page.keyboard.type(" ");
  await expect.poll(() => page.url(), { timeout: 30_000 }).not.toContain(linked);
  await page.reload();
  await shows("#status", "not run");
  expect(await page.isVisible("#held")).toBe(true);
  expect(await textOf(page, "#output")).toBe("");
  await page.click("#run");
  await shows("#output", "began\n42");
});

test("the playground's server listens on the loopback address, and has only its own files", async (context) => {
  const server = spawn(process.execPath, [join(ROOT, "bin/pl2js.js"), "playground"]);
  context.onTestFinished(() => void server.kill());
  const [address] = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(await once(server.stdout, "data")))!;
  context.expect(await (await fetch(address)).text()).toContain("<h1>pl2js playground</h1>");
  context.expect((await fetch(`${address}package.json`)).status).toBe(404);
});
