import {
  encodeUtf8,
  isWide,
  type Localizable,
  mainGlob,
  onLeave,
  str,
  type Value,
  VirtualHash,
  warnByDefault,
} from "../core/index.ts";
import * as host from "../host/index.ts";
import { systemBytes } from "./errno.ts";

/** The environment holds only bytes, so perl turns whatever is stored there into them. */
function asBytes(value: Value, what: string): string {
  const chars = str(value);
  if (!isWide(chars)) return chars;
  warnByDefault("utf8", `Wide character in ${what}`);
  return encodeUtf8(chars);
}

/** Windows ignores the case of a name. */
function inSystemCase(name: string): string {
  return host.isWindows ? name.replace(/[a-z]+/g, (run) => run.toUpperCase()) : name;
}

/** `%ENV` */
export class Environment extends VirtualHash implements Localizable {
  private loaded: Map<string, string | undefined> | undefined = undefined;

  private get variables(): Map<string, string | undefined> {
    return (this.loaded ??= host.environment());
  }

  get(key: Value): Value {
    return this.variables.get(Environment.nameOf(key));
  }

  set<T extends Value>(key: Value, value: T): T {
    this.variables.set(
      inSystemCase(asBytes(key, "setenv key")),
      value === undefined ? undefined : asBytes(value, "setenv"),
    );
    return value;
  }

  exists(key: Value): boolean {
    return this.variables.has(Environment.nameOf(key));
  }

  delete(key: Value): Value {
    const value = this.get(key);
    this.variables.delete(Environment.nameOf(key));
    return value;
  }

  protected listKeys(): Value[] {
    return [...this.variables.keys()];
  }

  localize(): void {
    const saved = this.variables;
    this.loaded = new Map();
    onLeave(() => (this.loaded = saved));
  }

  private static nameOf(key: Value): string {
    const chars = str(key, "hash element");
    return inSystemCase(isWide(chars) ? encodeUtf8(chars) : chars);
  }
}

export function environmentVariable(name: string): string | undefined {
  const value = mainGlob("ENV").hash.get(name);
  return value === undefined ? undefined : systemBytes(value);
}

/** The environment for a child, in which a value ends at its first NUL. */
export function childEnvironment(): Map<string, string> {
  const { hash } = mainGlob("ENV");
  const terminated = (value: Value): string => systemBytes(value).split("\0")[0];
  return new Map(hash.keys().map((key) => [terminated(key), terminated(hash.get(key))]));
}
