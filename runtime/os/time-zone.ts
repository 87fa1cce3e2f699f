// The local time zone, read as the C library reads it: from $ENV{TZ} and the zoneinfo files.
// JavaScript's `Date` knows neither abbreviations nor whether a time is daylight saving time.
import { environmentVariable } from "./environment.ts";
import { readWholeFile } from "./read-file.ts";

export interface ZoneOffset {
  /** Seconds east of Greenwich. */
  offset: number;
  isDst: boolean;
  abbreviation: string;
}

type Zone = (time: number) => ZoneOffset;

export const DAY = 86400;
const CLOCK = String.raw`[+-]?\d+(?::\d+){0,2}`;

function parseClock(clock: string): number {
  const [hours, minutes = 0, seconds = 0] = clock.split(":").map((part) => Math.abs(Number(part)));
  return (clock[0] === "-" ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds);
}

/** The wall-clock moment at which a rule such as "M3.2.0/2" takes effect in a year. */
function momentOf(rule: string, year: number): number {
  const [date, clock = "2"] = rule.split("/");
  const midnight = (month: number, day: number): number => Date.UTC(year, month, day) / 1000;
  const [first, week, weekday] = date.replace(/^[MJ]/, "").split(".").map(Number);
  let start = midnight(0, first + 1);
  if (date[0] === "J") start = first < 60 ? midnight(0, first) : midnight(2, first - 59);
  if (date[0] === "M") {
    const firstWeekday = new Date(midnight(first - 1, 1) * 1000).getUTCDay();
    start = midnight(first - 1, 1 + ((weekday - firstWeekday + 7) % 7) + (week - 1) * 7);
    if (start >= midnight(first, 1)) start -= 7 * DAY;
  }
  return start + parseClock(clock);
}

/** A POSIX description such as "CET-1CEST,M3.5.0,M10.5.0/3". */
function parseDescription(description: string): Zone | undefined {
  const name = "([A-Za-z]{3,}|<[^>]+>)";
  const match = new RegExp(`^${name}(${CLOCK})(?:${name}(${CLOCK})?(?:,([^,]+),(.+))?)?$`).exec(
    description,
  );
  if (match === null) return undefined;
  const [, standardName, clock, summerName, summerClock, begins = "M3.2.0", ends = "M11.1.0"] =
    match;
  const bare = (quoted: string): string => quoted.replace(/[<>]/g, "");
  const standard = {
    offset: 0 - parseClock(clock),
    isDst: false,
    abbreviation: bare(standardName),
  };
  if (summerName === undefined) return () => standard;
  const offset = summerClock === undefined ? standard.offset + 3600 : 0 - parseClock(summerClock);
  const summer = { offset, isDst: true, abbreviation: bare(summerName) };
  return (time) => {
    const year = new Date((time + standard.offset) * 1000).getUTCFullYear();
    const start = momentOf(begins, year) - standard.offset;
    const end = momentOf(ends, year) - summer.offset;
    return (start < end ? time >= start && time < end : time >= start || time < end)
      ? summer
      : standard;
  };
}

/** A TZif file of version 2 or later (RFC 8536). */
function parseZoneFile(bytes: string | undefined): Zone | undefined {
  if (bytes === undefined || !/^TZif[2-9]/.test(bytes)) return undefined;
  const view = new DataView(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)).buffer);
  const countsAt = (header: number): number[] =>
    [0, 1, 2, 3, 4, 5].map((at) => view.getUint32(header + 20 + at * 4));
  const [utc, standard, leaps, oldTimes, oldTypes, oldNames] = countsAt(0);
  const header = 44 + oldTimes * 5 + oldTypes * 6 + oldNames + leaps * 8 + standard + utc;
  const [, , , timeCount, typeCount] = countsAt(header);
  const times = Array.from({ length: timeCount }, (_, at) =>
    Number(view.getBigInt64(header + 44 + at * 8)),
  );
  const indexes = header + 44 + timeCount * 8;
  const types = Array.from({ length: typeCount }, (_, index) => {
    const at = indexes + timeCount + index * 6;
    const name = indexes + timeCount + typeCount * 6 + view.getUint8(at + 5);
    return {
      offset: view.getInt32(at),
      isDst: view.getUint8(at + 4) !== 0,
      abbreviation: bytes.slice(name, bytes.indexOf("\0", name)),
    };
  });
  const future = parseDescription(bytes.split("\n").at(-2) ?? "");
  return (time) => {
    const last = times.findLastIndex((transition) => transition <= time);
    if (future !== undefined && last === timeCount - 1) return future(time);
    return types[last < 0 ? 0 : view.getUint8(indexes + last)];
  };
}

/** Where there are no zone files, as in a browser, JavaScript's own knowledge serves. */
function zoneFromIntl(name: string | undefined): Zone | undefined {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
  } catch {
    return undefined;
  }
  const offsetAt = (milliseconds: number): number =>
    parseClock(format.format(milliseconds).split("GMT")[1] || "0");
  return (time) => {
    const date = new Date(Math.min(Math.max(time, -8e12), 8e12) * 1000);
    const offset = offsetAt(date.getTime());
    const winter = Math.min(
      ...[0, 6].map((month) => offsetAt(Date.UTC(date.getUTCFullYear(), month))),
    );
    const { timeZone } = format.resolvedOptions();
    const abbreviation = date
      .toLocaleString("en-US", { timeZone, timeZoneName: "short" })
      .split(" ")
      .at(-1)!;
    return { offset, isDst: offset > winter, abbreviation };
  };
}

function loadZone(setting: string | undefined): Zone {
  const name = setting?.replace(/^:/, "");
  let path = name ?? "/etc/localtime";
  if (path[0] !== "/") path = `${environmentVariable("TZDIR") ?? "/usr/share/zoneinfo"}/${path}`;
  const universal = {
    offset: 0,
    isDst: false,
    abbreviation: name?.match(/^[A-Za-z]{3,}/)?.[0] ?? "UTC",
  };
  const zone = parseZoneFile(readWholeFile(path)) ?? parseDescription(name ?? "");
  return zone ?? (name === "" ? undefined : zoneFromIntl(name)) ?? ((): ZoneOffset => universal);
}

const zones = /* @__PURE__ */ new Map<string | undefined, Zone>();

/** The offset in force at a time, given in seconds since the epoch. */
export function zoneOffsetAt(time: number): ZoneOffset {
  const setting = environmentVariable("TZ");
  if (!zones.has(setting)) zones.set(setting, loadZone(setting));
  return zones.get(setting)!(time);
}
