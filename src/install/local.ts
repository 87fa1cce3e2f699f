// The project's local/ folder. An install changes a copy, which takes its place once all has gone well.
import {
  constants,
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { LOCAL_LIBRARY } from "../launcher/project.ts";
import { describeFailure, type OutputFile, writeOutputs } from "../link/output.ts";
import { pathWithin } from "./archive.ts";
import type { Requirements } from "./formats/meta.ts";
import { nameOfRelease } from "./formats/releases.ts";
import type { LockedRelease } from "./formats/snapshot.ts";

export interface InstalledRelease extends LockedRelease {
  runtime: Requirements;
  test: Requirements;
  hasCPart: boolean;
  /** Paths below local/. */
  files: string[];
}

export interface FileToInstall {
  contents: Buffer;
  isExecutable: boolean;
}

const RECORD = "installed.json";
/** Beside local/, since a folder can be moved in one step only within its file system. */
const WORK_FOLDER = ".pl2js-install";

function isRunning(pid: number): boolean {
  try {
    // In a container, a process often has the number that the last one had.
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Leaves out releases that have lost a file, so that they are installed again. */
function readRecord(local: string): InstalledRelease[] {
  try {
    const releases: InstalledRelease[] = JSON.parse(readFileSync(join(local, RECORD), "utf8"));
    return releases.filter(({ files }) =>
      files.every((file) => pathWithin(file) && existsSync(join(local, file))),
    );
  } catch {
    return [];
  }
}

export class LocalFolder {
  /** For an install's temporary files. While it exists, no other install starts. */
  readonly work: string;
  /** The modules as they will be, once something has been added. */
  readonly library: string;
  private readonly path: string;
  private readonly draft: string;
  private readonly previous: string;
  private releases: InstalledRelease[];
  private hasChanged = false;

  constructor(project: string) {
    const path = join(project, "local");
    this.path = existsSync(path) ? realpathSync(path) : path;
    if (existsSync(path) && !statSync(path).isDirectory())
      throw new Error(`${path} is not a folder`);
    this.work = join(dirname(this.path), WORK_FOLDER);
    this.draft = join(this.work, "local");
    this.previous = join(this.work, "previous");
    this.library = join(this.draft, LOCAL_LIBRARY);
    this.lock();
    this.releases = readRecord(this.path);
  }

  providerOf(module: string): InstalledRelease | undefined {
    return this.releases.findLast(({ provides }) => Object.hasOwn(provides, module));
  }

  releaseAt(path: string): InstalledRelease | undefined {
    return this.releases.find((release) => release.path === path);
  }

  /** Makes the copy, which builds then take their prerequisites from. */
  prepare(): void {
    if (existsSync(this.draft)) return;
    if (!existsSync(this.path)) return mkdirSync(this.draft);
    cpSync(this.path, this.draft, {
      recursive: true,
      verbatimSymlinks: true,
      preserveTimestamps: true,
      mode: constants.COPYFILE_FICLONE,
    });
  }

  /** Replaces any other release of the same distribution. */
  add(release: InstalledRelease, files: ReadonlyMap<string, FileToInstall>): void {
    const { distribution } = nameOfRelease(release.path);
    const old = this.releases.find(({ path }) => nameOfRelease(path).distribution === distribution);
    if (old !== undefined) this.remove(old);
    for (const [name, { contents, isExecutable }] of files) {
      const path = join(this.draft, name);
      mkdirSync(dirname(path), { recursive: true });
      rmSync(path, { force: true });
      writeFileSync(path, contents, { mode: isExecutable ? 0o755 : 0o644 });
    }
    this.releases.push(release);
    this.hasChanged = true;
  }

  remove(release: InstalledRelease): void {
    this.releases = this.releases.filter((other) => other !== release);
    const kept = new Set(this.releases.flatMap(({ files }) => files));
    for (const file of release.files)
      if (!kept.has(file)) rmSync(join(this.draft, file), { force: true });
  }

  /** Synchronous, so that no signal handler runs between its steps. */
  commit(projectFiles: readonly OutputFile[]): void {
    if (!this.hasChanged) return writeOutputs(projectFiles, []);
    writeFileSync(join(this.draft, RECORD), `${JSON.stringify(this.releases, undefined, 1)}\n`);
    try {
      if (existsSync(this.path)) renameSync(this.path, this.previous);
      renameSync(this.draft, this.path);
    } catch (error) {
      throw describeFailure(this.path, error);
    }
    try {
      writeOutputs(projectFiles, []);
    } catch (error) {
      renameSync(this.path, this.draft);
      throw error;
    }
  }

  /** Puts local/ back if it was moved aside and nothing took its place. */
  readonly close = (): void => {
    process.off("exit", this.close);
    if (existsSync(this.previous) && !existsSync(this.path)) renameSync(this.previous, this.path);
    rmSync(this.work, { recursive: true, force: true, maxRetries: 3 });
  };

  private lock(): void {
    const lock = join(this.work, "pid");
    const refusal = (): Error =>
      new Error(`another install is running here; if not, delete ${this.work}`);
    if (existsSync(lock)) {
      if (isRunning(Number(readFileSync(lock, "utf8")))) throw refusal();
      // That install was killed.
      this.close();
    }
    try {
      mkdirSync(this.work, { recursive: true });
      writeFileSync(lock, String(process.pid), { flag: "wx" });
    } catch (error) {
      throw existsSync(lock) ? refusal() : describeFailure(this.work, error);
    }
    process.on("exit", this.close);
  }
}
