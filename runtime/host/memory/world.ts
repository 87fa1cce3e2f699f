// What a program on the in-memory host starts with, and what it leaves behind.
import {
  O_APPEND,
  O_RDONLY,
  O_WRONLY,
  S_IFCHR,
  S_IFDIR,
  S_IFIFO,
  S_IFREG,
  type Status,
} from "../types.ts";
import { bytesToString, Inode, locate, type Location, MemoryFile } from "./file-system.ts";

export interface MemorySettings {
  args?: readonly string[];
  env?: Readonly<Record<string, string>>;
  /** Contents by path. A relative path starts at the working directory. */
  files?: Readonly<Record<string, Uint8Array | string>>;
  stdin?: Uint8Array | string;
}

export interface MemoryResult {
  stdout: Uint8Array;
  stderr: Uint8Array;
  /** Every file, by its path from the working directory if it lies below that. */
  files: Record<string, Uint8Array>;
}

const HOME = "/work";

function encode(contents: Uint8Array | string): Uint8Array {
  return typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
}

/** Output that nobody collects goes to the console, a line at a time. */
class ConsoleFile extends MemoryFile {
  private readonly log: (line: string) => void;

  constructor(log: (line: string) => void) {
    super(new Inode(S_IFIFO | 0o600), O_WRONLY | O_APPEND);
    this.log = log;
  }

  override write(bytes: string): Status {
    const end = bytes.lastIndexOf("\n");
    if (end >= 0) {
      super.write(bytes.slice(0, end));
      this.emit();
    }
    super.write(bytes.slice(end + 1));
    return bytes.length;
  }

  emit(): void {
    this.log(new TextDecoder().decode(this.inode.contents));
    this.inode.resize(0);
  }
}

export class World {
  readonly root = new Inode(S_IFDIR | 0o755);
  readonly standardFiles: MemoryFile[];
  readonly args: string[];
  readonly environment: Map<string, string>;
  directory = HOME;
  umask = 0o022;

  /** Without settings, output goes to the console. */
  constructor(settings?: MemorySettings) {
    const { args = [], env = {}, files = {}, stdin = "" } = settings ?? {};
    const asBytes = (text: string): string => bytesToString(encode(text));
    this.args = args.map(asBytes);
    this.environment = new Map(
      Object.entries(env).map(([name, value]) => [asBytes(name), asBytes(value)]),
    );
    const output = (log: (line: string) => void): MemoryFile =>
      settings
        ? new MemoryFile(new Inode(S_IFIFO | 0o600), O_WRONLY | O_APPEND)
        : new ConsoleFile(log);
    const input = new MemoryFile(new Inode(S_IFIFO | 0o600, encode(stdin)), O_RDONLY);
    this.standardFiles = [
      input,
      output((line) => console.log(line)),
      output((line) => console.error(line)),
    ];
    for (const path of [HOME, "/tmp"]) this.add(path, new Inode(S_IFDIR | 0o777));
    this.add("/dev/null", new Inode(S_IFCHR | 0o666));
    for (const [path, contents] of Object.entries(files))
      this.add(asBytes(path), new Inode(S_IFREG | 0o644, encode(contents)));
  }

  locate(path: string, followsLast: boolean): Location | Status {
    return locate(this.root, this.directory, path, followsLast);
  }

  private add(path: string, inode: Inode): void {
    const parent = path.slice(0, Math.max(path.lastIndexOf("/"), 0));
    const above = parent === "" ? undefined : this.locate(parent, true);
    if (typeof above === "number" || (above && !above.inode))
      this.add(parent, new Inode(S_IFDIR | 0o755));
    const location = this.locate(path, true);
    if (typeof location === "number" || location.inode !== undefined)
      throw new Error(`The file "${path}" clashes with another`);
    location.parent.entries.set(location.name, inode);
  }
}

let current: World | undefined;

export function world(): World {
  return (current ??= new World());
}

/** Call before the program starts. Its output is then collected for `memoryHostResult`. */
export function configureMemoryHost(settings: MemorySettings): void {
  current = new World(settings);
}

/** Call when the program has ended. Shows any last, unfinished line on the console. */
export function memoryHostResult(): MemoryResult {
  const { root, standardFiles } = world();
  const files: [string, Uint8Array][] = [];
  const collect = (inode: Inode, path: string): void => {
    for (const [name, entry] of inode.entries) collect(entry, `${path}/${name}`);
    if (inode.type !== S_IFREG) return;
    const bytes = path.startsWith(`${HOME}/`) ? path.slice(HOME.length + 1) : path;
    const name = new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
    files.push([name, inode.contents.slice()]);
  };
  collect(root, "");
  for (const file of standardFiles)
    if (file instanceof ConsoleFile && file.inode.size > 0) file.emit();
  const [, stdout, stderr] = standardFiles.map((file) => file.inode.contents.slice());
  return { stdout, stderr, files: Object.fromEntries(files) };
}
