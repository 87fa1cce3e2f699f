// Decides which release is to give each module, and has it installed after its own prerequisites.
import { portOfDistribution } from "../../runtime/cpan/registry.ts";
import type { BuiltInModules } from "./built-in.ts";
import type { Requirements } from "./formats/meta.ts";
import { nameOfRelease } from "./formats/releases.ts";
import type { LockedRelease } from "./formats/snapshot.ts";
import { accepts, joinRanges } from "./formats/versions.ts";
import type { InstalledRelease } from "./local.ts";
import {
  checkLoads,
  installRelease,
  isPorted,
  MissingPrerequisite,
  type Tools,
} from "./release.ts";

export interface Need {
  module: string;
  range: string;
  /** Who needs it, who needs them, and so on up to the cpanfile or the command line. */
  chain: readonly string[];
  /** The very release to take it from. */
  path?: string;
  /** Whether to look past the snapshot and local/ for a later release. */
  wantsLatest?: boolean;
  wantsTests?: boolean;
}

interface Failure {
  /** The releases or modules that it stops. A mirror that is down stops many. */
  names: string[];
  cause: Error;
  needs: Need[];
}

function describeNeed({ module, range, chain }: Need): string {
  const wanted = range === "0" ? module : `${module} ${range}`;
  return `  ${wanted} is needed by ${chain.join(", for ")}`;
}

function describeFailure({ names, cause, needs }: Failure): string {
  const summary = `cannot install ${names.join(", ")}: ${cause.message}`;
  return [summary, ...new Set(needs.map(describeNeed))].join("\n");
}

export class Resolver {
  /** The names of the releases that this run has installed. */
  readonly added: string[] = [];
  /** All that has been asked of each module. */
  private readonly needs = new Map<string, Need[]>();
  /** Every release that this run has begun on, or has found installed. */
  private readonly visited = new Set<string>();
  private readonly underway = new Set<string>();
  private readonly heldUp = new Set<string>();
  /** By the name of the release, or of the module if no release was found. */
  private readonly failures = new Map<string, Failure>();
  private readonly met = new Set<string>();

  /** `lock` holds the snapshot's releases by distribution, and is kept up to date. */
  constructor(
    private readonly tools: Tools,
    private readonly builtIn: BuiltInModules,
    private readonly lock: Map<string, LockedRelease>,
    private readonly updatesAll: boolean,
  ) {}

  /** Holds a module to a range, should anything need it. */
  constrain(need: Need): void {
    const known = this.needs.get(need.module) ?? [];
    if (!known.includes(need)) this.needs.set(need.module, [...known, need]);
  }

  /** Goes on after a failure, so that one run names all that stands in the way. */
  async meetAll(needs: readonly Need[]): Promise<boolean> {
    for (const need of needs) this.constrain(need);
    const outcomes: boolean[] = [];
    for (const need of needs) outcomes.push(await this.meet(need));
    return !outcomes.includes(false);
  }

  /** The version that a program would load now. */
  versionOf(module: string): string | undefined {
    const provider = this.builtIn.isNative(module)
      ? undefined
      : this.tools.local.providerOf(module);
    return provider?.provides[module] ?? this.builtIn.versionOf(module);
  }

  /** What went wrong, once all needs have been met or have failed. Empty if nothing did. */
  problems(): string[] {
    // A release that was installed for one module may have changed or taken away another.
    for (const module of this.failures.size === 0 ? this.met : []) {
      const version = this.versionOf(module);
      if (version !== undefined && this.fits(module, version)) continue;
      const fault = version === undefined ? "does not have it" : `has version ${version}`;
      this.fail(module, module, new Error(`the release chosen ${fault}`));
    }
    return Array.from(new Set(this.failures.values()), describeFailure);
  }

  /** A warning only, since libraries often list such a module for a feature that few use. */
  async warnOfCoreInC(): Promise<void> {
    const { local, workshop, reporter } = this.tools;
    const core = [...this.met].filter(
      (module) => !this.builtIn.isNative(module) && local.providerOf(module) === undefined,
    );
    if (core.length === 0) return;
    for (const module of await workshop.helper<string[]>("trying-core-modules.pl", core)) {
      const text = `${module} comes with Perl, but has a part in C, which pl2js does not have`;
      reporter.warn([text, ...new Set(this.needs.get(module)!.map(describeNeed))].join("\n"));
    }
  }

  private fits(module: string, version: string): boolean {
    return this.needs.get(module)!.every(({ range }) => accepts(range, version));
  }

  private fail(name: string, module: string, cause: Error): false {
    if (!this.failures.has(name)) {
      const shared = [...this.failures.values()].find((failure) => failure.cause === cause);
      const failure = shared ?? { names: [], cause, needs: [] };
      failure.names.push(name);
      this.failures.set(name, failure);
    }
    this.failures.get(name)!.needs.push(...this.needs.get(module)!);
    return false;
  }

  private async meet(need: Need): Promise<boolean> {
    const { module } = need;
    let name = module;
    try {
      const path = await this.choose(need);
      if (path !== undefined) {
        name = nameOfRelease(path).name;
        if (this.failures.has(name)) throw this.failures.get(name)!.cause;
        await this.obtain(path, need);
      }
      this.met.add(module);
      return true;
    } catch (error) {
      if (!(error instanceof MissingPrerequisite)) return this.fail(name, module, error as Error);
      this.heldUp.add(name);
      return false;
    }
  }

  /** The path of the release to use. Undefined if the module comes with pl2js. */
  private async choose({ module, path, chain, wantsLatest }: Need): Promise<string | undefined> {
    const own = this.builtIn.versionOf(module);
    if (this.builtIn.isNative(module)) {
      if (this.fits(module, own!)) return undefined;
      throw new Error(`pl2js has version ${own} built in, and no other can take its place`);
    }
    const named = path ?? this.needs.get(module)!.find((need) => need.path)?.path;
    if (named !== undefined) return named;
    const installed = this.tools.local.providerOf(module);
    const ownFits = own !== undefined && installed === undefined && this.fits(module, own);
    // A snapshot made on an older perl lists releases that this one's library makes needless.
    if (ownFits && chain.length > 1) return undefined;
    const locked = [...this.lock.values()].find(({ provides }) => Object.hasOwn(provides, module));
    const isSettled = installed !== undefined && this.visited.has(installed.path);
    const candidates = wantsLatest || this.updatesAll ? [] : [locked, installed];
    const known = (isSettled && !wantsLatest ? [installed] : candidates).find(
      (release) => release !== undefined && this.fits(module, release.provides[module]),
    );
    if (known !== undefined) return known.path;
    return ownFits && !wantsLatest ? undefined : this.search(module, ownFits);
  }

  /** An index lists only the latest release. Older ones are found in their author's folder. */
  private async search(module: string, ownFits: boolean): Promise<string | undefined> {
    const { cpan } = this.tools;
    const latest = await cpan.latest(module);
    const { distribution } = nameOfRelease(latest.path);
    if (distribution === "perl") {
      if (ownFits) return undefined;
      throw new Error(`the version asked for comes only with ${nameOfRelease(latest.path).name}`);
    }
    const latestFits = this.fits(module, latest.version);
    if (latestFits && (!portOfDistribution(distribution) || isPorted(latest.path)))
      return latest.path;
    const others = (await cpan.siblings(latest.path)).filter((path) => {
      const { version } = nameOfRelease(path);
      const isAskedFor = this.needs.get(module)!.some(({ range }) => range === `== ${version}`);
      const isTrial = /_|TRIAL/.test(version);
      return path !== latest.path && this.fits(module, version) && (isAskedFor || !isTrial);
    });
    const chosen = others.find(isPorted) ?? (latestFits ? latest.path : others[0]);
    if (chosen !== undefined) return chosen;
    const range = joinRanges(this.needs.get(module)!.map((need) => need.range));
    throw new Error(`the latest version is ${latest.version}, and none was found that is ${range}`);
  }

  private async obtain(path: string, need: Need): Promise<void> {
    const { name, distribution } = nameOfRelease(path);
    // Distributions may need one another.
    if (this.underway.has(path)) return;
    if (this.heldUp.has(name)) throw new MissingPrerequisite();
    const provide = async (requirements: Requirements): Promise<void> => {
      const chain = [name, ...need.chain];
      const needs = Object.entries(requirements).map(([module, range]) => ({
        module,
        range,
        chain,
      }));
      if (!(await this.meetAll(needs))) throw new MissingPrerequisite();
    };
    const present = this.tools.local.releaseAt(path);
    const isFirstVisit = !this.visited.has(path);
    if (present === undefined && !isFirstVisit)
      throw new Error("it had to make way for another release of the same distribution");
    this.visited.add(path);
    this.underway.add(path);
    try {
      if (present !== undefined && isFirstVisit) await provide(present.runtime);
      const release = present ?? (await installRelease(this.tools, path, need.module, provide));
      if (release.hasCPart && !this.met.has(need.module))
        await checkLoads(this.tools, release, need.module);
      if (present === undefined) this.announce(release);
      // What Carton wrote about a release stays as it is.
      if (this.lock.get(distribution)?.path !== path) this.lock.set(distribution, release);
      if (need.wantsTests) await provide(release.test);
    } finally {
      this.underway.delete(path);
    }
  }

  private announce({ path, hasCPart }: InstalledRelease): void {
    const { name } = nameOfRelease(path);
    const manner = isPorted(path)
      ? " (with pl2js's version of its C part)"
      : " (without its C part)";
    this.added.push(name);
    this.tools.reporter.say(`Built ${name}${hasCPart ? manner : ""}`);
  }
}
