// The constants of <fcntl.h> and <sys/stat.h>, with Linux's values, which every host takes.
import * as flags from "../../host/types.ts";
import { FILE_CONTROLS } from "../../io/control.ts";

export const SEEK_CONSTANTS = {
  SEEK_SET: flags.SEEK_SET,
  SEEK_CUR: flags.SEEK_CUR,
  SEEK_END: flags.SEEK_END,
};

export const LOCK_CONSTANTS = {
  LOCK_SH: flags.LOCK_SH,
  LOCK_EX: flags.LOCK_EX,
  LOCK_NB: flags.LOCK_NB,
  LOCK_UN: flags.LOCK_UN,
};

export const OPEN_CONSTANTS = {
  O_RDONLY: flags.O_RDONLY,
  O_WRONLY: flags.O_WRONLY,
  O_RDWR: flags.O_RDWR,
  O_ACCMODE: flags.O_ACCMODE,
  O_CREAT: flags.O_CREAT,
  O_EXCL: flags.O_EXCL,
  O_NOCTTY: flags.O_NOCTTY,
  O_TRUNC: flags.O_TRUNC,
  O_APPEND: flags.O_APPEND,
  O_NONBLOCK: flags.O_NONBLOCK,
  O_DIRECTORY: flags.O_DIRECTORY,
  O_NOFOLLOW: flags.O_NOFOLLOW,
  O_SYNC: flags.O_SYNC,
  O_NDELAY: flags.O_NONBLOCK,
  O_RSYNC: flags.O_SYNC,
  O_DSYNC: 0o10000,
  O_ASYNC: 0o20000,
  O_DIRECT: 0o40000,
  O_BINARY: 0,
  O_TEXT: 0,
  O_LARGEFILE: 0,
};

/** Flags of other systems, which may be imported but die when used. */
export const FOREIGN_OPEN_FLAGS =
  "O_ALIAS O_DEFER O_EXLOCK O_NOINHERIT O_RANDOM O_RAW O_RSRC O_SEQUENTIAL O_SHLOCK O_TEMPORARY";

export const CONTROL_CONSTANTS = {
  ...FILE_CONTROLS,
  FD_CLOEXEC: 1,
  F_GETLK: 5,
  F_GETLK64: 5,
  F_SETLK: 6,
  F_SETLK64: 6,
  F_SETLKW: 7,
  F_SETLKW64: 7,
  F_SETOWN: 8,
  F_GETOWN: 9,
  F_RDLCK: 0,
  F_WRLCK: 1,
  F_UNLCK: 2,
  F_EXLCK: 4,
  F_SHLCK: 8,
};

export const FILE_TYPES = {
  S_IFREG: flags.S_IFREG,
  S_IFDIR: flags.S_IFDIR,
  S_IFLNK: flags.S_IFLNK,
  S_IFSOCK: flags.S_IFSOCK,
  S_IFBLK: flags.S_IFBLK,
  S_IFCHR: flags.S_IFCHR,
  S_IFIFO: flags.S_IFIFO,
};

export const MODE_CONSTANTS = {
  S_ISUID: 0o4000,
  S_ISGID: 0o2000,
  S_ISVTX: 0o1000,
  S_IRWXU: 0o700,
  S_IRUSR: 0o400,
  S_IWUSR: 0o200,
  S_IXUSR: 0o100,
  S_IRWXG: 0o70,
  S_IRGRP: 0o40,
  S_IWGRP: 0o20,
  S_IXGRP: 0o10,
  S_IRWXO: 0o7,
  S_IROTH: 0o4,
  S_IWOTH: 0o2,
  S_IXOTH: 0o1,
  S_IREAD: 0o400,
  S_IWRITE: 0o200,
  S_IEXEC: 0o100,
};
