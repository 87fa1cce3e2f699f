// The special variables that describe the process.
import {
  Dual,
  fail,
  failReadOnly,
  type Glob,
  integer,
  str,
  type Value,
  VirtualHash,
} from "../core/index.ts";
import { errorNumbers } from "../host/errno.ts";
import * as host from "../host/index.ts";
import { fromSystemErrno, toSystemErrno } from "../host/system-numbers.ts";
import { Environment } from "./environment.ts";
import { osState, succeeded, systemBytes } from "./errno.ts";
import { errorMessage } from "./error-messages.ts";
import { unsupported } from "./unsupported.ts";

export function makeMagic(
  glob: Glob,
  get: () => Value,
  set: (value: Value) => void = failReadOnly,
): void {
  glob.scalar.extend().magic = { get, set };
}

/** `%!` */
class ErrorHash extends VirtualHash {
  get(key: Value): Value {
    const number = errorNumbers().get(str(key));
    if (number === undefined) return "";
    return number === osState.errno ? toSystemErrno(number) : 0;
  }

  set(): never {
    return fail("ERRNO hash is read only!");
  }

  exists(key: Value): boolean {
    return errorNumbers().has(str(key));
  }

  delete(): never {
    return this.set();
  }

  protected listKeys(): Value[] {
    return [...errorNumbers().keys()];
  }
}

/** `$<`, `$>`, `$(` and `$)`. Node cannot change a real id and leave the effective one alone. */
function defineCredential(glob: Glob, field: "uid" | "euid" | "gid" | "egid"): void {
  const get = (): Value => {
    const { [field]: id, groups } = host.credentials();
    return field.endsWith("uid") ? id : new Dual(id, [id, ...groups].join(" "));
  };
  makeMagic(glob, get, (value) => {
    if (value === undefined || integer(value) === integer(get())) return;
    if (field === "uid" || field === "gid") unsupported(`Changing $${glob.name}`);
    succeeded(host.setEffectiveId(field, integer(value)));
  });
}

function defineChildStatus(glob: Glob): void {
  makeMagic(
    glob,
    () => osState.childStatus,
    (value) => {
      const status = integer(value);
      osState.childStatus = status === -1 ? -1 : status & 0xffff;
    },
  );
}

function defineProgramName({ scalar }: Glob): void {
  scalar.extend().magic = {
    get: (cell) => cell.raw,
    set(value, cell): void {
      // The first value is the name that the program was started under.
      if (cell.raw !== undefined && value !== undefined)
        host.setProcessName(systemBytes(value, "scalar assignment"));
      cell.store(value);
    },
  };
}

export function processVariables(glob: Glob): void {
  switch (glob.name) {
    case "0":
      return defineProgramName(glob);
    case "!":
    case "\x05":
      if (glob.name === "!") glob.setHash(new ErrorHash());
      return makeMagic(
        glob,
        () => new Dual(toSystemErrno(osState.errno), errorMessage(osState.errno)),
        (value) => (osState.errno = fromSystemErrno(integer(value) | 0)),
      );
    case "?":
      return defineChildStatus(glob);
    case "\x03HILD_ERROR_NATIVE":
      return makeMagic(
        glob,
        () => osState.nativeChildStatus,
        (value) => (osState.nativeChildStatus = integer(value)),
      );
    case "\x14":
      return makeMagic(
        glob,
        () => osState.startTime,
        (value) => (osState.startTime = integer(value)),
      );
    case "$":
      return void glob.scalar.set(host.processId());
    case "\x0f":
      return void glob.scalar.set(host.systemName());
    case "\x06":
      return void glob.scalar.set(2);
    case "<":
      return defineCredential(glob, "uid");
    case ">":
      return defineCredential(glob, "euid");
    case "(":
      return defineCredential(glob, "gid");
    case ")":
      return defineCredential(glob, "egid");
    case "ENV":
      return glob.setHash(new Environment());
  }
}
