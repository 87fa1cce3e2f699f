import { fail, globNamed, integer, placeAt, str, type SubBody } from "../core/index.ts";
import { S_IFMT } from "../host/types.ts";
import { defineModule } from "./define.ts";
import {
  CONTROL_CONSTANTS,
  FILE_TYPES,
  FOREIGN_OPEN_FLAGS,
  LOCK_CONSTANTS,
  MODE_CONSTANTS,
  OPEN_CONSTANTS,
  SEEK_CONSTANTS,
} from "./Fcntl/constants.ts";
import { words } from "../native/constant-lists.ts";

const LINUX_CONSTANTS = {
  DN_ACCESS: 1,
  DN_MODIFY: 2,
  DN_CREATE: 4,
  DN_DELETE: 8,
  DN_RENAME: 16,
  DN_ATTRIB: 32,
  DN_MULTISHOT: 2 ** 31,
  F_SETSIG: 10,
  F_GETSIG: 11,
  F_SETLEASE: 1024,
  F_GETLEASE: 1025,
  F_NOTIFY: 1026,
  F_SETPIPE_SZ: 1031,
  F_GETPIPE_SZ: 1032,
  LOCK_MAND: 32,
  LOCK_READ: 64,
  LOCK_WRITE: 128,
  LOCK_RW: 192,
  O_NOATIME: 0o1000000,
};

const FOREIGN_CONTROLS = `F_ALLOCSP F_ALLOCSP64 F_COMPAT F_DUP2FD F_FREESP F_FREESP64 F_FSYNC F_FSYNC64
  F_NODNY F_POSIX F_RDACC F_RDDNY F_RWACC F_RWDNY F_SHARE F_UNSHARE F_WRACC F_WRDNY`;
const FOREIGN_OPTIONAL =
  "O_ALT_IO O_EVTONLY O_IGNORE_CTTY O_NOLINK O_NOSIGPIPE O_NOTRANS O_SYMLINK O_TTY_INIT";
const FOREIGN_MODES = "S_ISTXT S_IFWHT S_ENFMT S_ISWHT S_ISENFMT";
const FOREIGN_COMPATIBLE = "FCREAT FDEFER FDSYNC FEXCL FLARGEFILE FRSYNC FSYNC FTRUNC";

function failWithPlace(message: string): never {
  const { pragmas, line } = placeAt();
  return fail(`${message} at ${pragmas.file} line ${line}\n`);
}

function unknownMacro(): never {
  const name = str(globNamed("Fcntl::AUTOLOAD").scalar.get()).replace(/.*::/, "");
  return failWithPlace(`${name} is not a valid Fcntl macro`);
}

function modeFunctions(): Record<string, SubBody> {
  const functions: Record<string, SubBody> = {
    S_IMODE: (args) => integer(args.get(0), "subroutine entry") & 0o7777,
    S_IFMT: (args) =>
      args.length === 0 ? S_IFMT : integer(args.get(0), "subroutine entry") & S_IFMT,
  };
  for (const [name, type] of Object.entries(FILE_TYPES)) {
    const test = name === "S_IFIFO" ? "S_ISFIFO" : name.replace("IF", "IS");
    functions[test] = (args) => (integer(args.get(0), "subroutine entry") & S_IFMT) === type;
  }
  return functions;
}

export function install(): void {
  const { O_APPEND, O_ASYNC, O_NONBLOCK } = OPEN_CONSTANTS;
  const compatible = {
    FAPPEND: O_APPEND,
    FASYNC: O_ASYNC,
    FNDELAY: O_NONBLOCK,
    FNONBLOCK: O_NONBLOCK,
  };
  const modes = { ...MODE_CONSTANTS, ...FILE_TYPES, _S_IFMT: S_IFMT };
  const usual = { ...OPEN_CONSTANTS, ...CONTROL_CONSTANTS };
  const subs = modeFunctions();
  const exportTags = {
    flock: Object.keys(LOCK_CONSTANTS),
    seek: Object.keys(SEEK_CONSTANTS),
    mode: [...Object.keys({ ...modes, ...subs }), ...words(FOREIGN_MODES)],
    Fcompat: [...Object.keys(compatible), ...words(FOREIGN_COMPATIBLE)],
  };
  const foreign = words(
    FOREIGN_OPEN_FLAGS,
    FOREIGN_CONTROLS,
    FOREIGN_OPTIONAL,
    FOREIGN_MODES,
    FOREIGN_COMPATIBLE,
  );
  defineModule("Fcntl", {
    version: "1.15",
    export: [...Object.keys(usual), ...words(FOREIGN_OPEN_FLAGS, FOREIGN_CONTROLS)],
    exportOk: [
      ...Object.keys(LINUX_CONSTANTS),
      ...words(FOREIGN_OPTIONAL),
      ...Object.values(exportTags).flat(),
    ],
    exportTags,
    subs: {
      ...subs,
      AUTOLOAD: unknownMacro,
      ...Object.fromEntries(
        foreign.map((name) => [
          name,
          {
            prototype: /^S_IS(WHT|ENFMT)/.test(name) ? undefined : "",
            body: () => failWithPlace(`Your vendor has not defined Fcntl macro ${name}, used`),
          },
        ]),
      ),
    },
    constants: {
      ...usual,
      ...modes,
      ...compatible,
      ...LOCK_CONSTANTS,
      ...SEEK_CONSTANTS,
      ...LINUX_CONSTANTS,
    },
  });
}
