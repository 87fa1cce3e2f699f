// POSIX's constants, with the values that they have on Linux, by the header that declares them.
import { IV_MAX, IV_MIN, UV_MAX } from "../../core/index.ts";
import { errnoConstants } from "../../host/system-numbers.ts";
import { signalNames } from "../../os/signal-delivery.ts";
import {
  CONTROL_CONSTANTS,
  MODE_CONSTANTS,
  OPEN_CONSTANTS,
  SEEK_CONSTANTS,
} from "../Fcntl/constants.ts";
import { LOCALE_CATEGORIES } from "../../ops/locale.ts";
import { type Constants, enumerate, words } from "../../native/constant-lists.ts";

function pick(from: Constants, names: string): Constants {
  return Object.fromEntries(words(names).map((name) => [name, from[name]]));
}

function absent(names: string): Constants {
  return pick({}, names);
}

/** The error numbers that only Linux has. */
const NOT_PORTABLE =
  /^E(CHRNG|L[23N]\w+|UNATCH|NOCSI|BAD(E|R|RQC|SLT|FD)|XFULL|NOANO|BFONT|NONET|NOPKG|ADV|SRMNT|COMM|MULTIHOP|DOTDOT|NOTUNIQ|REMCHG|LIB\w+|STRPIPE|UCLEAN|NOTNAM|NAVAIL|ISNAM|REMOTEIO|\w*MEDIUM\w*|\w*KEY\w*|RFKILL|HWPOISON|DEADLOCK)$/;

/** Where a system lacks one of these signals, its constant compiles, and dies if it is used. */
const NOT_EVERYWHERE =
  "TRAP BUS USR1 USR2 TSTP TTIN TTOU URG XCPU XFSZ VTALRM PROF SYS RTMIN RTMAX";

function signals(): Constants {
  const numbered = signalNames()
    .map((name, number) => [`SIG${name}`, number] as const)
    .filter(([name]) => !/ZERO|NUM|STKFLT|WINCH|IO$|PWR/.test(name));
  return {
    ...Object.fromEntries(NOT_EVERYWHERE.split(" ").map((name) => [`SIG${name}`, undefined])),
    ...Object.fromEntries(numbered),
    ...enumerate("SIG", "POLL=29 _BLOCK=0 _UNBLOCK _SETMASK _ERR=-1 _DFL _IGN"),
    ...enumerate(
      "SA_",
      "NOCLDSTOP=1 NOCLDWAIT SIGINFO=4 ONSTACK=0x8000000 RESTART=0x10000000 NODEFER=0x40000000 RESETHAND=0x80000000",
    ),
  };
}

function floats(): Constants {
  return {
    ...enumerate(
      "DBL_",
      "DIG=15 MANT_DIG=53 MAX_10_EXP=308 MAX_EXP=1024 MIN_10_EXP=-307 MIN_EXP=-1021",
    ),
    ...enumerate(
      "FLT_",
      "DIG=6 MANT_DIG=24 MAX_10_EXP=38 MAX_EXP=128 MIN_10_EXP=-37 MIN_EXP=-125 RADIX=2 ROUNDS=1",
    ),
    ...enumerate(
      "LDBL_",
      "DIG=18 MANT_DIG=64 MAX_10_EXP=4932 MAX_EXP=16384 MIN_10_EXP=-4931 MIN_EXP=-16381",
    ),
    ...absent("LDBL_EPSILON LDBL_MAX LDBL_MIN"),
    DBL_EPSILON: Number.EPSILON,
    DBL_MAX: Number.MAX_VALUE,
    DBL_MIN: 2 ** -1022,
    FLT_EPSILON: 2 ** -23,
    FLT_MAX: 2 ** 128 - 2 ** 104,
    FLT_MIN: 2 ** -126,
  };
}

function limits(): Constants {
  return {
    ...enumerate(
      "",
      `CHAR_BIT=8 CHAR_MAX=127 CHAR_MIN=-128 SCHAR_MAX=127 SCHAR_MIN=-128 UCHAR_MAX=255 SHRT_MAX=32767
      SHRT_MIN=-32768 USHRT_MAX=65535 INT_MAX=2147483647 INT_MIN=-2147483648 UINT_MAX=4294967295 MAX_CANON=255
      MAX_INPUT=255 MB_LEN_MAX=16 NAME_MAX=255 NGROUPS_MAX=65536 PATH_MAX=4096 PIPE_BUF=4096`,
    ),
    ...enumerate(
      "_POSIX_",
      `ARG_MAX=4096 CHILD_MAX=25 LINK_MAX=8 MAX_CANON=255 MAX_INPUT=255 NAME_MAX=14 NGROUPS_MAX=8
      OPEN_MAX=20 PATH_MAX=256 PIPE_BUF=512 SSIZE_MAX=32767 STREAM_MAX=8 TZNAME_MAX=6`,
    ),
    ...absent("ARG_MAX CHILD_MAX LINK_MAX OPEN_MAX STREAM_MAX TZNAME_MAX"),
    LONG_MAX: IV_MAX,
    LONG_MIN: IV_MIN,
    SSIZE_MAX: IV_MAX,
    ULONG_MAX: UV_MAX,
  };
}

function mathematical(): Constants {
  return {
    ...enumerate(
      "FP_",
      "NAN INFINITE ZERO SUBNORMAL NORMAL ILOGB0=-2147483648 ILOGBNAN=-2147483648",
    ),
    M_E: Math.E,
    M_LN10: Math.LN10,
    M_LN2: Math.LN2,
    M_LOG10E: Math.LOG10E,
    M_LOG2E: Math.LOG2E,
    M_SQRT1_2: Math.SQRT1_2,
    M_SQRT2: Math.SQRT2,
    M_PI: Math.PI,
    M_PI_2: Math.PI / 2,
    M_PI_4: Math.PI / 4,
    M_1_PI: 1 / Math.PI,
    M_2_PI: 2 / Math.PI,
    M_2_SQRTPI: 2 / Math.sqrt(Math.PI),
    HUGE_VAL: Infinity,
    INFINITY: Infinity,
    NAN: NaN,
  };
}

function terminal(): Constants {
  return {
    ...enumerate("B", "0 50 75 110 134 150 200 300 600 1200 1800 2400 4800 9600 19200 38400"),
    ...enumerate("V", "INTR QUIT ERASE KILL EOF TIME MIN START=8 STOP SUSP EOL"),
    ...enumerate("TC", "IFLUSH OFLUSH IOFLUSH OOFF=0 OON IOFF ION SANOW=0 SADRAIN SAFLUSH"),
    ...enumerate(
      "",
      `IGNBRK=1 BRKINT=2 IGNPAR=4 PARMRK=8 INPCK=16 ISTRIP=32 INLCR=64 IGNCR=128 ICRNL=256 IXON=1024
      IXOFF=4096 OPOST=1 CS5=0 CS6=16 CS7=32 CS8=48 CSIZE=48 CSTOPB=64 CREAD=128 PARENB=256 PARODD=512
      HUPCL=1024 CLOCAL=2048 ISIG=1 ICANON=2 ECHO=8 ECHOE=16 ECHOK=32 ECHONL=64 NOFLSH=128 TOSTOP=256
      IEXTEN=32768 NCCS=32`,
    ),
  };
}

export function constantsByHeader(): Record<string, Constants> {
  const modes = pick(
    MODE_CONSTANTS,
    "S_IRGRP S_IROTH S_IRUSR S_IRWXG S_IRWXO S_IRWXU S_ISGID S_ISUID S_IWGRP S_IWOTH S_IWUSR S_IXGRP S_IXOTH S_IXUSR",
  );
  return {
    assert_h: absent("NDEBUG"),
    errno_h: {
      ...Object.fromEntries(errnoConstants().filter(([name]) => !NOT_PORTABLE.test(name))),
      ...absent("EOTHER EPROCLIM"),
    },
    fcntl_h: {
      ...pick(
        CONTROL_CONSTANTS,
        "FD_CLOEXEC F_DUPFD F_GETFD F_GETFL F_GETLK F_RDLCK F_SETFD F_SETFL F_SETLK F_SETLKW F_UNLCK F_WRLCK",
      ),
      ...pick(
        OPEN_CONSTANTS,
        "O_ACCMODE O_APPEND O_CREAT O_EXCL O_NOCTTY O_NONBLOCK O_RDONLY O_RDWR O_TRUNC O_WRONLY",
      ),
      ...SEEK_CONSTANTS,
      ...modes,
    },
    fenv_h: enumerate("FE_", "TONEAREST DOWNWARD=1024 UPWARD=2048 TOWARDZERO=3072"),
    float_h: floats(),
    limits_h: limits(),
    locale_h: {
      ...enumerate("", LOCALE_CATEGORIES.join(" ")),
      ...absent("LC_SYNTAX LC_TOD"),
      NULL: 0,
    },
    math_h: mathematical(),
    math_h_c99: { ...mathematical(), Inf: Infinity, NaN: NaN },
    netdb_h: enumerate(
      "EAI_",
      "OVERFLOW=-12 SYSTEM MEMORY SERVICE=-8 SOCKTYPE FAMILY FAIL=-4 AGAIN NONAME BADFLAGS",
    ),
    signal_h: signals(),
    signal_h_si_code: {
      ...enumerate("ILL_", "ILLOPC=1 ILLOPN ILLADR ILLTRP PRVOPC PRVREG COPROC BADSTK"),
      ...enumerate("FPE_", "INTDIV=1 INTOVF FLTDIV FLTOVF FLTUND FLTRES FLTINV FLTSUB"),
      ...enumerate(
        "",
        "SEGV_MAPERR=1 SEGV_ACCERR BUS_ADRALN=1 BUS_ADRERR BUS_OBJERR TRAP_BRKPT=1 TRAP_TRACE",
      ),
      ...enumerate("CLD_", "EXITED=1 KILLED DUMPED TRAPPED STOPPED CONTINUED"),
      ...enumerate("POLL_", "IN=1 OUT MSG ERR PRI HUP"),
      ...enumerate("SI_", "ASYNCIO=-4 MESGQ TIMER QUEUE USER"),
    },
    stddef_h: { NULL: 0 },
    stdio_h: {
      ...enumerate(
        "",
        "BUFSIZ=8192 EOF=-1 NULL FILENAME_MAX=4096 L_ctermid=9 L_cuserid=9 TMP_MAX=238328",
      ),
      ...SEEK_CONSTANTS,
      ...absent("STREAM_MAX"),
    },
    stdlib_h: enumerate("", "EXIT_SUCCESS EXIT_FAILURE NULL=0 MB_CUR_MAX=6 RAND_MAX=2147483647"),
    string_h: { NULL: 0 },
    sys_resource_h: enumerate("PRIO_", "PROCESS PGRP USER"),
    sys_socket_h: enumerate("MSG_", "OOB=1 PEEK DONTROUTE=4 CTRUNC=8 TRUNC=32 EOR=128 WAITALL=256"),
    sys_stat_h: modes,
    sys_wait_h: enumerate("", "WNOHANG=1 WUNTRACED"),
    termios_h: terminal(),
    time_h: { ...absent("CLK_TCK"), CLOCKS_PER_SEC: 1e6, NULL: 0 },
    unistd_h: {
      ...SEEK_CONSTANTS,
      ...enumerate("", "NULL F_OK=0 X_OK W_OK R_OK=4 STDIN_FILENO=0 STDOUT_FILENO STDERR_FILENO"),
      ...enumerate(
        "_PC_",
        "LINK_MAX MAX_CANON MAX_INPUT NAME_MAX PATH_MAX PIPE_BUF CHOWN_RESTRICTED NO_TRUNC VDISABLE",
      ),
      ...enumerate(
        "_POSIX_",
        "CHOWN_RESTRICTED VDISABLE=0 JOB_CONTROL=1 NO_TRUNC=1 SAVED_IDS=1 VERSION=200809",
      ),
      ...enumerate(
        "_SC_",
        "ARG_MAX CHILD_MAX CLK_TCK NGROUPS_MAX OPEN_MAX STREAM_MAX TZNAME_MAX JOB_CONTROL SAVED_IDS VERSION=29 PAGESIZE NPROCESSORS_ONLN=84",
      ),
    },
  };
}
