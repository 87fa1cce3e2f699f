// The runtime for Vite's server code once Perl has been edited. Node evaluates an ES module only once,
// and Perl cannot unload one, so each edit gets a new interpreter from the Loader.
import { PORTS } from "../../runtime/cpan/registry.ts";
import { ownLoader } from "../bundle/installation.ts";
import type { Loader } from "../launcher/loader.ts";

type Program = typeof import("../../runtime/program/standalone.ts");

let current: { edition: number; loader: Loader } | undefined;

/** What `pl2js/runtime/all-modules` is, which has no script of its own. */
function nativeTable(loader: Loader): object {
  const { registerPort } = loader.load<Program>("runtime/program/standalone");
  for (const port of PORTS)
    registerPort(port, () =>
      loader.load<{ boot(): void }>(`runtime/cpan/${port.distribution}/index`).boot(),
    );
  const installers = loader.manifest.nativeModules.map((path) => [
    `${path}.pm`,
    () => loader.load<{ install(): void }>(`runtime/modules/${path}`).install(),
  ]);
  return { natives: Object.fromEntries(installers) };
}

/** The exports of an entry, such as `runtime/v2`, in the interpreter of one edition of the Perl. */
export function runtimeEntry(edition: number, name: string): object {
  if (current?.edition !== edition) {
    current = { edition, loader: ownLoader().fresh() };
    // Each interpreter runs its END blocks when the process exits.
    process.setMaxListeners(process.getMaxListeners() + 1);
  }
  const { loader } = current;
  return /^runtime\/(?:pragmas|all-modules)$/.test(name) ? nativeTable(loader) : loader.load(name);
}
