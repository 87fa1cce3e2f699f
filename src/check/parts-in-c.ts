import { findStash } from "../../runtime/index.ts";
import { portOfModule } from "../../runtime/cpan/registry.ts";
import { type Cause, moduleInC } from "./causes.ts";

/** What comes of `XSLoader::load`: nothing, if pl2js has a port or the module has loaded its `::PP` twin. */
export function causeOfLoadingC(module: string): Cause | undefined {
  const hasStandIn = portOfModule(module) !== undefined || findStash(`${module}::PP`) !== undefined;
  return hasStandIn ? undefined : moduleInC(module);
}
