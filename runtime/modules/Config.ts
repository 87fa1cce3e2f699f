// %Config: the facts about this Perl that programs consult. It has no threads and no `fork`.
import { currentPackage, mainGlob, str, type Value } from "../core/index.ts";
import * as host from "../host/index.ts";
import { selected } from "../io/handle.ts";
import { print } from "../io/print.ts";
import { availableNatives } from "../program/registry.ts";
import { defineModule } from "./define.ts";
import { ComputedHash } from "../native/computed-hash.ts";
import { exportSymbols } from "./Exporter/exporting.ts";
import { signalNames } from "../os/signal-delivery.ts";
import { words } from "../native/constant-lists.ts";

const DEFINED = `d_alarm d_chown d_double_has_inf d_double_has_nan d_double_has_negative_zero
  d_double_has_subnormals d_double_style_ieee d_gettimeod d_link d_lstat d_mkdir d_pwgecos
  d_pwpasswd d_quad d_readlink
  d_rename d_rmdir d_symlink d_truncate d_umask d_waitpid use64bitall use64bitint uselargefiles useperlio
  d_fcntl i_fcntl d_dirfd d_fchdir d_fchmod d_fchown d_futimes d_seteuid d_setegid
  d_crypt d_setlocale usemallocwrap`;

const UNDEFINED = `d_fork d_pseudofork d_pwage d_pwchange d_pwclass d_pwcomment d_pwexpire d_pwquota
  d_socket d_syscall use5005threads usecrosscompile usedevel usedl
  useithreads uselongdouble usemorebits usemultiplicity usequadmath usethreads`;

const FIXED: Readonly<Record<string, string>> = {
  package: "perl5",
  version: "5.36.0",
  revision: "5",
  patchlevel: "36",
  subversion: "0",
  PERL_REVISION: "5",
  PERL_VERSION: "36",
  PERL_SUBVERSION: "0",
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
    privlib: holding("Benchmark.pm"),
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
  const bin = perlpath.replace(/\/[^/]*$/, "");
  const prefix = bin.replace(/\/[^/]*$/, "");
  return { bin, binexp: bin, scriptdir: bin, scriptdirexp: bin, prefix, prefixexp: prefix };
}

function settings(): Record<string, string | undefined> {
  const signals = signalNames();
  const extensions = availableNatives()
    .map((file) => file.replace(/\.pm$/, ""))
    .sort()
    .join(" ");
  const perlpath = str(mainGlob("\x18").scalar.get());
  return {
    ...FIXED,
    ...Object.fromEntries(words(DEFINED).map((name) => [name, "define"])),
    ...Object.fromEntries(words(UNDEFINED).map((name) => [name, undefined])),
    ...libraryDirectories(),
    osname: host.systemName(),
    archname: `js-${host.systemName()}`,
    perlpath,
    ...installation(perlpath),
    extensions,
    static_ext: extensions,
    startperl: `#!${perlpath}`,
    sig_name: `${signals.join(" ")} `,
    sig_num: `${signals.map((_, number) => number).join(" ")} `,
    sig_count: String(signals.length),
  };
}

let cached: Record<string, string | undefined> | undefined;

function names(): string[] {
  return Object.keys((cached ??= settings())).sort();
}

function assignment(name: string): string {
  return `${name}='${names().includes(name) ? (cached![name] ?? "undef") : "UNKNOWN"}'`;
}

function matching(source: Value): string[] {
  const pattern = new RegExp(`^(?:${str(source)})$`);
  return names()
    .filter((name) => pattern.test(name))
    .map(assignment);
}

export function install(): void {
  const stash = defineModule("Config", {
    version: "5.036000",
    export: ["%Config"],
    exportOk: ["myconfig", "config_sh", "config_vars", "config_re"],
    subs: {
      myconfig: () =>
        `Summary of my perl5 (revision 5 version 36 subversion 0) configuration:\n  osname=${host.systemName()}\n`,
      config_sh: () =>
        names()
          .map((name) => `${assignment(name)}\n`)
          .join(""),
      config_re: (args) => matching(args.get(0)),
      config_vars: (args) =>
        print(
          selected(),
          args.values().map((name) => `${assignment(str(name))};\n`),
        ),
      bincompat_options: () => [],
      non_bincompat_options: () => [],
      local_patches: () => [],
      import: (args) => exportSymbols("Config", currentPackage(), [":DEFAULT", ...args.values(1)]),
    },
  });
  const config = new ComputedHash(names, (name) => cached![name], "%Config::Config is read-only\n");
  stash.glob("Config").setHash(config);
}
