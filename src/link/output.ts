// Writing a build's files: all or none, and never over an input.
import {
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { Emitted } from "../emit/index.ts";

export interface OutputFile {
  path: string;
  contents: string | Uint8Array;
}

/** The same for every name of a file, links included. */
function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

function checkTargets(files: readonly OutputFile[], inputs: Iterable<string>): void {
  const read = new Set(Array.from(inputs, identityOf));
  const written = new Set<string>();
  for (const { path } of files) {
    const identity = identityOf(path);
    if (identity !== undefined && read.has(identity))
      throw new Error(`${shortPath(path)} is an input of the build, and will not be overwritten`);
    if (/\.p[lm]$/.test(path))
      throw new Error(`${shortPath(path)} is a name for Perl source, not for output`);
    if (identity !== undefined && statSync(path).isDirectory())
      throw new Error(`${shortPath(path)} is a directory`);
    if (written.has(resolve(path)))
      throw new Error(`two inputs would both be written to ${shortPath(path)}`);
    written.add(resolve(path));
  }
}

/** Node's recursive mkdir never returns where the system refuses with ENOENT, as /proc does. */
function makeDirectory(path: string): void {
  if (existsSync(path)) return;
  makeDirectory(dirname(path));
  try {
    mkdirSync(path);
  } catch (error) {
    // Another build may have made it meanwhile.
    if (!existsSync(path)) throw error;
  }
}

/** A system error in words that name what was being written, which Node's do not. */
export function describeFailure(target: string, error: unknown): Error {
  const reason = (error as Error).message.replace(/^[A-Z]+: |, \w+(?: '.*)?$/gs, "");
  return new Error(`cannot write ${target}: ${reason}`, { cause: error });
}

function writing(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw describeFailure(shortPath(path), error);
  }
}

/** Each file is written beside its place, and moved there once all have been written. */
export function writeOutputs(files: readonly OutputFile[], inputs: Iterable<string>): void {
  checkTargets(files, inputs);
  const drafts: [draft: string, path: string][] = [];
  const writeDraft = ({ path, contents }: OutputFile): void => {
    // A device, such as /dev/stdout, must not be replaced.
    if (identityOf(path) !== undefined && !statSync(path).isFile())
      return writeFileSync(path, contents);
    makeDirectory(dirname(resolve(path)));
    const draft = join(dirname(path), `.${basename(path)}.${process.pid}.tmp`);
    drafts.push([draft, path]);
    writeFileSync(draft, contents);
  };
  try {
    for (const file of files) writing(file.path, () => writeDraft(file));
    for (const [draft, path] of drafts) writing(path, () => renameSync(draft, path));
  } finally {
    for (const [draft] of drafts) if (existsSync(draft)) rmSync(draft);
  }
}

/** The `type` of the package that a file is in. */
export function packageType(path: string): string | undefined {
  const directory = dirname(resolve(path));
  if (directory === resolve(path)) return undefined;
  const manifest = join(directory, "package.json");
  if (!existsSync(manifest)) return packageType(directory);
  try {
    return JSON.parse(readFileSync(manifest, "utf8").replace(/^\ufeff/, "")).type;
  } catch {
    return undefined;
  }
}

/** A path from a directory, with the slashes of a URL. */
export function pathFrom(directory: string, path: string): string {
  return relative(directory, path).replaceAll(sep, "/");
}

/** A path from the working directory, if it lies below that. */
export function shortPath(path: string): string {
  const short = pathFrom(".", path);
  return short.startsWith("../") ? resolve(path) : short || ".";
}

/** The characters that would end or mislead a URL, escaped. */
export function asUrlPath(path: string): string {
  return path.replace(/[%#?\s]/g, encodeURIComponent);
}

/** A module and its map. */
export function moduleFiles(path: string, { code, map }: Emitted): OutputFile[] {
  return [
    { path, contents: `${code}//# sourceMappingURL=${asUrlPath(basename(path))}.map\n` },
    { path: `${path}.map`, contents: JSON.stringify({ ...map, file: basename(path) }) },
  ];
}

export function withInlineMap({ code, map }: Emitted): string {
  const data = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${code}//# sourceMappingURL=data:application/json;base64,${data}\n`;
}
