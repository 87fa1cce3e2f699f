// Lays a program's members out: which are compiled in, and what its read-only tree holds.
import { posix } from "node:path";
import { checkPattern, mainGlob } from "../../runtime/index.ts";
import { fromBytes, toBytes } from "../../runtime/host/node/builtins.ts";
import { isAbsolutePath } from "../../runtime/host/paths.ts";
import { isInside, LIBRARY_FOLDER, TREE_ROOT } from "../../runtime/host/tree/paths.ts";
import { isExplicitPath, readSource } from "../../runtime/program/search.ts";
import { unicodeLibrary } from "../../runtime/unicode/library.ts";
import type { Closure } from "./closure.ts";
import { assetsOf, type DataFile, inSearchPath } from "./data-files.ts";
import {
  type BuildRequest,
  type CarriedTree,
  type Dependency,
  moduleName,
  type Part,
} from "./program.ts";
import { impliedEncodingTables } from "./implied.ts";
import type { Member } from "./members.ts";
import { SCRIPT_FOLDER } from "./scan.ts";
import { filesStartingWith, searchFolders, sizeOfFile } from "./search-path.ts";
import type { ParsedFile, Session } from "./session.ts";

export interface Layout {
  dependencies: Dependency[];
  tree: CarriedTree | undefined;
  parts: Part[];
  /** The absolute paths of the data files. */
  inputs: string[];
  /** Whether any module travels as source. */
  hasSource: boolean;
}

const POD = /^=[a-z][^]*?(?:^=cut.*\n?|$(?![^]))/gm;
const CHARACTER_NAMES = "unicore/Name.pl";

/** What led to a member, from the entry on. */
export function chainOf(member: Member | undefined): string[] {
  if (member === undefined) return [];
  const name = member.parsed?.kind === "main" ? posix.basename(member.name) : member.name;
  const before = member.by === undefined && member.isGuess ? ["--include"] : chainOf(member.by);
  return [...before, fromBytes(moduleName(name))];
}

function readsPod({ name, scan }: ParsedFile): boolean {
  const loads = [...scan.uses, ...scan.loads.map((load) => load.name ?? "")];
  return !name.startsWith("Pod/") && loads.some((each) => each.startsWith("Pod/"));
}

class Packer {
  private readonly files = new Map<string, Uint8Array>();
  private readonly contents = new Map<string, Uint8Array>();
  private readonly compiled = new Map<string, string>();
  private readonly unlisted: string[] = [];
  private readonly folders = new Set<string>();
  private readonly dependencies = new Map<ParsedFile, Dependency>();
  private readonly parts: Part[] = [];
  private readonly members: Member[];
  private readonly parsed: ParsedFile[];
  private readonly riders: ParsedFile[] = [];
  private readonly ownCodeReadsPod: boolean;

  constructor(
    private readonly closure: Closure,
    private readonly session: Session,
    private readonly request: BuildRequest,
  ) {
    this.members = [...closure.members.values()];
    this.parsed = this.members.flatMap(({ parsed }) => parsed ?? []);
    this.ownCodeReadsPod = this.parsed.some(
      (each) => session.isProjectFile(each.file) && readsPod(each),
    );
  }

  /** `loaded` are the files that the entry's own compilation loaded. */
  pack(loaded: ReadonlySet<ParsedFile>): Layout {
    const [entry, ...others] = this.members;
    for (const member of others) this.addCode(member, loaded);
    if (this.request.isPortable) {
      this.addEntry(entry);
      for (const member of this.members) this.addData(member.data, chainOf(member));
      for (const glob of this.request.assets ?? []) this.addAssets(glob);
      this.addUnicodeTables();
    }
    const tree = this.tree();
    return {
      dependencies: [...this.dependencies].map(([{ place, file }, each]) => ({
        ...each,
        entry: tree ? place : file,
      })),
      tree,
      parts: this.parts,
      inputs: [...this.contents.keys()].map(fromBytes),
      hasSource: this.riders.length > 0,
    };
  }

  private tree(): CarriedTree | undefined {
    const looksForModules = this.parsed.some(({ scan }) => scan.globals.has("@main::INC"));
    const isByPath = [...this.compiled.keys()].some((path) => !isInside(TREE_ROOT, path));
    const isNeeded =
      this.files.size > 0 ||
      isByPath ||
      (looksForModules && this.compiled.size > 0) ||
      [...this.compiled.values()].some((name) => isInside(TREE_ROOT, name));
    if (!this.request.isPortable || !isNeeded) return undefined;
    const inOrder = searchFolders().map((folder) => this.session.places.folderInTree(folder));
    const used = [...inOrder.filter((folder) => this.folders.has(folder)), ...this.folders];
    const searchPath = [...new Set(used)].filter((folder) => folder !== LIBRARY_FOLDER);
    const { files, compiled, unlisted } = this;
    return { files, compiled, unlisted, searchPath: [...searchPath, LIBRARY_FOLDER] };
  }

  private addText(names: readonly string[], text: string): number {
    const bytes = Buffer.from(text, "latin1");
    for (const name of names) this.files.set(name, bytes);
    return bytes.length;
  }

  private addData(data: readonly DataFile[], chain: string[]): void {
    const sizes = new Map<string, [bytes: number, count: number, first: string]>();
    for (const { path, names } of data) {
      const isNew = !this.contents.has(path);
      const text = isNew && !this.session.isExcluded(path) ? readSource(path) : undefined;
      if (typeof text === "string") this.contents.set(path, Buffer.from(text, "latin1"));
      const bytes = this.contents.get(path);
      if (bytes === undefined) continue;
      const isListed = names.some((name) => this.files.has(name));
      for (const name of names) this.files.set(name, bytes);
      const folder =
        /^.*\/(?:unicore|auto\/share\/\w+\/[^/]+)(?=\/)/.exec(names[0])?.[0] ??
        posix.dirname(names[0]);
      const [size, count, first] = sizes.get(folder) ?? [0, 0, names[0]];
      if (!isListed) sizes.set(folder, [size + bytes.length, count + 1, first]);
    }
    for (const [folder, [size, count, first]] of sizes) {
      const name = (count === 1 ? first : `${folder}/ (${count} files)`).replace(
        /^\/pl2js\/\w+\/|^\.\//,
        "",
      );
      this.parts.push({ kind: "data", name: fromBytes(name), size, chain });
    }
  }

  private addAssets(glob: string): void {
    const assets = assetsOf(this.session.places, toBytes(glob));
    if (assets.length === 0) throw new Error(`--asset ${glob} matches no file`);
    this.addData(assets, ["--asset"]);
  }

  /** A script carries the text that it reads of itself: all of it, or its POD. */
  private addEntry(entry: Member): void {
    const parsed = entry.parsed!;
    if (parsed.kind !== "main") return this.addCompiled(entry, parsed, [parsed.place]);
    const { places } = this.session;
    const mayShowPod = this.ownCodeReadsPod || this.closure.members.has("Pod/Usage.pm");
    const pod = mayShowPod ? parsed.original.match(POD)?.join("\n") : undefined;
    const text = parsed.scan.readsOwnFile ? parsed.original : pod;
    if (text === undefined) return;
    const names = places.namesFromScript(parsed.path);
    this.unlisted.push(...names);
    const size = this.addText(names, text);
    this.parts.push({ kind: "data", name: `${chainOf(entry)[0]} (its text)`, size, chain: [] });
  }

  /** The paths by which the built program will ask for a member. None if it must not be carried. */
  private pathsOf({ name }: Member, { path, place }: ParsedFile): string[] {
    const { places } = this.session;
    if (name.startsWith(`${SCRIPT_FOLDER}/`)) return places.namesFromScript(path);
    if (!isExplicitPath(name) || isInside(TREE_ROOT, name)) return [place];
    const isWritten = this.parsed.some(({ scan }) => scan.loads.some((load) => load.name === name));
    if (!isAbsolutePath(name) || isWritten) return [name];
    // The path was worked out while building, and will be again when the program runs.
    if (places.isInstalled(path)) return [place];
    return isInside(posix.dirname(places.project), path)
      ? [...places.namesFromScript(path), place]
      : [];
  }

  private addCode(member: Member, loaded: ReadonlySet<ParsedFile>): void {
    const { name, parsed, path } = member;
    if (member.isNative) {
      this.parts.push({
        kind: "built in",
        name: moduleName(name),
        size: 0,
        chain: chainOf(member.by),
        path: name,
      });
    } else if (parsed === undefined) {
      // It may compile once the program runs, and if not, its error is the true one.
      if (
        path !== undefined &&
        this.closure.needsCompiler &&
        !isExplicitPath(name) &&
        name[0] !== "$"
      )
        this.addUncompiled(member, path);
    } else if (parsed !== this.members[0].parsed) {
      this.addParsed(member, parsed, loaded);
    }
  }

  private addUncompiled(member: Member, path: string): void {
    const file = inSearchPath(this.session.places, member.name, path);
    this.folders.add(file.names[0].slice(0, -member.name.length - 1));
    member.data.push(file);
  }

  private addParsed(member: Member, parsed: ParsedFile, loaded: ReadonlySet<ParsedFile>): void {
    const { request, session } = this;
    const paths = request.isPortable ? this.pathsOf(member, parsed) : [member.name];
    if (paths.length === 0) return void (this.closure.needsCompiler = true);
    // One that died while loading is mostly the twin, in C, of another.
    const isLoaded = loaded.has(parsed) && mainGlob("INC").hash.get(parsed.name) !== undefined;
    const isByName = !isExplicitPath(member.name) && member.name[0] !== "$";
    const isCompiled =
      !request.isPortable ||
      request.precompile ||
      !this.closure.needsCompiler ||
      isLoaded ||
      !isByName ||
      session.isProjectFile(parsed.file);
    if (isByName) this.folders.add(parsed.place.slice(0, -member.name.length - 1));
    if (parsed.unit === undefined || !isCompiled) return this.addSource(member, parsed, paths);
    if (!this.dependencies.has(parsed)) {
      const [name, path] = [isByName ? member.name : paths[0], fromBytes(parsed.path)];
      this.dependencies.set(parsed, { name, path, unit: parsed.unit });
      this.parts.push({
        kind: "compiled",
        name: fromBytes(moduleName(name)),
        size: 0,
        chain: chainOf(member.by),
        path,
      });
    }
    if (request.isPortable) this.addCompiled(member, parsed, paths);
  }

  private addCompiled(member: Member, parsed: ParsedFile, paths: readonly string[]): void {
    const name = this.dependencies.get(parsed)?.name ?? member.name;
    // A path that is written in the program is found by that very name.
    for (const path of paths)
      if (path !== name || !isExplicitPath(name) || isInside(TREE_ROOT, name))
        this.compiled.set(path, name);
    if (this.keepsText(parsed)) this.addDocumented(member, parsed);
  }

  private addSource(member: Member, parsed: ParsedFile, paths: readonly string[]): void {
    this.riders.push(parsed);
    if (this.keepsText(parsed)) this.addDocumented(member, parsed);
    const size = this.addText(paths, this.keepsText(parsed) ? parsed.original : parsed.stripped);
    this.parts.push({
      kind: "source",
      name: fromBytes(moduleName(member.name)),
      size,
      chain: chainOf(member.by),
    });
  }

  private keepsText(parsed: ParsedFile): boolean {
    const isOwn = this.session.isProjectFile(parsed.file);
    return parsed.scan.readsOwnFile || readsPod(parsed) || (isOwn && this.ownCodeReadsPod);
  }

  /** A module's whole text, and the .pod file beside it. */
  private addDocumented(member: Member, { path, place, file }: ParsedFile): void {
    const names = file[0] === "/" ? [place] : [place, `./${posix.normalize(file)}`];
    const asPod = (each: string): string => each.replace(/\.pm$/, ".pod");
    if (!this.riders.includes(member.parsed!)) member.data.push({ path, names });
    if (path.endsWith(".pm") && sizeOfFile(asPod(path)) !== undefined)
      member.data.push({ path: asPod(path), names: names.map(asPod) });
  }

  /** The tables that compiling has read, and those that a pattern or a name will need later. */
  private addUnicodeTables(): void {
    const { session } = this;
    const strings = this.parsed.flatMap(({ scan }) =>
      [...scan.strings].filter((text) => /\\[pP]\{/.test(text)),
    );
    for (const property of new Set(
      strings.flatMap((text) => text.match(/\\[pP]\{[\w =:./-]+\}/g) ?? []),
    ))
      session.attempt("-", () => void checkPattern(property, ""));
    for (const table of this.parsed.flatMap(({ scan }) => impliedEncodingTables(scan)))
      unicodeLibrary.read(table);
    // Names in compiled code have been looked up already.
    const needsNames =
      this.parsed.some(({ scan }) =>
        [...scan.globals].some((name) => name.startsWith("&charnames::")),
      ) || this.riders.some(({ stripped }) => /\\N\{(?!U\+)[A-Za-z]/.test(stripped));
    if (needsNames) unicodeLibrary.read(CHARACTER_NAMES);
    else delete session.unicodeFiles[CHARACTER_NAMES];
    const isComputed = strings.some((text) => /\\[pP]\{[\w =:^]*(?:$|%s)/.test(text));
    const all = isComputed ? ["unicore/UCD.pl", ...filesStartingWith("unicore/lib/").keys()] : [];
    for (const name of all) unicodeLibrary.read(name);
    const size = Object.entries(session.unicodeFiles).reduce(
      (sum, [name, text]) =>
        sum +
        (this.files.has(`${LIBRARY_FOLDER}/${name}`)
          ? 0
          : this.addText([`${LIBRARY_FOLDER}/${name}`], text)),
      0,
    );
    if (size > 0)
      this.parts.push({ kind: "data", name: "tables of Unicode and encodings", size, chain: [] });
  }
}

export function layOut(
  closure: Closure,
  session: Session,
  request: BuildRequest,
  loaded: ReadonlySet<ParsedFile>,
): Layout {
  return new Packer(closure, session, request).pack(loaded);
}
