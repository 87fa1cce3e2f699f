// C's `strftime` in the C locale, with glibc's flags and widths.
import type { ZoneOffset } from "../../../os/time-zone.ts";
import { type Fields, isoWeek, secondsAtGreenwich } from "./calendar.ts";
import { COMPOUND_FORMATS, DAY_NAMES, MONTH_NAMES } from "./names.ts";

type Padded = [number: number, width: number, padding?: string];

function numberFor(letter: string, fields: Fields, zone: ZoneOffset): Padded | undefined {
  const [seconds, minutes, hours, day, month, sinceCentury, weekday, dayOfYear] = fields;
  const year = sinceCentury + 1900;
  const lastTwoDigits = (number: number): Padded => [((number % 100) + 100) % 100, 2];
  switch (letter) {
    case "C":
      return [Math.floor(year / 100), 2];
    case "d":
      return [day, 2];
    case "e":
      return [day, 2, "_"];
    case "g":
      return lastTwoDigits(isoWeek(fields)[0]);
    case "G":
      return [isoWeek(fields)[0], 1];
    case "H":
      return [hours, 2];
    case "I":
      return [hours % 12 || 12, 2];
    case "j":
      return [dayOfYear + 1, 3];
    case "k":
      return [hours, 2, "_"];
    case "l":
      return [hours % 12 || 12, 2, "_"];
    case "m":
      return [month + 1, 2];
    case "M":
      return [minutes, 2];
    case "s":
      return [secondsAtGreenwich(fields) - zone.offset, 1, "_"];
    case "S":
      return [seconds, 2];
    case "u":
      return [weekday || 7, 1];
    case "U":
      return [Math.floor((dayOfYear + 7 - weekday) / 7), 2];
    case "V":
      return [isoWeek(fields)[1], 2];
    case "w":
      return [weekday, 1];
    case "W":
      return [Math.floor((dayOfYear + 7 - ((weekday + 6) % 7)) / 7), 2];
    case "y":
      return lastTwoDigits(year);
    case "Y":
      return [year, 1];
    default:
      return undefined;
  }
}

function textFor(letter: string, fields: Fields, zone: ZoneOffset): string | undefined {
  const [, , hours, , month, , weekday] = fields;
  switch (letter) {
    case "a":
      return DAY_NAMES[weekday].slice(0, 3);
    case "A":
      return DAY_NAMES[weekday];
    case "b":
    case "h":
      return MONTH_NAMES[month].slice(0, 3);
    case "B":
      return MONTH_NAMES[month];
    case "n":
      return "\n";
    case "p":
      return hours < 12 ? "AM" : "PM";
    case "P":
      return hours < 12 ? "am" : "pm";
    case "t":
      return "\t";
    case "z": {
      const minutes = Math.floor(Math.abs(zone.offset) / 60);
      return (
        (zone.offset < 0 ? "-" : "+") +
        String(Math.floor(minutes / 60) * 100 + (minutes % 60)).padStart(4, "0")
      );
    }
    case "Z":
      return zone.abbreviation;
    case "%":
      return "%";
    default:
      return letter in COMPOUND_FORMATS
        ? strftime(COMPOUND_FORMATS[letter], fields, zone)
        : undefined;
  }
}

export function strftime(format: string, fields: Fields, zone: ZoneOffset): string {
  return format.replace(
    /%([-_0^#]*)(\d*)[EO]?([^])/g,
    (all: string, flags: string, width: string, letter: string) => {
      const flag = flags.replace(/[\^#]/g, "").at(-1);
      const padded = numberFor(letter, fields, zone);
      if (padded !== undefined) {
        const [number, usualWidth, usualPadding] = padded;
        const padding = flag ?? usualPadding ?? "0";
        const wanted = padding === "-" ? Number(width) : Math.max(Number(width), usualWidth);
        if (padding !== "0") return String(number).padStart(wanted);
        return number < 0
          ? `-${String(-number).padStart(wanted - 1, "0")}`
          : String(number).padStart(wanted, "0");
      }
      let text = textFor(letter, fields, zone) ?? all;
      if (flags.includes("#") && /[pZ]/.test(letter)) text = text.toLowerCase();
      else if (flags.includes("^") || (flags.includes("#") && /[aAbBh]/.test(letter)))
        text = text.toUpperCase();
      return text.padStart(Number(width), flag === "0" ? "0" : " ");
    },
  );
}
