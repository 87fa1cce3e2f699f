// Time::Seconds.
import {
  bless,
  fail,
  type Frame,
  isa,
  newScalarRef,
  num,
  Referent,
  scalarOf,
  type SubBody,
  truthy,
  type Value,
} from "../../core/index.ts";
import { defineModule } from "../define.ts";
import { defineOperators } from "../../native/overloads.ts";

const DURATIONS = {
  ONE_MINUTE: 60,
  ONE_HOUR: 3600,
  ONE_DAY: 86400,
  ONE_WEEK: 604800,
  ONE_MONTH: 2629744,
  ONE_YEAR: 31556930,
  ONE_FINANCIAL_MONTH: 2592000,
  LEAP_YEAR: 31622400,
  NON_LEAP_YEAR: 31536000,
};

export function newSeconds(seconds: Value): Referent {
  return bless(newScalarRef(seconds), "Time::Seconds");
}

function secondsIn(value: Value): number {
  if (!(value instanceof Referent)) return num(value);
  return isa(value, "Time::Seconds")
    ? num(scalarOf(value).get())
    : fail("Can't use non Seconds object in operator overload");
}

function operands(args: Frame): [number, number] {
  const [left, right] = [secondsIn(args.get(0)), secondsIn(args.get(1))];
  return truthy(args.get(2)) ? [right, left] : [left, right];
}

function changing(sign: number): SubBody {
  return (args) => {
    scalarOf(args.get(0)).set(secondsIn(args.get(0)) + sign * secondsIn(args.get(1)));
    return args.get(0);
  };
}

function measuredIn(...divisors: number[]): SubBody {
  return (args) => divisors.reduce((amount, divisor) => amount / divisor, secondsIn(args.get(0)));
}

function pretty(args: Frame): string {
  const seconds = secondsIn(args.get(0));
  const total = Math.abs(seconds);
  const units = [
    ["day", 86400, Infinity],
    ["hour", 3600, 24],
    ["minute", 60, 60],
    ["second", 1, 60],
  ] as const;
  const parts = units
    .filter(([, length]) => total >= length || length === 1)
    .map(([unit, length, limit]) => {
      const count = Math.floor(total / length) % limit;
      return `${count} ${unit}${count === 1 ? "" : "s"}`;
    });
  return (seconds < 0 ? "minus " : "") + parts.join(", ");
}

export function install(): void {
  const subs = {
    new: (args) => bless(newScalarRef(args.get(1) ?? 0), args.get(0)),
    copy: (args) => newSeconds(secondsIn(args.get(0))),
    seconds: (args) => scalarOf(args.get(0)).get(),
    minutes: measuredIn(60),
    hours: measuredIn(60, 60),
    days: measuredIn(60, 60, 24),
    weeks: measuredIn(60, 60, 24, 7),
    months: measuredIn(60, 60, 24, 30.4368541),
    financial_months: measuredIn(60, 60, 24, 30),
    years: measuredIn(60, 60, 24, 365.24225),
    pretty,
    compare: (args) => Math.sign(operands(args).reduce((left, right) => left - right)),
    add: (args) => newSeconds(operands(args).reduce((left, right) => left + right)),
    subtract: (args) => newSeconds(operands(args).reduce((left, right) => left - right)),
    add_to: changing(1),
    subtract_from: changing(-1),
  } satisfies Record<string, SubBody>;
  defineModule("Time::Seconds", {
    version: "1.3401",
    export: Object.keys(DURATIONS),
    exportOk: ["cs_sec", "cs_mon"],
    constants: { ...DURATIONS, cs_sec: 0, cs_mon: 1 },
    subs,
  });
  defineOperators(
    "Time::Seconds",
    {
      "0+": subs.seconds,
      '""': subs.seconds,
      "<=>": subs.compare,
      "+": subs.add,
      "-": subs.subtract,
      "+=": subs.add_to,
      "-=": subs.subtract_from,
      "=": subs.copy,
    },
    "undef",
  );
}
