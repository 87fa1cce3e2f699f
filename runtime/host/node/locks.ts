// `flock`, which Node lacks. The system's own lock is taken where there is a way to it.
import { EAGAIN, EINVAL, ENOENT } from "../errno.ts";
import { type HostFile, LOCK_EX, LOCK_NB, LOCK_SH, LOCK_UN, type Status } from "../types.ts";
import { attempt, builtin, fs, isWindows, sleep } from "./builtins.ts";
import { NodeFile } from "./file.ts";
import { runUtility } from "./utilities.ts";

/** Lets a lock go. */
type Release = () => void;

let lacksUtility = false;

/** A lock belongs to the open file, so it outlasts the utility that takes it. */
function lockByUtility(file: NodeFile, kind: number, waits: boolean): Status | undefined {
  if (lacksUtility) return undefined;
  const option = { [LOCK_SH]: "-s", [LOCK_EX]: "-x", [LOCK_UN]: "-u" }[kind]!;
  const args = [waits ? option : `${option}n`, "0"];
  const status = runUtility("flock", args, [file.descriptor, "ignore", "ignore"]);
  lacksUtility = status === undefined;
  return status && -EAGAIN;
}

const O_SHLOCK = 0x10;
const O_EXLOCK = 0x20;

/** macOS and the BSDs lock a file while opening it, so a second descriptor holds the lock. */
function lockByOpening(file: NodeFile, kind: number): Release | Status {
  const flags = (kind === LOCK_SH ? O_SHLOCK : O_EXLOCK) | fs().constants.O_NONBLOCK;
  const holder = file.reopen(flags);
  // Nobody else can open a file that has lost its name.
  if (holder === -ENOENT && fs().fstatSync(file.descriptor).nlink === 0) return () => {};
  return holder < 0 ? holder : () => fs().closeSync(holder);
}

/** How many can share a lock that is made of names. */
const SEATS = 16;

/** On Linux only one socket can have a name. */
function claimSocketName(name: string): Release | undefined {
  const server = builtin<typeof import("node:net")>("net").createServer((each) => each.destroy());
  // The name is bound at once, though the events come only when the loop turns.
  server.on("error", () => {}).listen({ path: `\0${name}`, exclusive: true });
  server.unref();
  return server.listening ? (): void => void server.close() : undefined;
}

const UV_FS_O_TEMPORARY = 0x40;
const UV_FS_O_EXLOCK = 0x10000000;

/** On Windows a file can be opened for one user alone, and removed when it is closed. */
function claimFileName(name: string): Release | undefined {
  const folder = process.env.ProgramData ?? builtin<typeof import("node:os")>("os").tmpdir();
  const flags = fs().constants.O_CREAT | UV_FS_O_TEMPORARY | UV_FS_O_EXLOCK;
  for (let retries = 5; ; retries--) {
    try {
      const descriptor = fs().openSync(`${folder}\\${name}`, flags);
      return () => fs().closeSync(descriptor);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EBUSY" || fs().existsSync(`${folder}\\${name}`)) return undefined;
      // Access is denied for a moment while the last holder's file is being removed.
      if (retries === 0) throw error;
      sleep(1);
    }
  }
}

/**
 * A lock made of names that one process can hold at a time, and that the system frees if it dies.
 * A file has several: a shared lock holds any one, and an exclusive lock all of them.
 */
function lockByNames(file: NodeFile, kind: number): Release | Status {
  const { dev, ino } = fs().fstatSync(file.descriptor, { bigint: true });
  const claim = isWindows ? claimFileName : claimSocketName;
  const held: Release[] = [];
  const releaseAll = (): void => held.forEach((release) => release());
  const wanted = kind === LOCK_SH ? 1 : SEATS;
  for (let seat = 0; seat < SEATS && held.length < wanted; seat++) {
    const release = claim(`pl2js-lock-${dev}-${ino}-${seat}`);
    if (release !== undefined) held.push(release);
    else if (kind === LOCK_EX) break;
  }
  if (held.length === wanted) return releaseAll;
  releaseAll();
  return -EAGAIN;
}

const LONGEST_PAUSE = 50;

export function lockFile(file: HostFile, operation: number): Status {
  // Any other file is in this process's memory, as a bundle's are, so nobody else can hold its lock.
  if (!(file instanceof NodeFile)) return 0;
  const [kind, waits] = [operation & ~LOCK_NB, (operation & LOCK_NB) === 0];
  if (![LOCK_SH, LOCK_EX, LOCK_UN].includes(kind)) return -EINVAL;
  const isLinux = process.platform === "linux";
  const status = isLinux ? lockByUtility(file, kind, waits) : undefined;
  if (status !== undefined) return status;
  if (file.lock?.kind === kind) return 0;
  // As with the system's, the old lock goes before the new one is granted.
  file.lock?.release();
  file.lock = undefined;
  if (kind === LOCK_UN) return 0;
  const take = isLinux || isWindows ? lockByNames : lockByOpening;
  for (let pause = 1; ; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
    const release = attempt(() => take(file, kind));
    if (typeof release !== "number") file.lock = { kind, release };
    if (release !== -EAGAIN || !waits) return typeof release === "number" ? release : 0;
    sleep(pause);
  }
}
