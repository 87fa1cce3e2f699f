import { callMethodNamed, globNamed, SCALAR, str, truthy, type Value } from "../../core/index.ts";
import { binmode, handleGlob, open, sysopen } from "../../io/index.ts";
import { loadNative } from "../../program/registry.ts";
import { defineModule } from "../define.ts";
import { importSlot } from "../Exporter/exporting.ts";
import { FOREIGN_OPEN_FLAGS, OPEN_CONSTANTS, SEEK_CONSTANTS } from "../Fcntl/constants.ts";
import { checked, newHandleObject, openModeString } from "./handle-objects.ts";
import { install as installSeekable } from "./Seekable.ts";

function openFile(self: Value, [file, ...rest]: Value[]): Value {
  const glob = handleGlob(self);
  if (rest.length === 0) return open(glob, [file]);
  const mode = str(rest[0]);
  if (/^\d+$/.test(mode)) return sysopen(glob, file, rest[0], rest[1]);
  return open(glob, [mode.includes(":") ? mode : openModeString(mode), file]);
}

function construct(className: Value, args: Value[]): Value {
  const self = newHandleObject(className ?? "IO::File");
  // A subclass may have an `open` of its own.
  return args.length === 0 || truthy(callMethodNamed("open", [self, ...args], SCALAR))
    ? self
    : undefined;
}

/** Unlike `new`, this does not call a subclass's `open`. */
function temporaryFile(className: Value): Value {
  const self = construct(className, []);
  return truthy(openFile(self, [undefined, "+>"])) ? self : undefined;
}

export function install(): void {
  loadNative("IO/Seekable.pm", installSeekable);
  const constants = [
    ...Object.keys({ ...SEEK_CONSTANTS, ...OPEN_CONSTANTS }),
    ...FOREIGN_OPEN_FLAGS.split(" "),
  ];
  const stash = defineModule("IO::File", {
    version: "1.48",
    export: constants,
    subs: {
      new: checked("IO::File->new([FILENAME [,MODE [,PERMS]]])", construct),
      new_tmpfile: (args) => temporaryFile(args.get(0)),
      open: checked("$fh->open(FILENAME [,MODE [,PERMS]])", openFile),
      binmode: checked("$fh->binmode([LAYER])", (self, layers) =>
        binmode(self, ...layers.filter(truthy)),
      ),
    },
  });
  stash.glob("ISA").array.assign(["IO::Handle", "IO::Seekable", "Exporter"]);
  for (const name of constants) importSlot(stash.glob(name), globNamed(`Fcntl::${name}`), "&");
}
