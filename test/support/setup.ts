// Gives the programs under test a home, and so a compile cache, that is not the user's.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";

declare module "vitest" {
  interface ProvidedContext {
    home: string;
  }
}

export default function setUp(project: TestProject) {
  const home = mkdtempSync(join(tmpdir(), "pl2js-home-"));
  project.provide("home", home);
  return () => rmSync(home, { recursive: true, force: true });
}
