// The string evals of one program, kept for when the same text is evaluated in the same setting.
import { Code } from "../../runtime/index.ts";
import type { SourceToCompile } from "../../runtime/program/compiler-hook.ts";
import type { CacheFile, Entry } from "./cache-file.ts";
import type { Slot } from "./cached-unit.ts";

/** A program that goes past these makes code out of its data, which is not worth keeping. */
const MOST_EVALS = 2000;
const MOST_CHARACTERS = 4_000_000;

/** All that the code depends on, bar the eval's number. Undefined if it depends on that too. */
function keyFor({
  source,
  isText,
  isBytes,
  pragmas,
  variables,
}: SourceToCompile): string | undefined {
  const hints = Object.entries(pragmas?.hintHash ?? {});
  if (source.includes("__FILE__") || hints.some(([, value]) => typeof value === "object"))
    return undefined;
  let key = `${isText} ${isBytes} ${pragmas?.package} ${pragmas?.hints} ${pragmas?.warnings?.length} ${pragmas?.warnings}`;
  for (const [name, value] of hints)
    key += ` ${JSON.stringify([name, typeof value, String(value)])}`;
  for (const name in variables) {
    const found = variables[name];
    key += ` ${name}`;
    if (typeof found === "string") key += `=${found}`;
    else if (found instanceof Code) key += `(${found.prototype})`;
  }
  return `${key}\n${source}`;
}

export class EvalCache {
  private readonly entries: Map<string, Entry>;
  private characters = 0;
  private hasOverflowed = false;

  constructor(private readonly file: CacheFile | undefined) {
    this.entries = file?.entries ?? new Map();
    for (const key of this.entries.keys()) this.characters += key.length;
  }

  slotFor(request: SourceToCompile): Slot | undefined {
    const key = keyFor(request);
    if (key === undefined) return undefined;
    return { stored: this.entries.get(key), store: (entry) => this.store(key, entry) };
  }

  private store(key: string, entry: Entry): void {
    // A warning has the eval's number in its text.
    if (entry.transcript.some(({ action }) => action?.kind === "warn")) return;
    if (this.entries.size >= MOST_EVALS || this.characters > MOST_CHARACTERS) {
      this.entries.clear();
      this.characters = 0;
      this.hasOverflowed = true;
    }
    if (!this.entries.has(key)) this.characters += key.length;
    if (this.file === undefined) this.entries.set(key, entry);
    else this.file.set(key, entry);
  }

  save(): void {
    if (this.hasOverflowed) this.file?.remove();
    else this.file?.save();
  }
}
