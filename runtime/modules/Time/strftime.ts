// C's `strftime` in the C locale, with glibc's flags and widths.
import { TemplateCache } from "../../ops/template-cache.ts";
import type { ZoneOffset } from "../../os/time-zone.ts";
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

interface Conversion {
  written: string;
  flags: string;
  /** The flag that says how to pad, if any. */
  padding: string | undefined;
  width: number;
  letter: string;
}

function parse(format: string): (string | Conversion)[] {
  return Array.from(
    format.matchAll(/%([-_0^#]*)(\d*)[EO]?([^])|%|[^%]+/g),
    ([written, flags, width, letter]) =>
      letter === undefined
        ? written
        : {
            written,
            flags,
            padding: flags.replace(/[\^#]/g, "").at(-1),
            width: Number(width),
            letter,
          },
  );
}

function padNumber([number, usualWidth, usualPadding]: Padded, conversion: Conversion): string {
  const padding = conversion.padding ?? usualPadding ?? "0";
  const width = padding === "-" ? conversion.width : Math.max(conversion.width, usualWidth);
  if (padding !== "0") return String(number).padStart(width);
  return number < 0
    ? `-${String(-number).padStart(width - 1, "0")}`
    : String(number).padStart(width, "0");
}

function convert(conversion: Conversion, fields: Fields, zone: ZoneOffset): string {
  const { letter, flags } = conversion;
  const number = numberFor(letter, fields, zone);
  if (number !== undefined) return padNumber(number, conversion);
  let text = textFor(letter, fields, zone) ?? conversion.written;
  if (flags.includes("#") && /[pZ]/.test(letter)) text = text.toLowerCase();
  else if (flags.includes("^") || (flags.includes("#") && /[aAbBh]/.test(letter)))
    text = text.toUpperCase();
  return text.padStart(conversion.width, conversion.padding === "0" ? "0" : " ");
}

const formats = /* @__PURE__ */ new TemplateCache(parse);

export function strftime(format: string, fields: Fields, zone: ZoneOffset): string {
  let text = "";
  for (const piece of formats.get(format))
    text += typeof piece === "string" ? piece : convert(piece, fields, zone);
  return text;
}
