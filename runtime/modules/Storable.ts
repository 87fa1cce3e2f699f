// Storable.
import {
  fail,
  type Frame,
  globNamed,
  integer,
  newHash,
  type PerlHash,
  Referent,
  state,
  str,
  type SubBody,
  truthy,
  type Value,
} from "../core/index.ts";
import { LOCK_EX, LOCK_SH } from "../host/types.ts";
import { findIo, handleGlob } from "../io/handle.ts";
import { flock, truncate } from "../io/control.ts";
import type { Stream } from "../io/stream.ts";
import { takeBytes } from "../io/take.ts";
import { errorMessage, osState } from "../os/index.ts";
import { defineModule } from "./define.ts";
import { withFile } from "../native/whole-files.ts";
import { octetsOf } from "../native/octets.ts";
import { cloneDirectly } from "./Storable/clone.ts";
import { BLESS_OK, depthLimits, FILE_MAGIC, MAJOR, MINOR, TIE_OK } from "./Storable/format.ts";
import { Freezer } from "./Storable/freezer.ts";
import { Thawer } from "./Storable/thawer.ts";
import { loadNative } from "../program/registry.ts";
import { install as installCarp } from "./Carp.ts";
import { TRUNCATED, WireReader } from "./Storable/wire.ts";
import { words } from "../native/constant-lists.ts";

const ALL_FLAGS = BLESS_OK | TIE_OK;
const LONGEST_HEADER = 32;

const activity = { storing: 0, retrieving: 0, usedNetworkOrder: false };

function during<T>(what: "storing" | "retrieving", action: () => T): T {
  activity[what]++;
  try {
    return action();
  } finally {
    activity[what]--;
  }
}

function freeze(data: Value, isNetworkOrder: boolean, isCloning: boolean = false): string {
  if (!(data instanceof Referent)) fail("not a reference");
  activity.usedNetworkOrder = isNetworkOrder;
  return during("storing", () => new Freezer(isNetworkOrder, isCloning).freeze(data));
}

function thawFrom(
  source: (count: number) => string,
  flags: Value,
  isCloning: boolean = false,
): Value {
  const wire = new WireReader(source);
  const thawer = new Thawer(
    wire,
    integer(flags ?? globNamed("Storable::flags").scalar.get()),
    isCloning,
  );
  try {
    return during("retrieving", () => thawer.thaw());
  } catch (signal) {
    if (signal !== TRUNCATED) throw signal;
    return undefined;
  } finally {
    activity.usedNetworkOrder = wire.isNetworkOrder;
  }
}

function thaw(octets: string, flags: Value, isCloning: boolean = false): Value {
  let at = 0;
  return thawFrom((count) => octets.slice(at, (at += count)), flags, isCloning);
}

function dclone(args: Frame): Value {
  const data = args.get(0);
  if (!(data instanceof Referent)) fail("Not a reference");
  const isLimited = depthLimits().some(Number.isFinite);
  return (
    (isLimited ? undefined : cloneDirectly(data)) ??
    thaw(freeze(data, false, true), ALL_FLAGS, true)
  );
}

function streamOf(handle: Value): Stream {
  return findIo(handleGlob(handle))?.stream ?? fail("not a valid file descriptor");
}

function storeInHandle(handle: Value, octets: string): boolean {
  const stream = streamOf(handle);
  stream.write(FILE_MAGIC + octets);
  return stream.flush();
}

function failOn(action: string, path: Value): never {
  return fail(`can't ${action} ${str(path)}: ${errorMessage(osState.errno)}`);
}

/** The data is frozen before the file is opened, so that a failure leaves the old file alone. */
function storing(isNetworkOrder: boolean, locks: boolean): SubBody {
  return (args) => {
    const [data, path] = args.values();
    const octets = freeze(data, isNetworkOrder);
    if (args.length !== 2) fail("wrong argument number");
    let isOpen = false;
    const isWritten = withFile(locks ? ">>" : ">", path, (handle) => {
      isOpen = true;
      if (locks && !(truthy(flock(handle, LOCK_EX)) && truncate(handle, 0)))
        failOn("get exclusive lock on", path);
      storeInHandle(handle, octets);
    });
    return isOpen ? isWritten || undefined : failOn(locks ? "write into" : "create", path);
  };
}

function retrieveFromHandle(handle: Value, flags: Value): Value {
  const stream = streamOf(handle);
  stream.startReading();
  const magic = takeBytes(stream, FILE_MAGIC.length);
  if (magic.length < FILE_MAGIC.length) fail("Magic number checking on storable file failed");
  if (magic !== FILE_MAGIC) fail("File is not a perl storable");
  return thawFrom((count) => takeBytes(stream, count), flags);
}

function retrieving(locks: boolean): SubBody {
  return (args) => {
    const [path, flags] = args.values();
    let data: Value;
    const wasRead = withFile("<", path, (handle) => {
      if (locks && !truthy(flock(handle, LOCK_SH))) failOn("get shared lock on", path);
      data = retrieveFromHandle(handle, flags);
    });
    return wasRead ? data : failOn("open", path);
  };
}

function describeHeader(octets: string, mustBeFile: boolean): PerlHash | undefined {
  const isFile = octets.startsWith(FILE_MAGIC);
  let at = isFile ? FILE_MAGIC.length : 0;
  const next = (): number => octets.charCodeAt(at++);
  const first = next();
  const [major, netorder, minor] = [first >> 1, first & 1, next()];
  if ((mustBeFile && !isFile) || major < 2 || major > 4) return undefined;
  const facts = newHash([
    "version",
    `${major}.${minor}`,
    "version_nv",
    `${major}.${String(minor).padStart(3, "0")}`,
    "major",
    major,
    "minor",
    minor,
    "netorder",
    netorder,
  ]);
  if (netorder === 0) {
    const length = next();
    facts.set("byteorder", octets.slice(at, (at += length)));
    for (const size of ["intsize", "longsize", "ptrsize", "nvsize"].slice(0, minor < 2 ? 3 : 4))
      facts.set(size, next());
  }
  return at > octets.length ? undefined : facts.addPairs(["hdrsize", at]);
}

function fileMagic(args: Frame): Value {
  const path = args.get(0);
  let header = "";
  if (!withFile("<", path, (handle) => (header = takeBytes(streamOf(handle), LONGEST_HEADER))))
    fail(`Can't open '${str(path)}': ${errorMessage(osState.errno)}`);
  return describeHeader(header, true)?.addPairs(["file", path]);
}

function depthSetting(variable: string): SubBody {
  return (args) => {
    const cell = globNamed(`Storable::${variable}`).scalar;
    return args.length > 0 ? cell.set(args.get(0)) : cell.get();
  };
}

export function install(): void {
  loadNative("Carp.pm", installCarp);
  // What it reads may hold weak references and ties.
  state.needsCounts = true;
  const fromHandle: SubBody = (args) => retrieveFromHandle(args.get(0), args.get(1));
  const stash = defineModule("Storable", {
    version: "3.26",
    export: ["store", "retrieve"],
    exportOk: words(`nstore store_fd nstore_fd fd_retrieve freeze nfreeze thaw dclone
      retrieve_fd lock_store lock_nstore lock_retrieve file_magic read_magic
      BLESS_OK TIE_OK FLAGS_COMPAT stack_depth stack_depth_hash`),
    constants: {
      BLESS_OK,
      TIE_OK,
      FLAGS_COMPAT: ALL_FLAGS,
      CAN_FLOCK: 1,
      BIN_MAJOR: MAJOR,
      BIN_MINOR: MINOR,
      BIN_WRITE_MINOR: MINOR,
      BIN_VERSION_NV: "2.011",
      BIN_WRITE_VERSION_NV: "2.011",
    },
    subs: {
      mretrieve: (args) => thaw(octetsOf(args.get(0)), args.get(1)),
      dclone: { prototype: "$", body: dclone },
      freeze: (args) => freeze(args.get(0), false),
      nfreeze: (args) => freeze(args.get(0), true),
      thaw: (args) =>
        args.get(0) === undefined
          ? undefined
          : thaw(
              octetsOf(args.get(0), "Frozen string corrupt - contains characters outside 0-255"),
              args.get(1),
            ),
      store: storing(false, false),
      nstore: storing(true, false),
      lock_store: storing(false, true),
      lock_nstore: storing(true, true),
      store_fd: (args) => storeInHandle(args.get(1), freeze(args.get(0), false)) || undefined,
      nstore_fd: (args) => storeInHandle(args.get(1), freeze(args.get(0), true)) || undefined,
      retrieve: retrieving(false),
      lock_retrieve: retrieving(true),
      fd_retrieve: fromHandle,
      retrieve_fd: fromHandle,
      file_magic: fileMagic,
      read_magic: (args) => describeHeader(str(args.get(0)), truthy(args.get(1))),
      last_op_in_netorder: () => activity.usedNetworkOrder,
      is_storing: () => activity.storing > 0,
      is_retrieving: () => activity.retrieving > 0,
      stack_depth: depthSetting("recursion_limit"),
      stack_depth_hash: depthSetting("recursion_limit_hash"),
    },
  });
  const defaults = {
    flags: ALL_FLAGS,
    accept_future_minor: 1,
    downgrade_restricted: 1,
    recursion_limit: -1,
    recursion_limit_hash: -1,
  };
  for (const [name, value] of Object.entries(defaults))
    stash.glob(name).scalar.set(stash.glob(name).scalar.get() ?? value);
}
