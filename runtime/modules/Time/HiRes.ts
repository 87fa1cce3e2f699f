import {
  arrayOf,
  fail,
  type Frame,
  integer,
  LIST,
  num,
  type SubBody,
  topicGlob,
  type Value,
} from "../../core/index.ts";
import { EINVAL } from "../../host/errno.ts";
import * as host from "../../host/index.ts";
import { setErrno } from "../../os/errno.ts";
import { setFileTimes } from "../../io/files.ts";
import { alarmClock, pause, setAlarm } from "../../os/signal-watch.ts";
import { statList, statusOf } from "../../io/stat.ts";
import { unsupported } from "../../os/unsupported.ts";
import { defineModule, type NativeSub } from "../define.ts";

const CONSTANTS = {
  CLOCKS_PER_SEC: 1e6,
  CLOCK_REALTIME: 0,
  CLOCK_MONOTONIC: 1,
  CLOCK_PROCESS_CPUTIME_ID: 2,
  CLOCK_THREAD_CPUTIME_ID: 3,
  CLOCK_MONOTONIC_RAW: 4,
  CLOCK_REALTIME_COARSE: 5,
  CLOCK_MONOTONIC_COARSE: 6,
  CLOCK_BOOTTIME: 7,
  ITIMER_REAL: 0,
  ITIMER_VIRTUAL: 1,
  ITIMER_PROF: 2,
  TIMER_ABSTIME: 1,
};

const CAPABILITIES = `usleep ualarm gettimeofday getitimer setitimer nanosleep clock_gettime clock_getres
  clock clock_nanosleep hires_stat futimens utimensat hires_utime`;

// Milliseconds in each unit.
const SECOND = 1e3;
const MICROSECOND = 1e-3;
const NANOSECOND = 1e-6;

function microseconds(): number {
  const precise = performance.timeOrigin + performance.now();
  // The precise clock does not follow the system's when that is set or the machine sleeps.
  return Math.floor((Math.abs(precise - Date.now()) < 50 ? precise : Date.now()) * 1e3);
}

function processorSeconds(): number {
  const [user, system] = host.processorTime();
  return user + system;
}

function readClock(clock: number): number {
  if (clock === CONSTANTS.CLOCK_REALTIME || clock === CONSTANTS.CLOCK_REALTIME_COARSE)
    return microseconds() / 1e6;
  if (clock === CONSTANTS.CLOCK_PROCESS_CPUTIME_ID || clock === CONSTANTS.CLOCK_THREAD_CPUTIME_ID)
    return processorSeconds();
  return clock > 0 && clock <= CONSTANTS.CLOCK_BOOTTIME
    ? performance.now() / SECOND
    : (setErrno(EINVAL) ?? -1);
}

function duration(name: string, value: Value): number {
  const amount = num(value);
  return amount < 0
    ? fail(`Time::HiRes::${name}(${amount}): negative time not invented yet`)
    : amount;
}

function sleepFor(amount: number, unit: number): number {
  const start = performance.now();
  pause(amount * unit);
  return (performance.now() - start) / unit;
}

function sleeper(name: string, unit: number): SubBody {
  return (args) => sleepFor(args.length === 0 ? Infinity : duration(name, args.get(0)), unit);
}

function alarmSetter(name: string, unit: number): SubBody {
  return (args) =>
    setAlarm(duration(name, args.get(0)) * unit, duration(name, args.get(1)) * unit) / unit;
}

function readTimer(which: Value): number[] {
  if (integer(which) !== CONSTANTS.ITIMER_REAL) unsupported("A timer of processor time");
  const left = alarmClock.due === Infinity ? 0 : Math.max(alarmClock.due - performance.now(), 0);
  return [left / SECOND, alarmClock.interval / SECOND];
}

function secondsIn(time: Value): number[] {
  return [0, 1].map((index) => num(arrayOf(time).get(index)));
}

function timeOfDay(): number[] {
  const now = microseconds();
  return [Math.floor(now / 1e6), now % 1e6];
}

function interval(args: Frame): number {
  const start = secondsIn(args.get(0));
  const end = args.get(1) === undefined ? timeOfDay() : secondsIn(args.get(1));
  return end[0] - start[0] + (end[1] - start[1]) / 1e6;
}

function statter(op: string): SubBody {
  return (args, want) => {
    const status = statusOf(args.length === 0 ? topicGlob().scalar.get() : args.get(0), op);
    return want === LIST
      ? statList(status, (milliseconds) => milliseconds / SECOND)
      : status !== undefined;
  };
}

const SUBS: Readonly<Record<string, NativeSub>> = {
  time: { prototype: "", body: () => microseconds() / 1e6 },
  gettimeofday: {
    prototype: "",
    body: (_args, want) => (want === LIST ? timeOfDay() : microseconds() / 1e6),
  },
  tv_interval: interval,
  sleep: { prototype: ";@", body: sleeper("sleep", SECOND) },
  usleep: { prototype: "$", body: sleeper("usleep", MICROSECOND) },
  nanosleep: { prototype: "$", body: sleeper("nanosleep", NANOSECOND) },
  alarm: { prototype: "$;$", body: alarmSetter("alarm", SECOND) },
  ualarm: { prototype: "$;$", body: alarmSetter("ualarm", MICROSECOND) },
  getitimer: {
    prototype: "$",
    body: (args, want) => readTimer(args.get(0)).slice(0, want === LIST ? 2 : 1),
  },
  setitimer: {
    prototype: "$$;$",
    body(args, want) {
      const old = readTimer(args.get(0));
      setAlarm(
        duration("setitimer", args.get(1)) * SECOND,
        duration("setitimer", args.get(2)) * SECOND,
      );
      return want === LIST ? old : old[0];
    },
  },
  clock: { prototype: "", body: processorSeconds },
  clock_gettime: { prototype: ";$", body: (args) => readClock(integer(args.get(0))) },
  clock_getres: {
    prototype: ";$",
    body: (args) => (readClock(integer(args.get(0))) < 0 ? -1 : 1e-6),
  },
  clock_nanosleep: {
    prototype: "$$;$",
    body(args) {
      const start =
        integer(args.get(2)) & CONSTANTS.TIMER_ABSTIME ? readClock(integer(args.get(0))) * 1e9 : 0;
      return sleepFor(duration("clock_nanosleep", args.get(1)) - start, NANOSECOND);
    },
  },
  stat: { prototype: ";$", body: statter("stat") },
  lstat: { prototype: ";$", body: statter("lstat") },
  utime: { prototype: "$$@", body: (args) => setFileTimes(args.values(), num) },
};

export function install(): void {
  const constants = {
    ...CONSTANTS,
    ...Object.fromEntries(CAPABILITIES.split(/\s+/).map((name) => [`d_${name}`, 1])),
  };
  defineModule("Time::HiRes", {
    version: "1.977",
    exportOk: Object.keys({ ...SUBS, ...constants }),
    constants,
    subs: SUBS,
  });
}
