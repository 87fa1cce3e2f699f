// cpanfile.snapshot, the lock, in version 1.0 of Carton's format.
import { isReleasePath, nameOfRelease } from "./releases.ts";

export interface LockedRelease {
  /** Below a mirror's authors/id. */
  path: string;
  /** The version of each package in it. */
  provides: Record<string, string>;
  /** The range of each module that it needs to configure, build and run. */
  requirements: Record<string, string>;
}

const HEADER = "# carton snapshot format: version 1.0";

export function parseSnapshot(text: string): LockedRelease[] {
  const releases: LockedRelease[] = [];
  let section: Record<string, string> | undefined;
  const lines = text.replace(/^\uFEFF/, "").split("\n");
  for (const [index, line] of lines.map((line) => line.trimEnd()).entries()) {
    const refusal = (reason: string): Error =>
      new Error(`cpanfile.snapshot:${index + 1}: ${reason}. Mend the file, or delete it`);
    const release = releases.at(-1);
    const path = /^ {4}pathname: (.*)/.exec(line)?.[1];
    const property = /^ {6}(\S+) (.+)/.exec(line);
    if (index === 0) {
      if (line !== HEADER) throw refusal("this is not version 1.0 of Carton's format");
    } else if (/^ {2}\S+$/.test(line)) {
      releases.push({ path: "", provides: {}, requirements: {} });
      section = undefined;
      if (!lines[index + 1]?.startsWith("    pathname: ")) throw refusal("it has no pathname");
    } else if (release && path !== undefined) {
      if (!isReleasePath(path)) throw refusal(`"${path}" is not the path of a release`);
      release.path = path;
    } else if (release && line === "    provides:") section = release.provides;
    else if (release && line === "    requirements:") section = release.requirements;
    else if (section && property) section[property[1]] = property[2];
    else if (line !== "" && line !== "DISTRIBUTIONS") throw refusal(`cannot read "${line}"`);
  }
  return releases;
}

function listing(versions: Record<string, string>): string[] {
  return Object.keys(versions)
    .sort()
    .map((module) => `      ${module} ${versions[module]}`);
}

export function formatSnapshot(releases: Iterable<LockedRelease>): string {
  const byName = new Map(Array.from(releases, (each) => [nameOfRelease(each.path).name, each]));
  const entries = [...byName.keys()].sort().flatMap((name) => {
    const { path, provides, requirements } = byName.get(name)!;
    return [
      `  ${name}`,
      `    pathname: ${path}`,
      "    provides:",
      ...listing(provides),
      "    requirements:",
      ...listing(requirements),
    ];
  });
  return `${[HEADER, "DISTRIBUTIONS", ...entries].join("\n")}\n`;
}
