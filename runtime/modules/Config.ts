// %Config: the facts about this Perl that programs consult.
import {
  catchDie,
  currentPackage,
  fail,
  type Frame,
  mainGlob,
  str,
  type Value,
} from "../core/index.ts";
import * as host from "../host/index.ts";
import { LIBRARY_FOLDER } from "../host/tree/paths.ts";
import { selected } from "../io/handle.ts";
import { print } from "../io/print.ts";
import { availableNatives } from "../program/registry.ts";
import { defineModule } from "./define.ts";
import { ComputedHash } from "../native/computed-hash.ts";
import { exportSymbols } from "./Exporter/exporting.ts";
import { signalNames } from "../os/signal-delivery.ts";
import { words } from "../native/constant-lists.ts";
import { architectureName } from "./Config/architecture.ts";
import { dynamicPattern, matchList } from "../regex/index.ts";
import { whyCannotFork } from "../program/can-fork.ts";
import { corePorts, findPort } from "../program/ports.ts";
import { windowsSettings } from "./Config/windows.ts";

const DEFINED = `d_alarm d_chown d_double_has_inf d_double_has_nan d_double_has_negative_zero
  d_double_has_subnormals d_double_style_ieee d_gettimeod d_link d_lstat d_mkdir d_pwgecos
  d_pwpasswd d_quad d_readlink
  d_rename d_rmdir d_symlink d_truncate d_umask d_waitpid use64bitall use64bitint uselargefiles useperlio
  d_fcntl i_fcntl d_dirfd d_fchdir d_fchmod d_fchown d_futimes d_seteuid d_setegid
  d_crypt d_setlocale usemallocwrap d_flock d_getpwent d_getgrent d_setpwent d_setgrent d_endpwent
  d_endgrent d_getlogin d_getppid d_getpgrp d_getprior d_setprior d_times d_pipe d_dup2 d_select
  d_fsync d_getcwd d_seekdir d_telldir d_rewinddir d_readdir d_strftime d_mktime d_tzname d_uname
  d_statblks d_sigaction d_sigprocmask d_nl_langinfo d_nanosleep d_usleep d_ualarm d_longlong
  d_acosh d_fpclassify d_difftime d_strtod d_strtol d_strtoul d_mblen d_mbtowc d_wctomb d_mkfifo
  d_socket d_sockpair d_getaddrinfo d_getnameinfo d_inetaton d_inetntop d_inetpton d_gethbyname
  d_gethbyaddr d_getpbyname d_getpbynumber d_getsbyname d_getsbyport d_poll i_netdb i_niin i_sysun
  i_pwd i_grp i_langinfo usedl useposix default_inc_excludes_dot`;

const UNDEFINED = `d_pseudofork d_pwage d_pwchange d_pwclass d_pwcomment d_pwexpire d_pwquota
  d_syscall use5005threads usecrosscompile usedevel
  uselongdouble usemorebits usequadmath`;

/** Defined where the program can fork. That is worked out only if one of them is read. */
const WITH_FORK = /* @__PURE__ */ words("d_fork d_setsid d_setpgid d_setpgrp");
/** Threads are forked processes. A built program has them only if it can load the module. */
const WITH_THREADS = /* @__PURE__ */ words("useithreads usethreads usemultiplicity");

const FUNCTIONS = [
  "myconfig",
  "config_sh",
  "config_vars",
  "config_re",
  "compile_date",
  "local_patches",
  "bincompat_options",
  "non_bincompat_options",
  "header_files",
];

const FIXED: Readonly<Record<string, string>> = {
  package: "perl5",
  version: "5.36.0",
  revision: "5",
  patchlevel: "36",
  subversion: "0",
  PERL_REVISION: "5",
  PERL_VERSION: "36",
  PERL_SUBVERSION: "0",
  PATCHLEVEL: "36",
  SUBVERSION: "0",
  PERL_API_REVISION: "5",
  PERL_API_VERSION: "36",
  PERL_API_SUBVERSION: "0",
  PERL_CONFIG_SH: "true",
  taint_support: "",
  api_revision: "5",
  api_version: "36",
  api_subversion: "0",
  api_versionstring: "5.36.0",
  byteorder: "12345678",
  charbits: "8",
  charsize: "1",
  shortsize: "2",
  intsize: "4",
  longsize: "8",
  longlongsize: "8",
  ptrsize: "8",
  sizesize: "8",
  lseeksize: "8",
  ivsize: "8",
  uvsize: "8",
  nvsize: "8",
  doublesize: "8",
  longdblsize: "16",
  alignbytes: "8",
  ivtype: "long",
  uvtype: "unsigned long",
  nvtype: "double",
  doublekind: "3",
  longdblkind: "3",
  nvmantbits: "52",
  nv_preserves_uv_bits: "53",
  nv_overflows_integers_at: "9007199254740992",
  ivdformat: '"ld"',
  uvuformat: '"lu"',
  uvxformat: '"lx"',
  nvgformat: '"g"',
  randbits: "48",
  afsroot: "/afs",
  myuname: "",
  path_sep: ":",
  sh: "/bin/sh",
  startsh: "#!/bin/sh",
  _exe: "",
  exe_ext: "",
  so: "so",
  dlext: "so",
  cc: "",
  ccflags: "",
  optimize: "",
  config_args: "",
  osvers: "",
  inc_version_list: "",
  dynamic_ext: "",
};

/** The directories of the Perl library, where one is installed. */
function libraryDirectories(): Record<string, string> {
  const path = mainGlob("INC")
    .array.values()
    .map((entry) => str(entry));
  const holding = (file: string): string =>
    path.find((directory) => typeof host.stat(`${directory}/${file}`) !== "number") ?? "";
  const directories = {
    // A bundle has only the part of the library that it needs.
    privlib: holding("Benchmark.pm") || (path.includes(LIBRARY_FOLDER) ? LIBRARY_FOLDER : ""),
    archlib: holding("Opcode.pm"),
    sitelib: "",
    sitearch: "",
    vendorlib: "",
    vendorarch: "",
  };
  return Object.fromEntries(
    Object.entries(directories).flatMap(([name, directory]) => [
      [name, directory],
      [`${name}exp`, directory],
    ]),
  );
}

/** As if the executable were in the `bin` of an installation. */
function installation(perlpath: string): Record<string, string> {
  const bin = perlpath.replace(/[\\/][^\\/]*$/, "");
  const prefix = bin.replace(/[\\/][^\\/]*$/, "");
  return { bin, binexp: bin, scriptdir: bin, scriptdirexp: bin, prefix, prefixexp: prefix };
}

function settings(): Record<string, string | undefined> {
  const signals = signalNames();
  const extensions = [
    ...availableNatives().map((file) => file.replace(/\.pm$/, "")),
    ...corePorts(),
  ]
    .sort()
    .join(" ");
  const perlpath = str(mainGlob("\x18").scalar.get());
  return {
    ...FIXED,
    ...Object.fromEntries(words(DEFINED).map((name) => [name, "define"])),
    ...Object.fromEntries(
      [...words(UNDEFINED), ...WITH_FORK, ...WITH_THREADS].map((name) => [name, undefined]),
    ),
    ...(host.isWindows ? windowsSettings() : {}),
    ...libraryDirectories(),
    osname: host.systemName(),
    archname: architectureName(),
    perlpath,
    ...installation(perlpath),
    extensions,
    static_ext: extensions,
    startperl: `#!${perlpath}`,
    sig_name: `${signals.join(" ")} `,
    sig_num: `${signals.map((_, number) => number).join(" ")} `,
    sig_name_init: `${signals.map((name) => `"${name}", `).join("")}0`,
    sig_num_init: `${signals.map((_, number) => `${number}, `).join("")}0`,
    sig_count: String(signals.length),
  };
}

let cached: Record<string, string | undefined> | undefined;
let canFork: boolean | undefined;

function names(): string[] {
  return Object.keys((cached ??= settings())).sort();
}

function setting(name: string): string | undefined {
  const hasThreads = WITH_THREADS.includes(name) && findPort("threads") !== undefined;
  if (!WITH_FORK.includes(name) && !hasThreads) return cached![name];
  canFork ??= whyCannotFork() === undefined;
  return canFork ? "define" : undefined;
}

function assignment(name: string): string {
  return `${name}='${names().includes(name) ? (setting(name) ?? "undef") : "UNKNOWN"}'`;
}

/** A pattern that does not compile matches nothing. */
function matching(source: Value): string[] {
  let found: string[] = [];
  catchDie(() => {
    const pattern = dynamicPattern().of(["^(?:", source, ")="]);
    found = names()
      .map(assignment)
      .filter((line) => matchList(line, pattern).length > 0);
  });
  return found;
}

/** One query of `config_vars`. A colon before it leaves the names out, and one after it the line ends. */
function answer(request: Value): string {
  const [, before, query, after] = /^(:?)(.*?)(:?)$/s.exec(str(request))!;
  const lines = /\W/.test(query) ? matching(query) : [assignment(query)];
  return (lines.length > 0 ? lines : [`${query}: not found`])
    .map((line) => (before ? line.replace(/\w+=/, "") : line) + (after ? " " : ";\n"))
    .join("");
}

function importNames(args: Frame): void {
  const requested = args.length > 1 ? args.values(1).map((name) => str(name)) : ["%Config"];
  const stranger = requested.find((name) => name !== "%Config" && !FUNCTIONS.includes(name));
  if (stranger !== undefined) fail(`"${stranger}" is not exported by the Config module\n`);
  exportSymbols("Config", currentPackage(), requested);
}

export function install(): void {
  const stash = defineModule("Config", {
    version: "5.036000",
    export: ["%Config"],
    exportOk: FUNCTIONS,
    subs: {
      myconfig: () =>
        `Summary of my perl5 (revision 5 version 36 subversion 0) configuration:\n  osname=${host.systemName()}\n`,
      config_sh: () =>
        names()
          .map((name) => `${assignment(name)}\n`)
          .join(""),
      config_re: (args) => matching(args.get(0)),
      config_vars: (args) => print(selected(), args.values().map(answer)),
      compile_date: () => undefined,
      header_files: () => [],
      bincompat_options: () => [],
      non_bincompat_options: () => [],
      local_patches: () => [],
      import: importNames,
    },
  });
  const config = new ComputedHash(names, setting, "%Config::Config is read-only\n");
  stash.glob("Config").setHash(config);
}
