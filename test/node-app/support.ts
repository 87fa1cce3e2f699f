// These tests use the built package, as an application would.
import { join } from "node:path";
import { createRequire } from "node:module";
import { expect } from "vitest";
import { ROOT } from "../support/run.ts";

export const PROJECT = join(ROOT, "test/node-app/project");
export const LIB = join(PROJECT, "lib");

/** Loads a file with Node itself, rather than through Vitest's transforms. */
export const load = createRequire(join(ROOT, "package.json"));

export const summary = async (response) => `${response.status} ${await response.text()}`;

export async function checkCgi(app) {
  const request = (query, init) => app.fetch(new Request(`http://localhost/?${query}`, init));
  expect(await request("", { method: "POST", body: "a=1" }).then(summary)).toBe(
    "201 run 1 POST a=1",
  );
  expect(await request("child").then(summary)).toBe("201 run 1 GET  from a child\n");
  const moved = await request("away");
  expect([moved.status, moved.headers.get("location")]).toEqual([302, "/elsewhere"]);
  expect((await request("die")).status).toBe(500);
  await app.close();
}

export const QUIET = { workers: 1, stderr() {}, onError() {} };
