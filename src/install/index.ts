// `pl2js install`: from a cpanfile or a list of names to local/ and cpanfile.snapshot.
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Loader } from "../launcher/loader.ts";
import { findProject } from "../launcher/project.ts";
import { type OutputFile, shortPath } from "../link/output.ts";
import { BuiltInModules } from "./built-in.ts";
import { Cpan } from "./cpan.ts";
import {
  type Cpanfile,
  type CpanfileEntry,
  NO_CPANFILE,
  readCpanfile,
  withRequirements,
} from "./cpanfile.ts";
import { fullReleasePath, isReleasePath, nameOfRelease } from "./formats/releases.ts";
import { formatSnapshot, type LockedRelease, parseSnapshot } from "./formats/snapshot.ts";
import { accepts } from "./formats/versions.ts";
import { LocalFolder } from "./local.ts";
import { openMirrors } from "./mirror.ts";
import type { Reporter } from "./reporter.ts";
import { type Need, Resolver } from "./resolver.ts";
import { Workshop } from "./workshop.ts";

export interface InstallRequest {
  /** With none, what the cpanfile asks for. */
  modules: readonly { module: string; range: string }[];
  mirrors: readonly string[];
  features: readonly string[];
  withTest: boolean;
  withDevelop: boolean;
  withRecommends: boolean;
  isOffline: boolean;
  /** Take the latest releases, whatever the snapshot says. */
  updates: boolean;
}

function readIfThere(path: string): string {
  return existsSync(path) ? readFileSync(path, "latin1") : "";
}

function readLock(path: string): Map<string, LockedRelease> {
  const releases = existsSync(path) ? parseSnapshot(readFileSync(path, "utf8")) : [];
  return new Map(releases.map((release) => [nameOfRelease(release.path).distribution, release]));
}

function isSelected({ relation, phase, feature }: CpanfileEntry, request: InstallRequest): boolean {
  if (feature !== undefined && !request.features.includes(feature)) return false;
  if (phase === "test" && !request.withTest) return false;
  if (phase === "develop" && !request.withDevelop) return false;
  return relation === "requires" || (relation === "recommends" && request.withRecommends);
}

function needOf({ module, range, options, line }: CpanfileEntry): Need {
  const other = ["url", "git", "mirror"].find((name) => name in options);
  if (other !== undefined)
    throw new Error(`cpanfile:${line}: "${other}" is not supported; put ${module} on a mirror`);
  const path = options.dist && fullReleasePath(options.dist);
  if (path !== undefined && !isReleasePath(path))
    throw new Error(`cpanfile:${line}: "${options.dist}" is not like AUTHOR/Name-1.0.tar.gz`);
  return { module, range, path, chain: ["cpanfile"] };
}

/** Installs all that is asked for into the copy of local/, and throws if anything stands in the way. */
async function resolveAll(
  resolver: Resolver,
  { entries, features }: Cpanfile,
  request: InstallRequest,
): Promise<void> {
  const unknown = request.features.find((feature) => !features.includes(feature));
  if (unknown !== undefined) throw new Error(`cpanfile has no feature "${unknown}"`);
  const listed = entries.filter((entry) => isSelected(entry, request)).map(needOf);
  const named = request.modules.map((each): Need => {
    const { updates: wantsLatest, withTest: wantsTests } = request;
    return { ...each, wantsLatest, wantsTests, chain: ["the command line"] };
  });
  for (const need of listed) resolver.constrain(need);
  await resolver.meetAll(named.length > 0 ? named : listed);
  const problems = resolver.problems();
  for (const { relation, module, range, line } of entries) {
    const version = relation === "conflicts" ? resolver.versionOf(module) : undefined;
    if (version !== undefined && accepts(range, version))
      problems.push(`cpanfile:${line} conflicts with ${module} ${version}`);
  }
  if (problems.length > 0) throw new Error(`${problems.join("\npl2js: ")}\nNothing was changed.`);
  await resolver.warnOfCoreInC();
}

/** Nothing, if the file says that already. A link to it stays a link. */
function rewritten(path: string, text: string): OutputFile[] {
  if (readIfThere(path) === text) return [];
  const contents = Buffer.from(text, "latin1");
  return [{ path: existsSync(path) ? realpathSync(path) : path, contents }];
}

function conclusion(count: number, project: string): string {
  if (count === 0) return "Nothing to install.";
  const what = count === 1 ? "1 distribution" : `${count} distributions`;
  return `Installed ${what} into ${shortPath(join(project, "local"))}/`;
}

export async function install(
  loader: Loader,
  request: InstallRequest,
  reporter: Reporter,
): Promise<void> {
  const found = findProject(".");
  if (found === undefined && request.modules.length === 0)
    throw new Error(
      "there is no cpanfile here or above: write one, or name the modules to install",
    );
  const project = found ?? resolve(".");
  const [cpanfilePath, snapshotPath] = [
    join(project, "cpanfile"),
    join(project, "cpanfile.snapshot"),
  ];
  const local = new LocalFolder(project);
  try {
    const lock = readLock(snapshotPath);
    const workshop = new Workshop(loader.root, local.work, local.library, reporter);
    const cpanfile = found === undefined ? NO_CPANFILE : await readCpanfile(workshop, project);
    const inProject = (mirror: string): string =>
      /^\w\w+:/.test(mirror) ? mirror : resolve(project, mirror);
    const mirrors = request.mirrors.length > 0 ? request.mirrors : cpanfile.mirrors.map(inProject);
    const cpan = new Cpan(openMirrors(mirrors, request.isOffline, reporter), reporter);
    const builtIn = new BuiltInModules(loader.manifest, workshop);
    await builtIn.load();
    const updatesAll = request.updates && request.modules.length === 0;
    const resolver = new Resolver({ cpan, local, workshop, reporter }, builtIn, lock, updatesAll);
    await resolveAll(resolver, cpanfile, request);

    // The cpanfile is what makes a folder a project, and what the next checkout installs from.
    const unlisted = request.modules.filter(({ module }) =>
      cpanfile.entries.every((entry) => entry.module !== module || entry.relation !== "requires"),
    );
    const text = readIfThere(cpanfilePath);
    local.commit([
      ...rewritten(snapshotPath, formatSnapshot(lock.values())),
      ...rewritten(cpanfilePath, unlisted.length > 0 ? withRequirements(text, unlisted) : text),
    ]);
    for (const { module } of unlisted)
      reporter.say(`Added ${module} to ${shortPath(cpanfilePath)}`);
    reporter.say(conclusion(resolver.added.length, project));
  } finally {
    local.close();
  }
}
