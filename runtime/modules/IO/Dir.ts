import {
  callCode,
  globNamed,
  globOf,
  integer,
  LIST,
  PerlArray,
  SCALAR,
  str,
  subIn,
  truthy,
  type Value,
} from "../../core/index.ts";
import { open } from "../../io/index.ts";
import {
  closedir,
  fileTest,
  lstat,
  opendir,
  readdir,
  rewinddir,
  rmdir,
  seekdir,
  telldir,
  unlink,
  utime,
} from "../../io/index.ts";
import { requireModule } from "../../program/require.ts";
import { defineModule } from "../define.ts";
import { checked, newHandleObject } from "./handle-objects.ts";
import { derivedFrom } from "../File/paths.ts";

const DIR_UNLINK = 1;

function openDirectory(self: Value, [path]: Value[]): Value {
  if (!truthy(opendir(self, path))) return undefined;
  globOf(self).hash.set("io_dir_path", path);
  return 1;
}

function construct(className: Value, args: Value[]): Value {
  const self = newHandleObject(className);
  return args.length === 0 || openDirectory(self, args) ? self : undefined;
}

function entryPath(self: Value, name: Value): Value {
  const directory = globOf(self).hash.get("io_dir_path");
  return derivedFrom([directory, name], `${str(directory)}/${str(name)}`);
}

function fetchStatus(self: Value, [name]: Value[]): Value {
  const fields = lstat(LIST, entryPath(self, name)) as Value[];
  if (fields.length === 0) return undefined;
  requireModule("File/stat.pm");
  return callCode(subIn(globNamed("File::stat::populate")), fields, SCALAR);
}

/** Storing a time creates the file if need be, and sets its times. */
function storeTimes(self: Value, [name, times]: Value[]): Value {
  const path = entryPath(self, name);
  if (!truthy(fileTest("e", path))) open(newHandleObject("IO::Dir"), [">>", path]);
  return utime([...(times instanceof PerlArray ? times.values() : [times, times]), path]);
}

function deleteEntry(self: Value, [name]: Value[]): Value {
  if (!truthy(globOf(self).hash.get("io_dir_unlink"))) return 0;
  const path = entryPath(self, name);
  return truthy(fileTest("d", path)) ? rmdir(path) : unlink([path]);
}

export function install(): void {
  defineModule("IO::Dir", {
    version: "1.49",
    exportOk: ["DIR_UNLINK"],
    constants: { DIR_UNLINK },
    subs: {
      new: checked("IO::Dir->new([DIRNAME])", construct),
      open: checked("$dh->open(DIRNAME)", openDirectory),
      close: checked("$dh->close()", closedir),
      read: checked("$dh->read()", (self, _args, want) => readdir(want, self)),
      seek: checked("$dh->seek(POS)", (self, [position]) => seekdir(self, position)),
      tell: checked("$dh->tell()", telldir),
      rewind: checked("$dh->rewind()", rewinddir),
      TIEHASH(args): Value {
        const self = construct(args.get(0), [args.get(1)]);
        if (self !== undefined)
          globOf(self).hash.set("io_dir_unlink", integer(args.get(2)) & DIR_UNLINK);
        return self;
      },
      FIRSTKEY: (args) => rewinddir(args.get(0)) && readdir(SCALAR, args.get(0)),
      NEXTKEY: (args) => readdir(SCALAR, args.get(0)),
      EXISTS: (args) => fileTest("e", entryPath(args.get(0), args.get(1))),
      FETCH: checked("$dh->FETCH(NAME)", fetchStatus),
      STORE: checked("$dh->STORE(NAME, TIME)", storeTimes),
      DELETE: checked("$dh->DELETE(NAME)", deleteEntry),
    },
  });
}
