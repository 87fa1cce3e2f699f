// The named operators: what each takes, gives and may do. The parser, analysis, lowering and `check`
// all read this one table.
import { ANYTHING, Effect, type Effects } from "./effects.ts";
import type { RuntimeFunction } from "./runtime.ts";
import { Type, type ValueType } from "./types.ts";

export interface Builtin {
  /**
   * One letter an operand, which gives its context:
   *
   * - `$` a scalar, and `_` one that defaults to `$_`
   * - `@` the rest, as a list
   * - `*` a handle: a bareword there becomes a `Glob`
   * - `A` an array, `H` a hash, and `C` either
   * - `R` a variable or element, taken as it stands rather than for its value
   * - `;` starts the optional ones
   *
   * One that takes a single operand, other than a list, parses as a named unary operator.
   */
  operands: string;
  /** What it gives in scalar context. */
  result: ValueType;
  /** What each item is in list context. Absent if it gives one value in every context. */
  items?: ValueType;
  effects: Effects;
  /** The operands that it uses as numbers. */
  numbers?: readonly number[];
  /** The operands whose cells it needs, and the reason. */
  cells?: readonly [operands: readonly number[], reason: string];
  /** An object as its operand may overload it, and then give anything. */
  isOverloadable?: boolean;
  /** It makes something whose freeing can be noticed: an object, a tie or a handle. */
  makesMortal?: boolean;
  /**
   * How it is lowered: to `call` with its "scalars", with one "list", or with what a "system" call
   * takes; by code of its own; or to an error.
   */
  form: "scalars" | "list" | "system" | "special" | "unsupported";
  call?: RuntimeFunction;
}

type Details = Partial<Builtin>;

const CHANGES = Effect.ties | Effect.hooks | Effect.writes;
const REMOVES = CHANGES | Effect.temporaries;

/** A function of its operands' values. */
function pure(call: RuntimeFunction, operands: string, result: ValueType, more?: Details): Builtin {
  return { operands, result, effects: Effect.hooks, form: "scalars", call, ...more };
}

function math(call: RuntimeFunction, operands: string = "_"): Builtin {
  return pure(call, operands, Type.number, { numbers: [0, 1], isOverloadable: true });
}

/** A request to the operating system, which sets `$!`. */
function system(call: RuntimeFunction, operands: string, more?: Details): Builtin {
  return { operands, result: Type.plain, effects: CHANGES, form: "system", call, ...more };
}

/** The same, with a list in list context. */
function lookUp(call: RuntimeFunction, operands: string): Builtin {
  return system(call, operands, { items: Type.plain });
}

/** A tied handle may do anything, and give anything. */
function onHandle(call: RuntimeFunction, operands: string, more?: Details): Builtin {
  return system(call, operands, { result: Type.any, ...more });
}

function opener(call: RuntimeFunction, operands: string, handles: number[] = [0]): Builtin {
  const cells = [handles, "a handle is opened in it"] as const;
  return onHandle(call, operands, { cells, makesMortal: true });
}

function special(operands: string, result: ValueType, effects: Effects, more?: Details): Builtin {
  return { operands, result, effects, form: "special", ...more };
}

/** What needs System V IPC or a second process of the same program. */
function unsupported(operands: string, more?: Details): Builtin {
  return { operands, result: Type.any, effects: ANYTHING, form: "unsupported", ...more };
}

const LISTS: Details = { items: Type.plain };
const READS_INTO: Details = { cells: [[1], "it is read into"], numbers: [2, 3] };
const MAY_BE_TIED: Details = { cells: [[0], "it may be tied"] };
const INSPECTS = Effect.ties | Effect.hooks;

export const BUILTINS = {
  // Numbers
  abs: math("abs"),
  atan2: math("atan2", "$$"),
  cos: math("cos"),
  exp: math("exp"),
  int: math("int"),
  log: math("log"),
  sin: math("sin"),
  sqrt: math("sqrt"),
  hex: pure("hex", "_", Type.number),
  oct: pure("oct", "_", Type.number),
  rand: pure("rand", ";$", Type.number, { numbers: [0] }),
  srand: pure("srand", ";$", Type.plain),

  // Strings
  chr: pure("chr", "_", Type.string, { numbers: [0] }),
  crypt: pure("crypt", "$$", Type.plain),
  fc: pure("fc", "_", Type.string),
  index: pure("index", "$$;$", Type.number, { numbers: [2] }),
  lc: pure("lc", "_", Type.string),
  lcfirst: pure("lcfirst", "_", Type.string),
  length: pure("length", "_", Type.number | Type.undef),
  ord: pure("ord", "_", Type.number),
  quotemeta: pure("quotemeta", "_", Type.string),
  rindex: pure("rindex", "$$;$", Type.number, { numbers: [2] }),
  uc: pure("uc", "_", Type.string),
  ucfirst: pure("ucfirst", "_", Type.string),
  pack: pure("pack", "$@", Type.string, { form: "list" }),
  sprintf: pure("sprintf", "$@", Type.string, { form: "list" }),
  chomp: special("@", Type.number, CHANGES),
  chop: special("@", Type.string, CHANGES),
  join: special("$@", Type.string, Effect.hooks),
  pos: special(";R", Type.number | Type.undef, INSPECTS, {
    cells: [[0], "it has a match position"],
  }),
  reverse: special("@", Type.string, Effect.hooks, { items: Type.any }),
  study: special(";R", Type.boolean, Effect.hooks),
  substr: special("$$;$$", Type.string | Type.undef, Effect.hooks, { numbers: [1, 2] }),
  unpack: special("$_", Type.plain, Effect.hooks, LISTS),
  vec: special("$$$", Type.number, INSPECTS, { numbers: [1, 2] }),

  // Arrays and hashes
  delete: special("R", Type.any, REMOVES),
  each: special("C", Type.any, INSPECTS, { items: Type.any }),
  exists: special("R", Type.boolean, INSPECTS),
  keys: special("C", Type.number, Effect.ties, { items: Type.any }),
  pop: special(";A", Type.any, REMOVES),
  push: special("A@", Type.number, CHANGES),
  shift: special(";A", Type.any, REMOVES),
  splice: special("A;$$@", Type.any, REMOVES, { items: Type.any, numbers: [1, 2] }),
  unshift: special("A@", Type.number, CHANGES),
  values: special("C", Type.number, Effect.ties, { items: Type.any }),

  // Variables, subs and classes
  __SUB__: special("", Type.any, Effect.none),
  bless: special("$;$", Type.object, Effect.hooks, { makesMortal: true }),
  caller: special(";$", Type.plain, INSPECTS | Effect.temporaries, { items: Type.any }),
  defined: special(";R", Type.boolean, Effect.none),
  lock: special("R", Type.any, ANYTHING | Effect.scopes),
  prototype: pure("prototype", "_", Type.plain),
  ref: pure("ref", "_", Type.string, { effects: Effect.none }),
  reset: pure("reset", ";$", Type.plain, { effects: CHANGES }),
  scalar: special("$", Type.any, Effect.none),
  tie: special("R$@", Type.any, ANYTHING, { makesMortal: true }),
  tied: special("R", Type.any, INSPECTS, MAY_BE_TIED),
  undef: special(";R", Type.undef, Effect.none),
  dbmopen: special("H$$", Type.any, ANYTHING, { ...MAY_BE_TIED, makesMortal: true }),
  dbmclose: special("H", Type.plain, ANYTHING, MAY_BE_TIED),
  untie: special("R", Type.plain, ANYTHING, MAY_BE_TIED),
  wantarray: special("", Type.boolean | Type.undef, Effect.none),

  // Control
  /** No program can write this one: the feature `module_true` implies it. */
  "module true": pure("returnsTrue", "", Type.undef),
  break: special("", Type.undef, Effect.hooks | Effect.jumps),
  continue: special("", Type.undef, Effect.hooks | Effect.jumps),
  die: pure("die", "@", Type.undef, { form: "list", effects: Effect.hooks | Effect.jumps }),
  exit: system("exit", ";$", { effects: Effect.hooks | Effect.jumps }),
  warn: pure("warn", "@", Type.number, { form: "list", effects: CHANGES }),

  // Handles
  binmode: onHandle("binmode", "*;$"),
  close: onHandle("close", ";*"),
  eof: onHandle("eof", ";*"),
  fcntl: onHandle("fcntl", "*$$"),
  fileno: onHandle("fileno", "*"),
  flock: onHandle("flock", "*$"),
  formline: system("formline", "$@"),
  getc: onHandle("getc", ";*"),
  ioctl: onHandle("ioctl", "*$$"),
  open: opener("open", "*;$@"),
  pipe: opener("pipe", "**", [0, 1]),
  read: onHandle("read", "*R$;$", READS_INTO),
  seek: onHandle("seek", "*$$"),
  select: onHandle("selectHandle", ";*$$$", { effects: REMOVES }),
  sysopen: opener("sysopen", "*$$;$"),
  sysread: onHandle("sysread", "*R$;$", READS_INTO),
  sysseek: onHandle("sysseek", "*$$"),
  syswrite: onHandle("syswrite", "*$;$$"),
  tell: onHandle("tell", ";*"),
  truncate: system("truncate", "*$"),
  write: system("write", ";*", { effects: ANYTHING }),

  // Files and directories
  chdir: system("chdir", ";*"),
  chmod: system("chmod", "@"),
  chown: system("chown", "@"),
  closedir: system("closedir", "*"),
  link: system("link", "$$"),
  lstat: lookUp("lstat", ";*"),
  mkdir: system("mkdir", "_;$"),
  opendir: opener("opendir", "*$"),
  readdir: lookUp("readdir", "*"),
  readlink: system("readlink", "_"),
  rename: system("rename", "$$"),
  rewinddir: system("rewinddir", "*"),
  rmdir: system("rmdir", "_"),
  seekdir: system("seekdir", "*$"),
  stat: lookUp("stat", ";*"),
  symlink: system("symlink", "$$"),
  telldir: system("telldir", "*"),
  umask: system("umask", ";$"),
  unlink: system("unlink", "@"),
  utime: system("utime", "@"),

  // Processes and time
  alarm: system("alarm", "_"),
  exec: system("exec", "@"),
  fork: system("fork", "", { effects: ANYTHING }),
  getpgrp: system("getpgrp", ";$"),
  getppid: system("getppid", ""),
  getpriority: system("getpriority", "$$"),
  gmtime: { ...lookUp("gmtime", ";$"), effects: Effect.hooks },
  kill: system("kill", "@"),
  localtime: { ...lookUp("localtime", ";$"), effects: Effect.hooks },
  readpipe: lookUp("backticks", "_"),
  setpgrp: system("setpgrp", ";$$"),
  setpriority: system("setpriority", "$$$"),
  sleep: system("sleep", ";$"),
  system: system("system", "@"),
  time: system("time", "", { result: Type.number, effects: Effect.none }),
  times: lookUp("times", ""),
  wait: system("wait", ""),
  waitpid: system("waitpid", "$$"),

  // Users and groups
  endgrent: system("endgrent", ""),
  endpwent: system("endpwent", ""),
  getgrent: lookUp("getgrent", ""),
  getgrgid: lookUp("getgrgid", "$"),
  getgrnam: lookUp("getgrnam", "$"),
  getlogin: system("getlogin", ""),
  getpwent: lookUp("getpwent", ""),
  getpwnam: lookUp("getpwnam", "$"),
  getpwuid: lookUp("getpwuid", "$"),
  setgrent: system("setgrent", ""),
  setpwent: system("setpwent", ""),

  // Sockets
  accept: opener("accept", "**"),
  bind: system("bind", "*$"),
  connect: system("connect", "*$"),
  getpeername: system("getpeername", "*"),
  getsockname: system("getsockname", "*"),
  getsockopt: system("getsockopt", "*$$"),
  listen: system("listen", "*$"),
  recv: system("recv", "*R$$", READS_INTO),
  send: system("send", "*$$;$"),
  setsockopt: system("setsockopt", "*$$$"),
  shutdown: system("shutdown", "*$"),
  socket: opener("socket", "*$$$"),
  socketpair: opener("socketpair", "**$$$", [0, 1]),

  // Hosts, networks, protocols and services
  endhostent: system("endhostent", ""),
  endnetent: system("endnetent", ""),
  endprotoent: system("endprotoent", ""),
  endservent: system("endservent", ""),
  gethostbyaddr: lookUp("gethostbyaddr", "$$"),
  gethostbyname: lookUp("gethostbyname", "$"),
  gethostent: lookUp("gethostent", ""),
  getnetbyaddr: lookUp("getnetbyaddr", "$$"),
  getnetbyname: lookUp("getnetbyname", "$"),
  getnetent: lookUp("getnetent", ""),
  getprotobyname: lookUp("getprotobyname", "$"),
  getprotobynumber: lookUp("getprotobynumber", "$"),
  getprotoent: lookUp("getprotoent", ""),
  getservbyname: lookUp("getservbyname", "$$"),
  getservbyport: lookUp("getservbyport", "$$"),
  getservent: lookUp("getservent", ""),
  sethostent: system("sethostent", "$"),
  setnetent: system("setnetent", "$"),
  setprotoent: system("setprotoent", "$"),
  setservent: system("setservent", "$"),

  // Not supported
  chroot: unsupported("_"),
  msgctl: unsupported("$$$"),
  msgget: unsupported("$$"),
  msgrcv: unsupported("$$$$$"),
  msgsnd: unsupported("$$$"),
  semctl: unsupported("$$$$"),
  semget: unsupported("$$$"),
  semop: unsupported("$$"),
  shmctl: unsupported("$$$"),
  shmget: unsupported("$$$"),
  shmread: unsupported("$$$$"),
  shmwrite: unsupported("$$$$"),
  syscall: unsupported("$@"),
} satisfies Record<string, Builtin>;

const UNKNOWN = unsupported("@");

const byName = new Map<string, Builtin>(Object.entries(BUILTINS));

export function findBuiltin(name: string): Builtin | undefined {
  return byName.get(name);
}

/** One that the table does not know, such as `dump`, may do anything. */
export function builtinNamed(name: string): Builtin {
  return byName.get(name) ?? UNKNOWN;
}

export function isUnsupported(name: string): boolean {
  return builtinNamed(name).form === "unsupported";
}
