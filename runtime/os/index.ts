// The builtins that reach the operating system. One that is not here, such as `fork` or `socket`,
// compiles to `unsupported(name)`.
export {
  endgrent,
  endpwent,
  getgrent,
  getgrgid,
  getgrnam,
  getlogin,
  getpwent,
  getpwnam,
  getpwuid,
  setgrent,
  setpwent,
} from "./accounts.ts";
export { backticks } from "./backticks.ts";
export { exec, system, wait, waitpid } from "./commands.ts";
export { closedir, opendir, readdir, rewinddir, seekdir, telldir } from "./directories.ts";
export { osState, setErrno } from "./errno.ts";
export { errorMessage } from "./error-messages.ts";
export { fileTest, stackedFileTest } from "./file-tests.ts";
export {
  chdir,
  chmod,
  chown,
  link,
  mkdir,
  readlink,
  rename,
  rmdir,
  symlink,
  umask,
  unlink,
  utime,
} from "./files.ts";
export { globFiles, globIterator } from "./glob.ts";
export {
  alarm,
  exit,
  getpgrp,
  getppid,
  getpriority,
  kill,
  setpriority,
  sleep,
  times,
} from "./process.ts";
export { readWholeFile } from "./read-file.ts";
export { linkTestOfHandle, lstat, stat } from "./stat.ts";
export { gmtime, localtime, time } from "./time.ts";
export { unsupported } from "./unsupported.ts";
