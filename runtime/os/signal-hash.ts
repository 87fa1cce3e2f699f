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

function isHook(name: string): boolean {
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
  return Object.hasOwn(SIGNAL_ALIASES, name) ? SIGNAL_ALIASES[name] : name;
}

/** `%SIG` */
class SignalHash extends VirtualHash implements Localizable {
  private readonly handlers = new Map<string, Value>(
    [...signalNames().slice(1), ...Object.keys(SIGNAL_ALIASES)].map((name) => [name, undefined]),
  );

  get(key: Value): Value {
    return this.handlers.get(nameFor(key));
  }

  set<T extends Value>(key: Value, value: T): T {
    const name = nameFor(key);
    const handler = qualified(value);
    if (name === "__WARN__") noteHazard(BEFORE_OPERATOR);
    if (!isHook(name)) {
      if (name[0] === "_") fail(`No such hook: "${name}"`);
      if (signalNames().includes(name)) watchSignal(name, actionOf(handler));
      else warnIf("signal", `No such signal: SIG${name}`);
    }
    const old = this.handlers.get(name);
    retain(handler);
    this.handlers.set(name, handler);
    release(old);
    return value;
  }

  exists(key: Value): boolean {
    return this.handlers.has(str(key));
  }

  delete(key: Value): Value {
    const name = nameFor(key);
    const old = this.handlers.get(name);
    if (old !== undefined && !isHook(name)) watchSignal(name, "default");
    this.handlers.delete(name);
    releaseLater(old);
    return old;
  }

  protected listKeys(): Value[] {
    return [...this.handlers.keys()];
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
