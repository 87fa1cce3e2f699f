// The builtins that work on handles. One whose operand is optional takes a rest parameter, since
// passing nothing differs from passing undef.
export { binmode, fcntl, fileno, flock, ioctl, selectHandle, truncate } from "./control.ts";
export { openDataHandle } from "./data-handle.ts";
export { fork, setpgrp } from "./fork.ts";
export { formline, formlineRepeats } from "./formline.ts";
export { findIo, handleGlob, Io, ioOf, selected, vivifyHandle } from "./handle.ts";
export { finishIo, flushAll, installIo, writeToStderr } from "./install.ts";
export { close, open, pipe, sysopen } from "./open.ts";
export { eof, eofAll, seek, sysseek, tell } from "./position.ts";
export { print, say } from "./print.ts";
export { printf } from "./printf.ts";
export { readLine, readLines } from "./read-line.ts";
export { selectReady } from "./select-ready.ts";
export { getc, read, sysread, syswrite } from "./transfer.ts";
export { write } from "./write.ts";
export { backticks } from "./backticks.ts";
export { exec, system, wait, waitpid } from "./commands.ts";
export { closedir, opendir, readdir, rewinddir, seekdir, telldir } from "./directories.ts";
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
export { linkTestOfHandle, lstat, stat } from "./stat.ts";
export * from "./sockets/builtins.ts";
