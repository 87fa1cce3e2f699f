// `strptime`, as lenient as Time::Piece's.
import { calendarFields } from "../../../os/time.ts";
import { secondsAtGreenwich } from "../calendar.ts";
import { COMPOUND_FORMATS, DAY_NAMES, MONTH_NAMES } from "../names.ts";

const [SECONDS, MINUTES, HOURS, DAY_OF_MONTH, MONTH, YEAR] = [0, 1, 2, 3, 4, 5];

/** The most digits, the highest value and the field, if any, of each numeric conversion. */
const NUMBERS: Readonly<Record<string, readonly [digits: number, most: number, field?: number]>> = {
  S: [2, 60, SECONDS],
  M: [2, 59, MINUTES],
  H: [2, 24, HOURS],
  k: [2, 24, HOURS],
  I: [2, 12, HOURS],
  l: [2, 12, HOURS],
  d: [2, 31, DAY_OF_MONTH],
  e: [2, 31, DAY_OF_MONTH],
  m: [2, 12, MONTH],
  y: [2, 99, YEAR],
  Y: [4, 9999, YEAR],
  C: [2, 99, YEAR],
  j: [3, 366, DAY_OF_MONTH],
  U: [2, 53],
  V: [2, 53],
  W: [2, 53],
  u: [1, 7],
  w: [1, 6],
};

class TimeParser {
  fields = [0, 0, 0, 1, 0, 70];
  rest: string;
  private offset = 0;

  constructor(text: string) {
    this.rest = text;
  }

  get seconds(): number {
    return secondsAtGreenwich(this.fields) - this.offset;
  }

  private take(pattern: RegExp): string | undefined {
    const found = pattern.exec(this.rest)?.[0];
    if (found !== undefined) this.rest = this.rest.slice(found.length);
    return found;
  }

  /** Text that ends before the format does is no error. */
  parse(format: string): boolean {
    for (const [piece, letter] of format.matchAll(/%[EO]?([^])|[^]/g)) {
      if (this.rest === "") break;
      if (letter !== undefined && letter !== "%") {
        if (!this.convert(letter)) return false;
      } else if (/\s/.test(piece)) {
        this.take(/^\s*/);
      } else {
        if (this.rest[0] !== piece[0]) return false;
        this.rest = this.rest.slice(1);
      }
    }
    return true;
  }

  private number(letter: string): boolean {
    const [digits, most, field] = NUMBERS[letter];
    let number = Number(this.take(new RegExp(`^\\d{1,${digits}}`)));
    if (letter === "m") number--;
    else if (letter === "y") number += number < 69 ? 100 : 0;
    else if (letter === "Y") number -= 1900;
    else if (letter === "C") number = number * 100 - 1900;
    const least = letter === "j" ? 1 : 0;
    const highest = letter === "m" ? most - 1 : most;
    const fits = number >= least && (field === YEAR || number <= highest);
    if (!fits) return false;
    if (field !== undefined) this.fields[field] = number;
    return true;
  }

  /** The index of the name, whole or in three letters, that comes next; -1 if none does. */
  private name(names: readonly string[]): number {
    return names.findIndex(
      (name) => this.take(new RegExp(`^(${name}|${name.slice(0, 3)})`, "i")) !== undefined,
    );
  }

  private convert(letter: string): boolean {
    const { fields } = this;
    if (letter in NUMBERS) return this.number(letter);
    if (letter in COMPOUND_FORMATS) return this.parse(COMPOUND_FORMATS[letter]);
    switch (letter) {
      case "a":
      case "A":
        return this.name(DAY_NAMES) >= 0;
      case "b":
      case "B":
      case "h":
        return (fields[MONTH] = this.name(MONTH_NAMES)) >= 0;
      case "p":
      case "P": {
        const half = this.name(["AM", "PM"]);
        if (half < 0 || fields[HOURS] > 12) return false;
        fields[HOURS] = (fields[HOURS] % 12) + half * 12;
        return true;
      }
      case "s": {
        const seconds = Number(this.take(/^[-+]?\d+/));
        this.fields = calendarFields(seconds);
        return !Number.isNaN(seconds);
      }
      case "z": {
        const zone = this.take(/^[-+]\d\d(:?\d\d)?/)?.replace(":", "");
        if (zone === undefined) return false;
        this.offset =
          (zone[0] === "-" ? -60 : 60) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(3)));
        return true;
      }
      case "Z":
        return this.take(/^[A-Z]*/) !== undefined;
      case "n":
      case "t":
        return this.take(/^\s+/) !== undefined;
      default:
        return true;
    }
  }
}

/** The time as a clock in Greenwich shows it, and the text left over; undefined if it does not fit. */
export function strptime(
  text: string,
  format: string,
): { seconds: number; rest: string } | undefined {
  const parser = new TimeParser(text);
  return parser.parse(format) ? { seconds: parser.seconds, rest: parser.rest } : undefined;
}
