// Between seconds since the epoch and the fields of C's `struct tm`.
import { calendarFields } from "../../os/time.ts";
import { DAY, type ZoneOffset, zoneOffsetAt } from "../../os/time-zone.ts";

const DAYS_IN_400_YEARS = 146097;

export const UTC: ZoneOffset = { offset: 0, isDst: false, abbreviation: "UTC" };

/** Seconds, minutes, hours, day, month from 0 and year from 1900; then weekday and day of the year. */
export type Fields = readonly number[];

/** The time at which a clock in Greenwich shows the fields, which may be out of range. */
export function secondsAtGreenwich([seconds, minutes, hours, day, month, year]: Fields): number {
  const fullYear = 1900 + year + Math.floor(month / 12);
  // `Date` covers few years, but the calendar repeats.
  const cycles = Math.floor(fullYear / 400) - 5;
  const first = Date.UTC(fullYear - cycles * 400, month - Math.floor(month / 12) * 12) / 1000;
  return (
    first + (cycles * DAYS_IN_400_YEARS + day - 1) * DAY + hours * 3600 + minutes * 60 + seconds
  );
}

/** Brings fields into range, and fills in the rest. A leap second stays. */
export function normalized(fields: Fields): number[] {
  if (fields[0] !== 60) return calendarFields(secondsAtGreenwich(fields));
  return [60, ...calendarFields(secondsAtGreenwich([0, ...fields.slice(1)])).slice(1)];
}

/** The offset in force around a time, or the nearest one that is, or is not, for daylight saving. */
export function nearestOffset(time: number, isDst: boolean): ZoneOffset | undefined {
  for (let weeks = 0; weeks <= 54; weeks++) {
    for (const direction of [-1, 1]) {
      const zone = zoneOffsetAt(time + direction * weeks * 7 * DAY);
      if (zone.isDst === isDst) return zone;
    }
  }
  return undefined;
}

/** C's `mktime`. A negative `isDst` leaves daylight saving to the zone's rules. */
export function secondsAtLocal(fields: Fields, isDst: number): number {
  const wall = secondsAtGreenwich(fields);
  const nearby = [zoneOffsetAt(wall - DAY), zoneOffsetAt(wall + DAY)];
  const fitting = nearby.filter((zone) => zoneOffsetAt(wall - zone.offset).offset === zone.offset);
  if (isDst < 0) return wall - (fitting[0] ?? nearby[0]).offset;
  const wanted = isDst > 0;
  const zone = fitting.find((each) => each.isDst === wanted) ?? nearestOffset(wall, wanted);
  return wall - (zone?.offset ?? nearby[0].offset + (wanted ? 3600 : -3600));
}

export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

/** The year and week of ISO 8601: those of the week's Thursday. */
export function isoWeek(fields: Fields): [year: number, week: number] {
  const [, , , day, month, year, weekday] = fields;
  const thursday = normalized([0, 0, 0, day + 3 - ((weekday + 6) % 7), month, year]);
  return [thursday[5] + 1900, Math.floor(thursday[7] / 7) + 1];
}
