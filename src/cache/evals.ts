// The string evals of one program, kept for when the same text is evaluated in the same setting.
import { Code } from "../../runtime/index.ts";
import type { SourceToCompile } from "../../runtime/core/compiler-hook.ts";
import { addEntry, type CacheFile, type Entry } from "./cache-file.ts";
import type { Slot } from "./cached-unit.ts";
import { EvalSetting } from "./eval-setting.ts";

/** A program that goes past these makes code out of its data, which is not worth keeping. */
const MOST_EVALS = 2000;
const MOST_CHARACTERS = 4_000_000;
/** How many settings of one source are remembered. */
const MOST_PLACES = 4;

/** All that the code depends on, bar the eval's number. Undefined if it depends on that too. */
function keyFor({
  source,
  isText,
  isBytes,
  isScalar,
  pragmas,
  variables,
}: SourceToCompile): string | undefined {
  const hints = Object.entries(pragmas?.hintHash ?? {});
  if (source.includes("__FILE__") || hints.some(([, value]) => typeof value === "object"))
    return undefined;
  let key = `${isText} ${isBytes} ${isScalar} ${pragmas?.package} ${pragmas?.hints} ${pragmas?.warnings?.length} ${pragmas?.warnings}`;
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

/** A request with its key, which is slow to make and to look up afresh. */
interface Recent {
  setting: EvalSetting;
  key: string;
}

export class EvalCache {
  /** By source, which may be evaluated in several places. */
  private readonly recent = new Map<string, Recent[]>();
  private readonly entries: Map<string, Entry[]>;
  private characters = 0;
  private hasOverflowed = false;

  constructor(private readonly file: CacheFile | undefined) {
    this.entries = file?.entries ?? new Map();
    for (const key of this.entries.keys()) this.characters += key.length;
  }

  hasRepeated(source: string): boolean {
    return this.recent.has(source);
  }

  slotFor(request: SourceToCompile): Slot | undefined {
    const key = this.keyOf(request);
    if (key === undefined) return undefined;
    return {
      label: "(eval)",
      stored: this.entries.get(key) ?? [],
      store: (entry) => this.store(key, entry),
    };
  }

  private keyOf(request: SourceToCompile): string | undefined {
    const { source } = request;
    const recents = this.recent.get(source) ?? [];
    for (const recent of recents) if (recent.setting.isThatOf(request)) return recent.key;
    const key = keyFor(request);
    if (key === undefined || !this.entries.has(key)) return key;
    const setting = EvalSetting.of(request);
    if (setting === undefined) return key;
    if (this.recent.size >= MOST_EVALS) this.recent.clear();
    this.recent.set(source, [{ setting, key }, ...recents].slice(0, MOST_PLACES));
    return key;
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
    addEntry(this.entries, key, entry);
  }

  save(): void {
    if (this.hasOverflowed) this.file?.remove();
    else this.file?.save();
  }
}
