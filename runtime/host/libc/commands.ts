// Starting other programs, as a child or in this process's place.
import { EACCES, ENOENT, ENOTDIR } from "../errno.ts";
import { emulated } from "../node/builtins.ts";
import type { Command, Status } from "../types.ts";
import { F_DUPFD_CLOEXEC, F_GETFD, F_SETFD } from "./files.ts";
import { checked, cString, cStrings, libc } from "./library.ts";
import {
  IGNORED_BY_NODE,
  setSignalAction,
  signalNumber,
  signalSet,
  withRealAlarm,
} from "./signals.ts";

const ENOEXEC = 8;
const FD_CLOEXEC = 1;
const POSIX_SPAWN_SETSIGDEF = 4;
/** Room for either of `posix_spawn`'s opaque structures. */
const OPAQUE_SIZE = 512;

type Start = (path: Buffer, argv: Buffer, environment: Buffer) => Status;

/** Tries each place where the program may be, by the rules of `execvp`, but with the command's own PATH. */
function startOnPath({ program, argv, environment }: Command, start: Start): Status {
  if (program === "") return -ENOENT;
  if (emulated.directory !== undefined) libc.chdir(cString(emulated.directory));
  const settings = cStrings(Array.from(environment, ([name, value]) => `${name}=${value}`));
  const folders = (environment.get("PATH") ?? "/bin:/usr/bin").split(":");
  const paths = program.includes("/")
    ? [program]
    : folders.map((folder) => `${folder || "."}/${program}`);
  let failure = -ENOENT;
  for (const path of paths) {
    let status = start(cString(path), cStrings(argv), settings);
    if (status === -ENOEXEC)
      status = start(cString("/bin/sh"), cStrings(["/bin/sh", path, ...argv.slice(1)]), settings);
    if (status !== -ENOENT && status !== -ENOTDIR && status !== -EACCES) return status;
    if (status === -EACCES || paths.length === 1) failure = status;
  }
  return failure;
}

/**
 * Perl's descriptors are not the system's. `action` gets a copy of each of the command's files, or -1,
 * all numbered too high to be overwritten while they are put in their places.
 */
function withCopies({ files }: Command, action: (copies: number[]) => Status): Status {
  const copies = Array.from({ length: Math.max(files.length, 3) }, (_, target) => {
    const source = files[target]?.share?.();
    return source === undefined ? -1 : libc.fcntl(source, F_DUPFD_CLOEXEC, files.length + 3);
  });
  const status = action(copies);
  for (const copy of copies) if (copy >= 0) libc.close(copy);
  return status;
}

export function spawn(command: Command): Status {
  const ignored = command.ignoredSignals?.map(signalNumber) ?? [];
  const attributes = Buffer.alloc(OPAQUE_SIZE);
  libc.posix_spawnattr_init(attributes);
  libc.posix_spawnattr_setflags(attributes, POSIX_SPAWN_SETSIGDEF);
  libc.posix_spawnattr_setsigdefault(
    attributes,
    signalSet((signal) => !ignored.includes(signal)),
  );
  return withCopies(command, (copies) => {
    const actions = Buffer.alloc(OPAQUE_SIZE);
    libc.posix_spawn_file_actions_init(actions);
    copies.forEach((copy, target) => {
      if (copy >= 0) libc.posix_spawn_file_actions_adddup2(actions, copy, target);
      else if (target <= 2) libc.posix_spawn_file_actions_addclose(actions, target);
    });
    const pid = new Int32Array(1);
    const status = startOnPath(
      command,
      (path, argv, environment) =>
        -libc.posix_spawn(pid, path, actions, attributes, argv, environment) || pid[0],
    );
    libc.posix_spawn_file_actions_destroy(actions);
    return status;
  });
}

/** Puts a file under a number that may be one of Node's, or closes that on `exec`. Gives the way back. */
function displace(target: number, copy: number, firstFree: number): () => void {
  const flags = libc.fcntl(target, F_GETFD, 0);
  const saved = libc.fcntl(target, F_DUPFD_CLOEXEC, firstFree);
  if (copy >= 0) libc.dup2(copy, target);
  else libc.fcntl(target, F_SETFD, FD_CLOEXEC);
  return () => {
    if (saved >= 0) libc.dup2(saved, target);
    libc.close(saved >= 0 ? saved : target);
    libc.fcntl(target, F_SETFD, flags);
  };
}

export function exec(command: Command): Status {
  const restored = IGNORED_BY_NODE.filter((name) => !command.ignoredSignals?.includes(name));
  return withCopies(command, (copies) => {
    const waysBack = copies.map((copy, target) => displace(target, copy, copies.length));
    for (const name of restored) setSignalAction(name, "default");
    const status = withRealAlarm(() =>
      startOnPath(command, (...args) => checked(libc.execve(...args))),
    );
    for (const name of restored) setSignalAction(name, "ignore");
    for (const goBack of waysBack) goBack();
    return status;
  });
}
