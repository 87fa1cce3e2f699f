// <time.h> and <sys/times.h>.
import { integer, SCALAR, str, stringify, Text, type Value, charsOf } from "../../core/index.ts";
import * as host from "../../host/index.ts";
import { localtime, time } from "../../os/time.ts";
import { type ZoneOffset, zoneOffsetAt } from "../../os/time-zone.ts";
import { nearestOffset, normalized, secondsAtLocal, UTC } from "../Time/calendar.ts";
import { DAY_NAMES, MONTH_NAMES } from "../Time/names.ts";
import { strftime } from "../Time/strftime.ts";
import type { PosixFunctions } from "./signature.ts";

const TICKS_PER_SECOND = 100;
const FIELDS = "sec, min, hour, mday, mon, year";

function numbers(values: readonly Value[]): number[] {
  return values.map((value) => integer(value, "subroutine entry"));
}

function formatTime([format, ...values]: Value[]): Value {
  const given = numbers(values);
  const fields = normalized(given);
  const isDst = given[8] ?? -1;
  const pattern = stringify(format, "subroutine entry");
  // glibc gives no offset for a time that does not say whether it is daylight saving time.
  const known =
    isDst < 0
      ? charsOf(pattern).replace(/%[%z]/g, (found) => (found === "%z" ? "" : found))
      : charsOf(pattern);
  const zone = /%\W*\d*[EO]?[szZ]|%_/.test(known)
    ? zoneOffsetAt(secondsAtLocal(fields, isDst))
    : UTC;
  const formatted = strftime(known, fields, zone);
  return pattern instanceof Text ? new Text(formatted) : formatted;
}

function asctime(values: Value[]): Value {
  const [seconds, minutes, hours, day, month, year, weekday = 0] = numbers(values);
  const clock = [hours, minutes, seconds].map((part) => String(part).padStart(2, "0")).join(":");
  const name = (names: readonly string[], index: number): string =>
    names[index]?.slice(0, 3) ?? "???";
  return `${name(DAY_NAMES, weekday)} ${name(MONTH_NAMES, month)}${String(day).padStart(3)} ${clock} ${year + 1900}\n`;
}

function mktime(values: Value[]): Value {
  const fields = numbers(values);
  const seconds = secondsAtLocal(fields, fields[8] ?? -1);
  return seconds === -1 ? undefined : seconds || "0 but true";
}

function tzname(): Value[] {
  const standard: ZoneOffset = nearestOffset(time(), false) ?? zoneOffsetAt(time());
  return [standard.abbreviation, (nearestOffset(time(), true) ?? standard).abbreviation];
}

export function timeFunctions(): PosixFunctions {
  return {
    [`strftime(fmt, ${FIELDS}, wday = -1, yday = -1, isdst = -1)`]: formatTime,
    [`asctime(${FIELDS}, wday = 0, yday = 0, isdst = -1)`]: asctime,
    [`mktime(${FIELDS}, wday = 0, yday = 0, isdst = -1)`]: mktime,
    "ctime(time)": ([seconds]) => `${str(localtime(SCALAR, seconds) as Value)}\n`,
    "difftime(time1, time2)": ([later, earlier]) => integer(later) - integer(earlier),
    // The zone is looked up each time that it is needed.
    "tzset()": () => [],
    "tzname()": tzname,
    "clock()": () => Math.round(host.processorTime().reduce((user, system) => user + system) * 1e6),
    "times()": () =>
      [Date.now() / 1000, ...host.processorTime(), ...host.childrenTime()].map((seconds) =>
        Math.floor(seconds * TICKS_PER_SECOND),
      ),
  };
}
