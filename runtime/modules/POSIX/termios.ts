// POSIX::Termios. On Linux, `stty -g` reads and writes the fields of a `struct termios` as they are.
import { fail, type Frame, integer, type SubBody, type Value } from "../../core/index.ts";
import { EBADF, EINVAL, ENOTTY } from "../../host/errno.ts";
import * as host from "../../host/index.ts";
import type { HostFile, Status } from "../../host/types.ts";
import { fileAt } from "../../io/descriptors.ts";
import { unsupported } from "../../os/unsupported.ts";
import { defineSubs } from "../define.ts";
import { OpaqueObjects } from "../../native/opaque-objects.ts";
import { systemResult } from "./system.ts";
import { runUtility } from "./run-utility.ts";

/** The settings are these flags, then the control characters. */
const FLAGS = ["iflag", "oflag", "cflag", "lflag"];
const CONTROL_CHARACTERS = 32;
const CONTROL_FLAG = 2;
const SPEED_BITS = 0o10017;

const objects = /* @__PURE__ */ new OpaqueObjects<number[]>();

function settingsOf(args: Frame): number[] {
  return objects.find(args.get(0)) ?? fail("termios_ref is not of type POSIX::Termios");
}

function onTerminal(action: (settings: number[], terminal: HostFile) => Status): SubBody {
  return (args) => {
    const file = fileAt(integer(args.get(1)));
    if (!file?.isTerminal()) return systemResult(file === undefined ? -EBADF : -ENOTTY);
    if (host.systemName() !== "linux") unsupported("POSIX::Termios on a system other than Linux");
    return systemResult(action(settingsOf(args), file));
  };
}

function getattr(settings: number[], terminal: HostFile): Status {
  const fields = runUtility(["stty", "-g"], terminal)?.split(":");
  fields?.forEach((field, index) => (settings[index] = parseInt(field, 16)));
  return fields === undefined ? -EINVAL : 0;
}

function setattr(settings: number[], terminal: HostFile): Status {
  const fields = settings.map((field) => field.toString(16)).join(":");
  return runUtility(["stty", fields], terminal) === undefined ? -EINVAL : 0;
}

function characterIndex(args: Frame, method: string): number {
  const index = integer(args.get(1));
  return index >= 0 && index < CONTROL_CHARACTERS
    ? FLAGS.length + index
    : fail(`Bad ${method} subscript`);
}

function getSpeed(args: Frame): number {
  return settingsOf(args)[CONTROL_FLAG] & SPEED_BITS;
}

function setSpeed(args: Frame): Value {
  const speed = integer(args.get(1));
  if ((speed & ~SPEED_BITS) !== 0) return systemResult(-EINVAL);
  settingsOf(args)[CONTROL_FLAG] += speed - getSpeed(args);
  return systemResult(0);
}

export function defineTermios(): void {
  defineSubs("POSIX::Termios", {
    new: (args) =>
      objects.create(
        args.get(0) ?? "POSIX::Termios",
        new Array<number>(FLAGS.length + CONTROL_CHARACTERS).fill(0),
      ),
    getattr: onTerminal(getattr),
    setattr: onTerminal(setattr),
    getcc: (args) => settingsOf(args)[characterIndex(args, "getcc")],
    setcc: (args) =>
      void (settingsOf(args)[characterIndex(args, "setcc")] = integer(args.get(2)) & 255),
    getispeed: getSpeed,
    getospeed: getSpeed,
    setispeed: setSpeed,
    setospeed: setSpeed,
  });
  for (const [index, flag] of FLAGS.entries()) {
    defineSubs("POSIX::Termios", {
      [`get${flag}`]: (args) => settingsOf(args)[index],
      [`set${flag}`]: (args) => void (settingsOf(args)[index] = integer(args.get(1)) >>> 0),
    });
  }
}
