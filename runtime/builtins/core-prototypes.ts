// The prototypes of perl's keywords.
const KEYWORDS_BY_PROTOTYPE: Readonly<Record<string, string>> = {
  "": `__FILE__ __LINE__ __PACKAGE__ __SUB__ break catch continue dump endgrent endhostent
    endnetent endprotoent endpwent endservent fork getgrent gethostent getlogin
    getnetent getppid getprotoent getpwent getservent isa setgrent setpwent time times
    wait wantarray`,
  $: `getgrgid getgrnam gethostbyname getnetbyname getprotobyname getpwnam getpwuid scalar
    sethostent setnetent setprotoent setservent`,
  $$: `atan2 crypt gethostbyaddr getnetbyaddr getpriority getservbyname getservbyport link
    msgget rename semop symlink truncate waitpid`,
  $$$: "msgctl msgsnd semget setpriority shmctl shmget vec",
  $$$$: "semctl shmread shmwrite",
  $$$$$: "msgrcv",
  "$$;$": "index rindex",
  "$$;$$": "substr",
  "$;": "getprotobynumber not",
  "$;$": "bless",
  "$@": "formline join pack sprintf syscall",
  $_: "unpack",
  "*": "closedir fileno getpeername getsockname readdir rewinddir telldir",
  "*$": "bind connect flock listen opendir seekdir shutdown",
  "*$$": "fcntl getsockopt ioctl seek sysseek",
  "*$$$": "setsockopt socket",
  "*$$;$": "send sysopen",
  "*$;$$": "syswrite",
  "**": "accept pipe",
  "**$$$": "socketpair",
  "*;$": "binmode",
  "*;$@": "open",
  "*\\$$$": "recv",
  "*\\$$;$": "read sysread",
  ";$": "caller chdir exit getpgrp gmtime localtime rand reset sleep srand umask",
  ";$$": "setpgrp",
  ";*": "close eof getc lstat readline stat tell write",
  ";\\@": "pop shift",
  ";\\[$*]": "pos",
  ";\\[$@%&*]": "undef",
  "@": "chmod chown die kill reverse unlink utime warn",
  "\\%": "dbmclose",
  "\\%$$": "dbmopen",
  "\\@;$$@": "splice",
  "\\@@": "push unshift",
  "\\[$@%&*]": "lock",
  "\\[$@%*]": "tied untie",
  "\\[$@%*]$@": "tie",
  "\\[%@]": "each keys values",
  _: `abs alarm chr chroot cos evalbytes exp fc hex int lc lcfirst length log oct ord
    prototype quotemeta readlink readpipe ref rmdir sin sqrt study uc ucfirst`,
  "_;": "glob",
  "_;$": "mkdir",
};

/** Their syntax is more than a prototype can express. */
const IRREGULAR_KEYWORDS = `AUTOLOAD BEGIN CHECK DESTROY END INIT UNITCHECK __DATA__ __END__ and chomp chop cmp
    default defer defined delete do else elsif eq eval exec exists finally for foreach
    format ge given goto grep gt if last le local lt map my ne next no or our package
    print printf redo require return say select sort split state sub system try unless
    until use when while x xor m q qq qr qw qx s tr y`;

/** Null for a keyword that has none, and undefined for a word that is no keyword. */
export function corePrototype(word: string): string | null | undefined {
  const isIn = (words: string): boolean => words.split(/\s+/).includes(word);
  if (isIn(IRREGULAR_KEYWORDS)) return null;
  return Object.keys(KEYWORDS_BY_PROTOTYPE).find((prototype) =>
    isIn(KEYWORDS_BY_PROTOTYPE[prototype]),
  );
}
