// The modules that need no installing: Perl's own library, and those that pl2js has natively.
import { portOfModule } from "../../runtime/cpan/registry.ts";
import { CacheDirectory } from "../cache/directory.ts";
import type { Manifest } from "../launcher/loader.ts";
import { fileOfModule } from "./formats/releases.ts";
import { StepFailure, type Workshop } from "./workshop.ts";

const CACHE_ENTRY = "core-modules.json";
const PERL_VERSION = "5.036000";

type Versions = Record<string, string>;

export class BuiltInModules {
  private versions: Versions | undefined;

  constructor(
    private readonly manifest: Manifest,
    private readonly workshop: Workshop,
  ) {}

  /** Such a module wins over `@INC`, as does a core one with a port, so no release could replace it. */
  isNative(module: string): boolean {
    const path = fileOfModule(module).slice(0, -".pm".length);
    if (module === "perl" || portOfModule(module)?.isInCore) return true;
    return this.manifest.nativeModules.includes(path);
  }

  versionOf(module: string): string | undefined {
    if (module === "perl") return PERL_VERSION;
    return Object.hasOwn(this.versions!, module) ? this.versions![module] : undefined;
  }

  async load(): Promise<void> {
    const { buildId, nativeModules } = this.manifest;
    const cache = CacheDirectory.open();
    try {
      this.versions = JSON.parse(cache!.read(CACHE_ENTRY)!.toString())[buildId];
    } catch {
      // They are worked out again.
    }
    if (this.versions !== undefined) return;
    const natives = nativeModules.map((path) => path.replaceAll("/", "::"));
    try {
      this.versions = await this.workshop.helper<Versions>("listing-core-modules.pl", natives);
    } catch (error) {
      if (!(error instanceof StepFailure && error.output.includes("Can't locate"))) throw error;
      throw new Error(`installing needs Perl's own library: "pl2js install --core" fetches it`);
    }
    cache?.write(CACHE_ENTRY, JSON.stringify({ [buildId]: this.versions }));
  }
}
