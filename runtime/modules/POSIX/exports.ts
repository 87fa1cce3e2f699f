// Which header declares which of POSIX's functions, and those that perl itself refuses to provide.

const MATH = "acos asin atan ceil cosh fabs floor fmod frexp ldexp log10 modf pow sinh tan tanh";
const FILE_TESTS = "S_ISBLK S_ISCHR S_ISDIR S_ISFIFO S_ISREG";

export const FUNCTIONS_BY_HEADER: Readonly<Record<string, string>> = {
  assert_h: "assert",
  ctype_h: "",
  dirent_h: "",
  errno_h: "errno",
  fcntl_h: `creat ${FILE_TESTS}`,
  fenv_h: "fegetround fesetround",
  grp_h: "",
  locale_h: "localeconv setlocale",
  math_h: MATH,
  math_h_c99: `${MATH} acosh asinh atanh cbrt copysign erf erfc exp2 expm1 fdim fma fmax fmin fpclassify
    hypot ilogb isfinite isgreater isgreaterequal isinf isless islessequal islessgreater isnan isnormal
    isunordered j0 j1 jn lgamma log1p log2 logb lrint lround nan nearbyint nextafter nexttoward remainder
    remquo rint round scalbn signbit tgamma trunc y0 y1 yn`,
  nan_payload: "getpayload setpayload setpayloadsig issignaling",
  pwd_h: "",
  setjmp_h: "longjmp setjmp siglongjmp sigsetjmp",
  signal_h: "%SIGRT raise sigaction signal sigpending sigprocmask sigsuspend",
  stdarg_h: "",
  stddef_h: "offsetof",
  stdio_h: `stderr stdin stdout clearerr fclose fdopen feof ferror fflush fgetc fgetpos fgets fopen fprintf
    fputc fputs fread freopen fscanf fseek fsetpos ftell fwrite getchar gets perror putc putchar puts remove
    rewind scanf setbuf setvbuf sscanf tmpfile tmpnam ungetc vfprintf vprintf vsprintf`,
  stdlib_h: `abort atexit atof atoi atol bsearch calloc div free getenv labs ldiv malloc mblen mbstowcs mbtowc
    qsort realloc strtod strtol strtoul wcstombs wctomb`,
  string_h: `memchr memcmp memcpy memmove memset strcat strchr strcmp strcoll strcpy strcspn strerror strlen
    strncat strncmp strncpy strpbrk strrchr strspn strstr strtok strxfrm`,
  sys_stat_h: `${FILE_TESTS} fstat mkfifo`,
  sys_times_h: "",
  sys_types_h: "",
  sys_utsname_h: "uname",
  sys_wait_h: "WEXITSTATUS WIFEXITED WIFSIGNALED WIFSTOPPED WSTOPSIG WTERMSIG",
  termios_h:
    "cfgetispeed cfgetospeed cfsetispeed cfsetospeed tcdrain tcflow tcflush tcgetattr tcsendbreak tcsetattr",
  time_h: "asctime clock ctime difftime mktime strftime tzset tzname",
  unistd_h: `_exit access ctermid cuserid dup2 dup execl execle execlp execv execve execvp fpathconf fsync
    getcwd getegid geteuid getgid getgroups getpid getuid isatty lseek pathconf pause setgid setpgid setsid
    setuid sysconf tcgetpgrp tcsetpgrp ttyname`,
  utime_h: "",
};

/** The headers that `use POSIX` leaves out. */
export const OPTIONAL_HEADERS =
  "fenv_h math_h_c99 nan_payload netdb_h signal_h_si_code stdlib_h_c99 sys_resource_h sys_socket_h";

/** The functions that only make sense in C, under the advice that calling one gives. */
export const ONLY_IN_C: Readonly<Record<string, string>> = {
  "C-specific, stopped": `L_tmpnam atof atoi atol calloc execl execle execlp execv execve execvp free malloc offsetof
    realloc strpbrk strspn strtok vfprintf vprintf vsprintf`,
  "C-specific: use .= instead": "strcat strncat",
  "C-specific: use /, % and int instead": "div ldiv",
  "C-specific: use <> and regular expressions instead": "fscanf scanf",
  "C-specific: use = instead": "memcpy memmove strcpy strncpy",
  "C-specific: use END {} instead": "atexit",
  "C-specific: use abs instead": "labs",
  "C-specific: use die instead": "longjmp siglongjmp",
  "C-specific: use eq instead": "memcmp strcmp strncmp",
  "C-specific: use eval {} instead": "setjmp sigsetjmp",
  "C-specific: use index() instead": "memchr strchr",
  "C-specific: use length instead": "strlen",
  "C-specific: use open instead": "freopen",
  "C-specific: use print instead": "fputc fputs fwrite putc putchar puts",
  "C-specific: use printf instead": "fprintf",
  "C-specific: use read instead": "fread",
  "C-specific: use regular expressions instead": "sscanf strcspn",
  "C-specific: use rindex() instead": "strrchr",
  "C-specific: use sort instead": "qsort",
  "C-specific: use x instead": "memset",
  "non-portable, use Perl's rand instead": "rand",
  "not supplied": "bsearch",
  "use File::Temp instead": "tmpnam",
};

/** The functions of <stdio.h>, with the method that takes the place of each. */
export const REPLACED_BY_METHODS: Readonly<Record<string, string>> = {
  clearerr: "Handle::clearerr",
  fclose: "Handle::close",
  fdopen: "Handle::new_from_fd",
  feof: "Handle::eof",
  ferror: "Handle::error",
  fflush: "Handle::flush",
  fgetc: "Handle::getc",
  fgetpos: "Seekable::getpos",
  fgets: "Handle::gets",
  fileno: "Handle::fileno",
  fopen: "File::open",
  fseek: "Seekable::seek",
  fsetpos: "Seekable::setpos",
  fsync: "Handle::sync",
  ftell: "Seekable::tell",
  setbuf: "Handle::setbuf",
  setvbuf: "Handle::setvbuf",
  tmpfile: "File::new_tmpfile",
  ungetc: "Handle::ungetc",
};

/** What JavaScript has no means for. */
export const UNSUPPORTED = `lchown tcdrain tcflow tcflush tcgetpgrp tcsendbreak tcsetpgrp
  getpayload setpayload setpayloadsig issignaling`;
