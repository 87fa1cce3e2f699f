// The programs from outside npm that these tests need.
import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { chromium, type Page } from "playwright-core";
import type { TestContext } from "vitest";
import { ROOT } from "../support/run.ts";

/** Where `.ci/platforms` puts other Nodes and engines. */
export const TOOLS = join(ROOT, "node_modules/.cache/platforms");

/** Whether to run all that the tests of other platforms have, which takes many minutes. */
export const isThorough = process.env.PL2JS_TEST_ALL === "1";

export function sampled<T>(items: T[], step: number): T[] {
  return items.filter((_, index) => isThorough || index % step === 0);
}

/** Runs a command that may take long and must succeed, and gives its output. */
export async function sh(cwd: string, command: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)(command, args, { cwd, maxBuffer: 1 << 26 })).stdout;
}

export function installed(name: string): string {
  const paths = process.env.PATH!.split(delimiter).map((directory) => join(directory, name));
  const found = paths.find((path) => existsSync(path));
  if (found === undefined) throw new Error(`${name} is not installed: see docs/examples.md`);
  return found;
}

/** Opens a file of a directory in Chromium. An error in the page fails the test. */
export async function openPage(
  context: TestContext,
  directory: string,
  file: string,
): Promise<Page> {
  const server = createServer(({ url }, response) => {
    const path = join(directory, url!);
    if (!existsSync(path)) return response.writeHead(404).end();
    response.setHeader("Content-Type", path.endsWith(".html") ? "text/html" : "text/javascript");
    response.end(readFileSync(path));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? installed("chromium"),
    args: ["--disable-gpu", "--disable-quic"],
  });
  const errors: Error[] = [];
  context.onTestFinished(async () => {
    await browser.close();
    server.close();
    context.expect(errors).toEqual([]);
  });
  const page = await browser.newPage();
  page.setDefaultTimeout(90_000);
  page.on("pageerror", (error) => errors.push(error));
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/${file}`);
  return page;
}
