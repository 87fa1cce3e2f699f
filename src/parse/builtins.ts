/**
 * What a builtin takes, one letter an argument:
 *
 * - `$` a scalar, and `_` one that defaults to `$_`
 * - `@` the rest, as a list
 * - `*` a handle: a bareword there becomes a `Glob`
 * - `A` an array, `H` a hash, and `C` either
 * - `R` a variable or element, taken as it stands rather than for its value
 * - `;` starts the optional ones
 *
 * One that takes a single argument, other than a list, parses as a named unary operator.
 */
const SIGNATURES: Record<string, string> = {
  "": `__SUB__ break continue endgrent endhostent endnetent endprotoent endpwent endservent fork
    getgrent gethostent getlogin getnetent getppid getprotoent getpwent getservent setgrent setpwent
    time times wait wantarray`,
  _: `abs alarm chr chroot cos exp fc hex int lc lcfirst length log oct ord prototype quotemeta
    readlink readpipe ref rmdir sin sqrt uc ucfirst`,
  $: `getgrgid getgrnam gethostbyname getnetbyname getprotobyname getprotobynumber getpwnam getpwuid
    scalar sethostent setnetent setprotoent setservent`,
  ";$": "caller exit getpgrp gmtime localtime rand reset sleep srand umask",
  ";R": "defined pos study undef",
  R: "delete exists lock tied untie",
  ";*": "chdir close eof getc lstat stat tell write",
  "*": "closedir fileno getpeername getsockname readdir rewinddir telldir",
  ";A": "pop shift",
  C: "each keys values",
  H: "dbmclose",
  H$$: "dbmopen",
  "A@": "push unshift",
  "A;$$@": "splice",
  "@": "chmod chomp chop chown die exec kill reverse system unlink utime warn",
  "$@": "formline join pack sprintf syscall",
  "R$@": "tie",
  $$: `atan2 crypt gethostbyaddr getnetbyaddr getpriority getservbyname getservbyport link msgget
    rename semop symlink waitpid`,
  $$$: "msgctl msgsnd semget setpriority shmctl shmget vec",
  $$$$: "semctl shmread shmwrite",
  $$$$$: "msgrcv",
  "$;$": "bless",
  $_: "unpack",
  "_;$": "mkdir",
  ";$$": "setpgrp",
  "$$;$": "index rindex",
  "$$;$$": "substr",
  ";*$$$": "select",
  "**": "accept pipe",
  "*$": "bind connect flock listen opendir seekdir shutdown truncate",
  "*$$": "fcntl getsockopt ioctl seek sysseek",
  "*$$$": "setsockopt socket",
  "**$$$": "socketpair",
  "*;$": "binmode",
  "*;$@": "open",
  "*$$;$": "send sysopen",
  "*R$;$": "read sysread",
  "*R$$": "recv",
  "*$;$$": "syswrite",
};

export interface BuiltinSignature {
  /** The letters above, without the `;`. */
  parameters: string;
  required: number;
}

let table: Map<string, BuiltinSignature> | undefined;

function buildTable(): Map<string, BuiltinSignature> {
  const result = new Map<string, BuiltinSignature>();
  for (const [letters, names] of Object.entries(SIGNATURES)) {
    const required = letters.search(/[;_@]|$/);
    const signature = { parameters: letters.replace(";", ""), required };
    for (const name of names.split(/\s+/)) result.set(name, signature);
  }
  return result;
}

export function builtinSignature(name: string): BuiltinSignature | undefined {
  return (table ??= buildTable()).get(name);
}
