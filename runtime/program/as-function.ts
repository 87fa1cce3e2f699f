// `pl2js/runtime/as-function`: one run of a script on the in-memory host.
import {
  configureMemoryHost,
  memoryHostResult,
  type MemoryResult,
  type MemorySettings,
} from "../host/memory/world.ts";
import { type ScriptOptions, scriptStatus } from "./standalone.ts";
import type { UnitBody } from "./unit.ts";

export interface RunResult extends MemoryResult {
  status: number;
}

function isContents(value: unknown): boolean {
  return (
    typeof value === "string" || Object.prototype.toString.call(value) === "[object Uint8Array]"
  );
}

function checkSettings({ args = [], env = {}, files = {}, stdin = "" }: MemorySettings): void {
  if (!Array.isArray(args) || args.some((arg) => typeof arg !== "string"))
    throw new TypeError("args must be an array of strings");
  for (const [name, value] of Object.entries(env))
    if (typeof value !== "string") throw new TypeError(`env.${name} must be a string`);
  if (!isContents(stdin)) throw new TypeError("stdin must be a string or a Uint8Array");
  for (const [path, contents] of Object.entries(files))
    if (!isContents(contents))
      throw new TypeError(`The file "${path}" must be a string or a Uint8Array`);
}

/** The bundle evaluates the runtime anew for each call, so this interpreter has never been used. */
export function asFunction(
  body: UnitBody,
  options: ScriptOptions,
): (settings?: MemorySettings) => RunResult {
  return (settings = {}) => {
    checkSettings(settings);
    configureMemoryHost(settings);
    const status = scriptStatus(body, options);
    return { status, ...memoryHostResult() };
  };
}
