// The builtins that reach the operating system. One that is not here, such as `chroot`,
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
export { osState, setErrno } from "./errno.ts";
export { errorMessage } from "./error-messages.ts";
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
export { gmtime, localtime, time } from "./time.ts";
export { unsupported } from "./unsupported.ts";
export {
  endhostent,
  endnetent,
  endprotoent,
  endservent,
  gethostbyaddr,
  gethostbyname,
  gethostent,
  getnetbyaddr,
  getnetbyname,
  getnetent,
  getprotobyname,
  getprotobynumber,
  getprotoent,
  getservbyname,
  getservbyport,
  getservent,
  sethostent,
  setnetent,
  setprotoent,
  setservent,
} from "./network-databases.ts";
