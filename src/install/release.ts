// Takes one release from the mirror into local/: fetch, configure, build, and try out.
import { join } from "node:path";
import { describeVersions, fitsVersion, portOfDistribution } from "../../runtime/cpan/registry.ts";
import { LOCAL_LIBRARY } from "../launcher/project.ts";
import { readArchive } from "./archive.ts";
import { Source } from "./build/configure.ts";
import type { Cpan } from "./cpan.ts";
import { mergeRequirements, type Requirements } from "./formats/meta.ts";
import { fileOfModule, isModuleName, nameOfRelease } from "./formats/releases.ts";
import { NO_VERSION } from "./formats/versions.ts";
import type { InstalledRelease, LocalFolder } from "./local.ts";
import type { Reporter } from "./reporter.ts";
import { StepFailure, type Workshop } from "./workshop.ts";

export interface Tools {
  cpan: Cpan;
  local: LocalFolder;
  workshop: Workshop;
  reporter: Reporter;
}

/** Thrown for a release that is held up by another, whose own failure has been noted. */
export class MissingPrerequisite extends Error {}

/** Whether pl2js has the C part of this very release. */
export function isPorted(path: string): boolean {
  const { distribution, version } = nameOfRelease(path);
  const port = portOfDistribution(distribution);
  return port !== undefined && fitsVersion(port, version);
}

function cPartFailure(path: string, evidence: StepFailure): Error {
  const port = portOfDistribution(nameOfRelease(path).distribution);
  const had = port
    ? `which pl2js has only for ${describeVersions(port)}`
    : "which pl2js does not have";
  const reason = `it has a part in C, ${had}, and does not work without it`;
  // The runtime's refusal to load C would only say the same again.
  if (evidence.output.includes("written in C")) return new Error(reason);
  return new Error(`${reason}. ${evidence.message}`);
}

/** The files that `require` can load, by their paths within the library. */
function moduleFiles(files: readonly string[]): string[] {
  return files
    .filter((file) => file.startsWith(`${LOCAL_LIBRARY}/`) && file.endsWith(".pm"))
    .map((file) => file.slice(`${LOCAL_LIBRARY}/`.length))
    .filter(
      (file) => !file.startsWith("auto/") && isModuleName(file.slice(0, -3).replaceAll("/", "::")),
    );
}

async function listPackages(
  { workshop, local }: Tools,
  declared: Record<string, string>,
  files: readonly string[],
): Promise<Record<string, string>> {
  const modules = moduleFiles(files);
  if (Object.keys(declared).length > 0 || modules.length === 0) return declared;
  return workshop.helper("listing-packages.pl", modules, local.library);
}

/** Only the runtime can say whether a module does without its C, or finds a port of it. */
export async function checkLoads(
  { workshop, local }: Tools,
  { path, files }: InstalledRelease,
  module: string,
): Promise<void> {
  const file = fileOfModule(module);
  if (!moduleFiles(files).includes(file)) return;
  local.prepare();
  try {
    await workshop.perl(`Loading ${module}`, workshop.scratch, ["-e", "require $ARGV[0]", file]);
  } catch (error) {
    throw error instanceof StepFailure ? cPartFailure(path, error) : error;
  }
}

/** `module` is the one that it is wanted for, and `provide` installs its prerequisites. */
export async function installRelease(
  tools: Tools,
  path: string,
  module: string,
  provide: (requirements: Requirements) => Promise<void>,
): Promise<InstalledRelease> {
  const { cpan, local, workshop, reporter } = tools;
  const { name, distribution } = nameOfRelease(path);
  const archive = await readArchive(await cpan.release(path));
  local.prepare();
  const source = new Source(workshop, join(workshop.scratch, "build", name), distribution, archive);
  const { hasCPart } = source;
  try {
    reporter.status(`Configuring ${name}`);
    const configured = isPorted(path) ? source.asPorted() : await source.configure(provide);
    const { configure, build, runtime, test } = configured.prerequisites;
    await provide(mergeRequirements(build, runtime));
    reporter.status(`Building ${name}`);
    const product = await configured.build();
    const requirements = mergeRequirements(configure, build, runtime);
    const files = [...product.keys()];
    const release = { path, provides: {}, requirements, runtime, test, hasCPart, files };
    local.add(release, product);
    const found = await listPackages(tools, source.meta.provides, files);
    const isUnlisted = !(module in found) && moduleFiles(files).includes(fileOfModule(module));
    release.provides = isUnlisted ? { ...found, [module]: NO_VERSION } : found;
    return release;
  } catch (error) {
    throw hasCPart && error instanceof StepFailure ? cPartFailure(path, error) : error;
  } finally {
    source.discard();
  }
}
