import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { InterpreterOptions } from "./types.ts";

/** A longer timer of Node's would fire at once. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

export function checkNumber(name: string, value: unknown, most = LONGEST_TIMEOUT): void {
  if (value !== undefined && !(typeof value === "number" && value > 0 && value <= most))
    throw new RangeError(`${name} must be a number above 0 and at most ${most}`);
}

export function checkStrings(name: string, value: unknown): void {
  if (
    value !== undefined &&
    !(Array.isArray(value) && value.every((each) => typeof each === "string"))
  )
    throw new TypeError(`${name} must be an array of strings`);
}

export function checkOptions({ lib, env = {}, timeout, memoryLimit }: InterpreterOptions): void {
  checkStrings("lib", lib);
  checkNumber("timeout", timeout);
  checkNumber("memoryLimit", memoryLimit);
  for (const [name, value] of Object.entries(env))
    if (value !== undefined && typeof value !== "string")
      throw new TypeError(`env.${name} must be a string`);
}

/** Undefined in a bundle that has no pl2js installed near it. */
export function packageRoot(): string | undefined {
  try {
    // A CommonJS bundle has no URL.
    const from = import.meta.url ?? resolve(process.argv[1] ?? "-");
    return dirname(createRequire(from).resolve("pl2js/package.json"));
  } catch {
    return undefined;
  }
}

export function pathFrom(name: string, file: unknown): string {
  const url = file instanceof URL ? file.href : file;
  if (typeof url !== "string" || url === "") throw new TypeError(`${name} needs a name or a path`);
  return url.startsWith("file:") ? fileURLToPath(url) : url;
}
