import {
  BEFORE_OPERATOR,
  fail,
  type Glob,
  heldGlob,
  type Localizable,
  noteHazard,
  onLeave,
  Referent,
  release,
  releaseLater,
  retain,
  str,
  type Value,
  VirtualHash,
  warnIf,
} from "../core/index.ts";
import type { SignalAction } from "../host/types.ts";
import { SIGNAL_ALIASES, signalNames } from "./signal-delivery.ts";
import { watchSignal } from "./signal-watch.ts";

type Hook = "__WARN__" | "__DIE__";

function isHook(name: string): name is Hook {
  return name === "__WARN__" || name === "__DIE__";
}

/** A handler given by name is stored with its package. */
function qualified(handler: Value): Value {
  if (handler === undefined || handler instanceof Referent || heldGlob(handler)) return handler;
  const name = str(handler);
  return /^(IGNORE|DEFAULT|)$|[:']/.test(name) ? handler : `main::${name}`;
}

function actionOf(handler: Value): SignalAction {
  const name = handler instanceof Referent ? undefined : str(handler);
  if (name === "IGNORE") return "ignore";
  return name === "" || name === "DEFAULT" ? "default" : "report";
}

function nameFor(key: Value): string {
  const name = str(key);
  return !isHook(name) && Object.hasOwn(SIGNAL_ALIASES, name) ? SIGNAL_ALIASES[name] : name;
}

function aliases(): string[] {
  return Object.keys(SIGNAL_ALIASES).filter((name) => signalNames().includes(SIGNAL_ALIASES[name]));
}

/** `%SIG` */
class SignalHash extends VirtualHash implements Localizable {
  private readonly handlers = new Map<string, Value>(
    [...signalNames().slice(1), ...aliases()].map((name) => [name, undefined]),
  );

  /** Apart from the rest, as `local` adds and deletes them all the time. Null where one does not exist. */
  private readonly hooks: Record<Hook, Value | null> = { __WARN__: null, __DIE__: null };

  get(key: Value): Value {
    const name = nameFor(key);
    return isHook(name) ? (this.hooks[name] ?? undefined) : this.handlers.get(name);
  }

  set<T extends Value>(key: Value, value: T): T {
    const name = nameFor(key);
    const handler = qualified(value);
    if (name === "__WARN__") noteHazard(BEFORE_OPERATOR);
    const old = this.get(name);
    if (isHook(name)) {
      this.hooks[name] = handler;
    } else {
      if (name[0] === "_") fail(`No such hook: "${name}"`);
      if (signalNames().includes(name)) watchSignal(name, actionOf(handler));
      else warnIf("signal", `No such signal: SIG${name}`);
      this.handlers.set(name, handler);
    }
    retain(handler);
    release(old);
    return value;
  }

  exists(key: Value): boolean {
    const name = nameFor(key);
    return isHook(name) ? this.hooks[name] !== null : this.handlers.has(name);
  }

  delete(key: Value): Value {
    const name = nameFor(key);
    const old = this.get(name);
    if (isHook(name)) this.hooks[name] = null;
    else if (this.handlers.delete(name) && old !== undefined) watchSignal(name, "default");
    releaseLater(old);
    return old;
  }

  protected listKeys(): Value[] {
    return [
      ...this.handlers.keys(),
      ...Object.keys(this.hooks).filter((name) => this.exists(name)),
    ];
  }

  localize(): void {
    const saved = this.pairs();
    saved.forEach(retain);
    this.clear();
    onLeave(() => {
      this.assign(saved);
      saved.forEach(release);
    });
  }
}

export function signalVariable(glob: Glob): void {
  if (glob.name === "SIG") glob.setHash(new SignalHash());
}
