// What `require` can load without reading Perl source. Files are named as in %INC: `List/Util.pm`.
import { mainGlob, state, type SubBody } from "../core/index.ts";
import { moduleHook } from "../core/module-hook.ts";
import * as host from "../host/index.ts";
import { isAbsolutePath, withSlashes } from "../host/paths.ts";

/** A file that was compiled ahead of time. */
export interface PrecompiledUnit {
  /** Its value in %INC. */
  readonly file: string;
  /** Replays its sub definitions, `use` and BEGIN, and gives its main code. */
  readonly load: () => SubBody;
  /** Tells whether two names stand for the same code. */
  readonly identity?: object;
}

type Installer = (name: string) => void;

/** The native modules that make nothing whose freeing can be noticed. Any other may. */
const IMMORTAL_MODULES =
  /^(?:strict|warnings|feature|utf8|integer|bytes|constant|vars|subs|lib|Carp|Exporter|POSIX|List\/Util|Time\/HiRes)\.pm$/;

const installers = /* @__PURE__ */ new Map<string, Installer>();
const installed = /* @__PURE__ */ new Set<string>();
const units = /* @__PURE__ */ new Map<string, PrecompiledUnit>();

/** What stands in for a compiled script's Perl file, which may be gone. */
export const programLocation: {
  /** The folder of its JavaScript file. */
  directory?: string;
  /** Set while it runs another script, as `$^X`. */
  isOtherScript?: boolean;
  /** The name of the compiled file that stands for the one at a path. */
  nameAt?: (path: string) => string | undefined;
} = {};

/** Makes a module written in TypeScript available. It wins over `@INC`. */
export function registerNative(name: string, install: Installer): void {
  if (name.startsWith("Win32") && !host.isWindows) return;
  // Perl has these functions from the start.
  if (name === "Win32CORE.pm") install(name);
  installers.set(name, install);
  moduleHook.loadNative = loadNative;
}

/** Leaves a name to `@INC` again. */
export function unregisterNative(name: string): void {
  installers.delete(name);
  installed.delete(name);
  mainGlob("INC").hash.delete(name);
}

/** Makes a compiled file available: `registerUnit("A/B.pm", "lib/A/B.pm", () => instantiate(body))`. */
export function registerUnit(
  name: string,
  file: string,
  load: () => SubBody,
  identity?: object,
): void {
  units.set(withSlashes(name), { file, load, identity });
}

export function findUnit(given: string): PrecompiledUnit | undefined {
  const name = withSlashes(given);
  const { directory, nameAt } = programLocation;
  const alias =
    (isAbsolutePath(name) || /^\.\.?\//.test(name)) && !units.has(name)
      ? nameAt?.(name)
      : undefined;
  if (alias !== undefined) return units.get(alias);
  // A file that was named by way of FindBin moves with the script.
  const isBeside = directory !== undefined && name.startsWith(`${directory}/`);
  return (
    units.get(name) ?? (isBeside ? units.get(`$Bin${name.slice(directory.length)}`) : undefined)
  );
}

/** The native modules that can be loaded. */
export function availableNatives(): string[] {
  return [...installers.keys()];
}

/** The native modules that have been loaded, in order. */
export function loadedNatives(): string[] {
  return [...installed];
}

/**
 * Loads a native module unless it is loaded already. False if there is no such module. One native
 * module that needs another passes its `install`, which brings it into a bundle.
 */
export function loadNative(
  name: string,
  install: Installer | undefined = installers.get(name),
): boolean {
  if (install === undefined) return false;
  const loaded = mainGlob("INC").hash;
  // As in perl, a module that has been deleted from %INC is loaded afresh.
  if (loaded.get(name) === undefined) loaded.set(name, `/pl2js/${name}`);
  else if (installed.has(name)) return true;
  installed.add(name);
  if (!IMMORTAL_MODULES.test(name)) state.needsCounts = true;
  try {
    install(name);
  } catch (error) {
    installed.delete(name);
    loaded.delete(name);
    throw error;
  }
  return true;
}
