import {
  charOf,
  encodeUtf8,
  enter,
  fail,
  findGlob,
  type Frame,
  globOf,
  heldGlob,
  integer,
  leave,
  LIST,
  localScalar,
  mainGlob,
  onLeave,
  ref,
  Referent,
  str,
  type SubBody,
  truthy,
  type Value,
  warnText,
} from "../../core/index.ts";
import { EBADF, EINVAL } from "../../host/errno.ts";
import * as host from "../../host/index.ts";
import { O_NONBLOCK } from "../../host/types.ts";
import { handles, selected } from "../../io/handle.ts";
import * as io from "../../io/index.ts";
import type { Stream } from "../../io/stream.ts";
import { setErrno, succeeded } from "../../os/errno.ts";
import { stat } from "../../io/stat.ts";
import { substr } from "../../ops/index.ts";
import { defineModule, type NativeSub } from "../define.ts";
import { SEEK_CONSTANTS } from "../Fcntl/constants.ts";
import { checked, newHandleObject, openModeString } from "./handle-objects.ts";
import { loadNative } from "../../program/registry.ts";
import { install as installCarp } from "../Carp.ts";
import { install as installIo } from "../IO.ts";
import { loadAtFirstCall } from "../../native/first-call.ts";

const BUFFER_MODES = { _IOFBF: 0, _IOLBF: 1, _IONBF: 2 };

function streamOf(self: Value): Stream | undefined {
  return io.findIo(io.handleGlob(self))?.stream ?? setErrno(EINVAL);
}

function fdopen(self: Value, [source, mode]: Value[]): Value {
  const isNumber = heldGlob(source) === undefined && /^\d+$/.test(str(source));
  const opened = io.open(io.handleGlob(self), [
    `${openModeString(str(mode))}&${isNumber ? "=" : ""}`,
    source,
  ]);
  return truthy(opened) ? self : undefined;
}

function exchange(name: string, args: Frame, fallback?: Value): Value {
  const { scalar } = mainGlob(name);
  const old = scalar.get();
  if (args.length > 1 || fallback !== undefined)
    scalar.set(args.length > 1 ? args.get(1) : fallback);
  return old;
}

/** Runs `action` with a handle selected. */
function whileSelected(handle: Value, action: () => Value): Value {
  const scope = enter();
  const previous = selected();
  previous.owners++;
  onLeave(() => {
    io.selectHandle(previous);
    previous.owners--;
  });
  io.selectHandle(handle);
  const result = action();
  leave(scope);
  return result;
}

/** The method for a variable that each handle has its own of. */
function perHandle(name: string, fallback?: Value): SubBody {
  return (args) => {
    const self = args.get(0);
    const isHandle =
      self instanceof Referent ||
      heldGlob(self) !== undefined ||
      findGlob(str(self))?.io !== undefined;
    return whileSelected(isHandle ? self : selected(), () => exchange(name, args, fallback));
  };
}

function shared(method: string, name: string): Record<string, SubBody> {
  return {
    [method]: (args) => {
      if (truthy(ref(args.get(0)))) warnText(`${method} is not supported on a per-handle basis`);
      return exchange(name, args);
    },
  };
}

function lineNumber(args: Frame): Value {
  const handle = truthy(ref(args.get(0))) ? globOf(args.get(0)) : handles.lastRead;
  const state = handle && io.ioOf(handle);
  const old = state?.lines;
  if (state !== undefined && args.length > 1) state.lines = integer(args.get(1));
  return old;
}

function flush(self: Value): Value {
  const stream = streamOf(self);
  if (stream === undefined || !io.ioOf(io.handleGlob(self)).canWrite) return setErrno(EINVAL);
  return stream.flush() ? "0 but true" : undefined;
}

function ungetc(self: Value, [value]: Value[]): Value {
  const stream = streamOf(self);
  if (stream === undefined) return -1;
  const code = integer(value);
  if (code < 0) fail("Negative character number in ungetc\n");
  if (code > 0xff && !stream.utf8) fail("Wide character number in ungetc\n");
  stream.startReading();
  stream.unread(stream.utf8 ? encodeUtf8(charOf(code)) : charOf(code));
  return code;
}

function blocking(self: Value, args: Value[]): Value {
  const file = streamOf(self)?.file;
  if (file === undefined) return setErrno(EBADF);
  const old = (file.flags & O_NONBLOCK) === 0 ? 1 : 0;
  if (args.length > 0)
    file.flags = truthy(args[0]) ? file.flags & ~O_NONBLOCK : file.flags | O_NONBLOCK;
  return old;
}

/** Prints without the `$\` that `print` would add. */
function write(self: Value, [data, length, offset]: Value[]): Value {
  localScalar(mainGlob("\\"));
  return io.print(io.handleGlob(self), [
    length === undefined ? data : substr(data, offset ?? 0, length),
  ]);
}

function formline(args: Frame): Value {
  const accumulator = localScalar(mainGlob("\x01"));
  localScalar(mainGlob("\\"));
  io.formline(args.get(1), args.cells().slice(2));
  return io.print(io.handleGlob(args.get(0)), [accumulator.get()]);
}

function formatWrite(self: Value, args: Value[]): Value {
  const { page } = io.ioOf(io.handleGlob(self));
  const { formatName } = page;
  onLeave(() => (page.formatName = formatName));
  if (args.length > 0) page.formatName = args[0];
  return io.write(self);
}

function reader(usage: string, read: typeof io.read): NativeSub {
  const body = checked(usage, (self, [, length, offset], _want, frame) =>
    read(self, frame.cell(1), length, offset ?? 0),
  );
  return { copiesArguments: false, body };
}

function notImplemented(name: string): SubBody {
  return () => fail(`IO::Handle::${name} not implemented on this architecture`);
}

function subs(): Record<string, NativeSub> {
  const getline = checked("$io->getline()", (self) => io.readLine(self));
  return {
    new: checked("IO::Handle->new()", newHandleObject),
    new_from_fd: checked("IO::Handle->new_from_fd(FD, MODE)", (self, args) =>
      fdopen(newHandleObject(self), args),
    ),
    DESTROY: () => {},
    constant: (args) =>
      (({ ...SEEK_CONSTANTS, ...BUFFER_MODES }) as Record<string, Value>)[str(args.get(0))],
    _open_mode_string: (args) => openModeString(str(args.get(0))),
    fdopen: checked("$io->fdopen(FD, MODE)", fdopen),
    close: checked("$io->close()", (self) => io.close(self)),
    opened: checked("$io->opened()", (self) => io.fileno(self) !== undefined),
    fileno: checked("$io->fileno()", io.fileno),
    getc: checked("$io->getc()", (self) => io.getc(self)),
    eof: checked("$io->eof()", (self) => io.eof(self)),
    print: (args) => io.print(io.handleGlob(args.get(0)), args.values(1)),
    say: (args) => io.say(io.handleGlob(args.get(0)), args.values(1)),
    printf: checked("$io->printf(FMT,[ARGS])", (self, args) =>
      io.printf(io.handleGlob(self), args),
    ),
    printflush(args): Value {
      const result = io.print(io.handleGlob(args.get(0)), args.values(1));
      return streamOf(args.get(0))?.flush() === false ? undefined : result;
    },
    getline,
    gets: getline,
    getlines: checked("$io->getlines()", (self, _args, want) =>
      want === LIST
        ? io.readLines(self)
        : fail("Can't call $io->getlines in a scalar context, use $io->getline"),
    ),
    read: reader("$io->read(BUF, LEN [, OFFSET])", io.read),
    sysread: reader("$io->sysread(BUF, LEN [, OFFSET])", io.sysread),
    write: checked("$io->write(BUF [, LEN [, OFFSET]])", write),
    syswrite: checked("$io->syswrite(BUF [, LEN [, OFFSET]])", (self, [data, length, offset]) =>
      length === undefined ? io.syswrite(self, data) : io.syswrite(self, data, length, offset ?? 0),
    ),
    truncate: checked("$io->truncate(LEN)", (self, [length]) =>
      io.truncate(io.handleGlob(self), length),
    ),
    stat: checked("$io->stat()", (self, _args, want) => stat(want, io.handleGlob(self))),
    fcntl: checked("$io->fcntl(OP, VALUE)", (self, [request, value]) =>
      io.fcntl(self, request, value),
    ),
    ioctl: checked("$io->ioctl(OP, VALUE)", (self) => io.ioctl(self)),
    flush: (args) => flush(args.get(0)),
    sync(args): Value {
      const file = streamOf(args.get(0))?.file;
      return file !== undefined && succeeded(host.syncFile(file)) ? "0 but true" : undefined;
    },
    error: (args) => Number(streamOf(args.get(0))?.error !== 0),
    clearerr(args): Value {
      const stream = streamOf(args.get(0));
      return stream === undefined ? -1 : (stream.error = 0);
    },
    untaint: (args) => (streamOf(args.get(0)) === undefined ? -1 : 0),
    ungetc: checked("$io->ungetc(ORD)", ungetc),
    blocking: checked("$io->blocking([BOOL])", blocking),
    setbuf: notImplemented("setbuf"),
    setvbuf: notImplemented("setvbuf"),
    formline: { copiesArguments: false, body: formline },
    format_write: checked("$io->write( [FORMAT] )", formatWrite),
    input_line_number: lineNumber,
    autoflush: perHandle("|", 1),
    format_page_number: perHandle("%"),
    format_lines_per_page: perHandle("="),
    format_lines_left: perHandle("-"),
    format_name: perHandle("~"),
    format_top_name: perHandle("^"),
    ...shared("output_field_separator", ","),
    ...shared("output_record_separator", "\\"),
    ...shared("input_record_separator", "/"),
    ...shared("format_line_break_characters", ":"),
    ...shared("format_formfeed", "\f"),
  };
}

export function install(): void {
  loadNative("Carp.pm", installCarp);
  loadNative("IO.pm", installIo);
  loadAtFirstCall("Symbol");
  const methods = subs();
  const constants = { ...SEEK_CONSTANTS, ...BUFFER_MODES };
  const exportable = /^(autoflush|(in|out)put_\w+|format_\w+|print\w*|say|getlines?|flush)$/;
  defineModule("IO::Handle", {
    version: "1.48",
    isa: ["Exporter"],
    exportOk: [
      ...Object.keys(methods).filter((name) => exportable.test(name)),
      ...Object.keys(constants),
    ],
    subs: methods,
    constants,
  });
}
