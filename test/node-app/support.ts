// These tests use the built package, as an application would.
import { join } from "node:path";
import { createRequire } from "node:module";
import { ROOT } from "../support/run.ts";

export const PROJECT = join(ROOT, "test/node-app/project");
export const LIB = join(PROJECT, "lib");

/** Loads a file with Node itself, rather than through Vitest's transforms. */
export const load = createRequire(join(ROOT, "package.json"));
