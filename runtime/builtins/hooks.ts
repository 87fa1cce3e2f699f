// `%{^HOOK}`, whose subs run before and after each `require` and `do FILE`.
import {
  callCode,
  Code,
  fail,
  type Glob,
  type Localizable,
  enter,
  hold,
  leave,
  myScalar,
  onLeave,
  release,
  releaseLater,
  retain,
  SCALAR,
  str,
  type Value,
  VirtualHash,
  VOID,
} from "../core/index.ts";
import { moduleHook } from "../core/module-hook.ts";

const HOOK_NAMES = ["require__before", "require__after"];

class HookHash extends VirtualHash implements Localizable {
  private readonly hooks = new Map<string, Value>(HOOK_NAMES.map((name) => [name, undefined]));

  get(key: Value): Value {
    return this.hooks.get(str(key));
  }

  set<T extends Value>(key: Value, value: T): T {
    const name = str(key);
    if (!HOOK_NAMES.includes(name)) fail(`Attempt to set unknown hook "${name}" in %{^HOOK}`);
    if (value !== undefined && !(value instanceof Code))
      fail(`\${^HOOK}{${name}} may only be a CODE reference or undef`);
    retain(value);
    release(this.hooks.get(name));
    this.hooks.set(name, value);
    return value;
  }

  exists(key: Value): boolean {
    return this.hooks.has(str(key));
  }

  delete(key: Value): Value {
    const old = this.get(key);
    this.hooks.delete(str(key));
    releaseLater(old);
    return old;
  }

  protected listKeys(): Value[] {
    return [...this.hooks.keys()];
  }

  localize(): void {
    const saved = this.pairs().map(hold);
    this.clear();
    onLeave(() => this.assign(saved));
  }
}

/** The hook before may change the file's name, and give a sub to call afterwards, even if it dies. */
function aroundRequire<T>(hooks: HookHash, file: Value, load: (file: Value) => T): T {
  const [before, after] = HOOK_NAMES.map((name) => hooks.get(name) as Code | undefined);
  if (before === undefined && after === undefined) return load(file);
  const scope = enter();
  const name = myScalar(file);
  const followUp = before && callCode(before, [name], SCALAR);
  for (const code of [followUp, after]) {
    if (!(code instanceof Code)) continue;
    hold(code);
    onLeave(() => void callCode(code, [name.get()], VOID));
  }
  const result = load(name.get());
  leave(scope);
  return result;
}

export function hookVariable(glob: Glob): void {
  if (glob.name !== "\bOOK") return;
  const hooks = new HookHash();
  glob.setHash(hooks);
  moduleHook.aroundRequire = (file, load) => aroundRequire(hooks, file, load);
}
