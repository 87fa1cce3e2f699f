import { LIST, num, type Value, type Want, warnIf } from "../core/index.ts";
import { DAY, zoneOffsetAt } from "./time-zone.ts";

/** The calendar repeats every 400 years, which lets `Date` serve beyond its own range. */
const CYCLE = 146097 * DAY;
const LATEST = 6.77679762333168e16;
const EARLIEST = -6.77681005677552e16;

export function time(): number {
  return Math.floor(Date.now() / 1000);
}

/** Seconds, minutes, hours, day, month, year - 1900, weekday and day of the year. */
export function calendarFields(seconds: number): number[] {
  const cycles = Math.floor(seconds / CYCLE);
  const date = new Date((seconds - cycles * CYCLE) * 1000);
  const year = date.getUTCFullYear();
  return [
    date.getUTCSeconds(),
    date.getUTCMinutes(),
    date.getUTCHours(),
    date.getUTCDate(),
    date.getUTCMonth(),
    year + cycles * 400 - 1900,
    date.getUTCDay(),
    Math.floor((date.getTime() - Date.UTC(year, 0)) / (DAY * 1000)),
  ];
}

function describe([seconds, minutes, hours, day, month, year, weekday]: number[]): string {
  const dayName = "SunMonTueWedThuFriSat".slice(weekday * 3, weekday * 3 + 3);
  const monthName = "JanFebMarAprMayJunJulAugSepOctNovDec".slice(month * 3, month * 3 + 3);
  const clock = [hours, minutes, seconds].map((part) => String(part).padStart(2, "0")).join(":");
  return `${dayName} ${monthName} ${String(day).padStart(2)} ${clock} ${year + 1900}`;
}

function breakDown(op: "gmtime" | "localtime", want: Want, operands: Value[]): Value | Value[] {
  const seconds = operands.length === 0 ? time() : Math.floor(num(operands[0], op));
  if (!(seconds >= EARLIEST && seconds <= LATEST)) {
    const shown = Number.isFinite(seconds) ? BigInt(seconds) : String(seconds).replace("inity", "");
    warnIf("overflow", `${op}(${shown}) too ${seconds < 0 ? "small" : "large"}`);
    warnIf("overflow", `${op}(${shown}) failed`);
    return want === LIST ? [] : undefined;
  }
  const zone = op === "localtime" ? zoneOffsetAt(seconds) : undefined;
  const fields = calendarFields(seconds + (zone?.offset ?? 0));
  return want === LIST ? [...fields, zone?.isDst ? 1 : 0] : describe(fields);
}

export function gmtime(want: Want, ...operands: Value[]): Value | Value[] {
  return breakDown("gmtime", want, operands);
}

export function localtime(want: Want, ...operands: Value[]): Value | Value[] {
  return breakDown("localtime", want, operands);
}
