import { words } from "../../native/constant-lists.ts";

const MISSING = `d_chown d_fchown d_fchdir d_dirfd d_fork d_seteuid d_setegid d_getpwent d_getgrent
  d_setpwent d_setgrent d_endpwent d_endgrent d_pwgecos d_pwpasswd d_getpgrp d_mkfifo d_sigaction
  d_sigprocmask i_pwd i_grp`;

/** Where %Config on Windows differs. */
export function windowsSettings(): Record<string, string | undefined> {
  return {
    ...Object.fromEntries(words(MISSING).map((name) => [name, undefined])),
    path_sep: ";",
    sh: "cmd /x /c",
    _exe: ".exe",
    exe_ext: ".exe",
    so: "dll",
    dlext: "xs.dll",
  };
}
