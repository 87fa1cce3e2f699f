// `strptime`. What it accepts follows Time::Piece's Piece.xs, which has it from FreeBSD.
import { calendarFields } from "../../os/time.ts";
import { zoneOffsetAt } from "../../os/time-zone.ts";

const [SECONDS, MINUTES, HOURS, DAY_OF_MONTH, MONTH, YEAR] = [0, 1, 2, 3, 4, 5];

/** The names in one of the lists of Time::Piece's locale, such as `month` or `AM`. */
export type Names = (list: string) => readonly string[];

type Range = readonly [digits: number, least: number, most: number, field?: number];

const NUMBERS: Readonly<Record<string, Range>> = {
  S: [2, 0, 60, SECONDS],
  M: [2, 0, 59, MINUTES],
  H: [2, 0, 23, HOURS],
  k: [2, 0, 23, HOURS],
  I: [2, 0, 12, HOURS],
  l: [2, 0, 12, HOURS],
  d: [2, 0, 31, DAY_OF_MONTH],
  e: [2, 0, 31, DAY_OF_MONTH],
  m: [2, 1, 12, MONTH],
  y: [2, 0, 99, YEAR],
  Y: [4, 1900, 9999, YEAR],
  C: [2, 19, 99, YEAR],
  j: [3, 1, 366],
  U: [2, 0, 53],
  V: [2, 0, 53],
  W: [2, 0, 53],
  u: [1, 0, 7],
  w: [1, 0, 6],
};

const COMPOUND_FORMATS: Readonly<Record<string, string>> = {
  c: "%a %d %b %Y %I:%M:%S %p %Z",
  "+": "%c",
  D: "%m/%d/%y",
  F: "%Y-%m-%d",
  R: "%H:%M",
  r: "%I:%M:%S %p",
  T: "%H:%M:%S",
  X: "%I:%M:%S %p",
  x: "%a %d %b %Y",
};

const NAME_LISTS: Readonly<Record<string, string>> = {
  a: "wday",
  A: "weekday",
  b: "mon",
  h: "mon",
  B: "month",
};

const SPACE = /^[\t-\r ]+/;

/** A number as the field of `struct tm` holds it. */
function stored(letter: string, number: number): number {
  if (letter === "m") return number - 1;
  if (letter === "y") return number < 69 ? number + 100 : number;
  if (letter === "C") return number * 100 - 1900;
  return letter === "Y" ? number - 1900 : number;
}

export class TimeParser {
  fields = [0, 0, 0, 1, 0, 70];
  isDst = -1;
  /** The text that is still to be read. */
  rest: string;
  private dayOfYear = 0;
  private hasZone: boolean;
  private readonly names: Names;

  constructor(text: string, hasZone: boolean, names: Names) {
    this.rest = text;
    this.hasZone = hasZone;
    this.names = names;
  }

  /** The six fields of the date and time, which may be out of range. */
  result(): number[] {
    const { fields } = this;
    const isUnknown = fields[DAY_OF_MONTH] === 0 && fields[MONTH] === 0;
    return isUnknown ? fields.with(DAY_OF_MONTH, Math.max(this.dayOfYear, 1)) : fields;
  }

  private take(pattern: RegExp): string | undefined {
    const found = pattern.exec(this.rest)?.[0];
    if (found !== undefined) this.rest = this.rest.slice(found.length);
    return found;
  }

  /** Text that ends before the format does is no error. */
  parse(format: string): boolean {
    while (format !== "" && this.rest !== "") {
      const [piece, letter] = /^(?:%[EO]?([^]?)|[^])/.exec(format)!;
      format = format.slice(piece.length);
      if (letter && letter !== "%") {
        const isAtDigit = /^\d/.test(this.rest);
        if (!this.convert(letter)) return false;
        // Space after a number stands for whatever the format has up to its next space.
        if (letter in NUMBERS && !"Cj".includes(letter) && SPACE.test(this.rest) && isAtDigit)
          format = format.replace(/^[^\t-\r ]+/, "");
      } else if (SPACE.test(piece)) {
        this.take(SPACE);
      } else {
        if (this.rest[0] !== piece[0]) return false;
        this.rest = this.rest.slice(1);
      }
    }
    return true;
  }

  private number(letter: string): boolean {
    const [digits, least, most, field] = NUMBERS[letter];
    const found = /^\d*/.exec(this.rest.slice(0, digits))![0];
    if (found === "") return "MSYy".includes(letter) && SPACE.test(this.rest);
    this.rest = this.rest.slice(found.length);
    const number = Number(found);
    if (field !== undefined) this.fields[field] = stored(letter, number);
    if (letter === "j") [this.dayOfYear, this.fields[DAY_OF_MONTH]] = [number, 0];
    return number >= least && number <= most;
  }

  /** The index of the name that comes next; -1 if none does. */
  private name(names: readonly string[]): number {
    const index = names.findIndex(
      (name) => this.rest.slice(0, name.length).toLowerCase() === name.toLowerCase(),
    );
    if (index >= 0) this.rest = this.rest.slice(names[index].length);
    return index;
  }

  private halfOfDay(): boolean {
    const index = this.name(["am", "AM", "pm", "PM"].flatMap(this.names));
    if (index < 0 || this.fields[HOURS] > 12) return false;
    this.fields[HOURS] = (this.fields[HOURS] % 12) + (index < 2 ? 0 : 12);
    return true;
  }

  private epoch(): boolean {
    const seconds = Number(this.take(/^[\t-\r ]*[-+]?\d+/) ?? 0);
    const zone = this.hasZone ? zoneOffsetAt(seconds) : undefined;
    this.fields = calendarFields(seconds + (zone?.offset ?? 0)).slice(0, YEAR + 1);
    this.isDst = Number(zone?.isDst ?? 0);
    return Number.isSafeInteger(seconds);
  }

  private offset(): boolean {
    const offset = Number(this.take(/^[-+]\d{4}/));
    this.fields[HOURS] -= Math.trunc(offset / 100);
    this.fields[MINUTES] -= offset % 100;
    this.hasZone = true;
    return !Number.isNaN(offset);
  }

  private convert(letter: string): boolean {
    if (letter in NUMBERS) return this.number(letter);
    if (letter in COMPOUND_FORMATS) return this.parse(COMPOUND_FORMATS[letter]);
    switch (letter) {
      case "a":
      case "A":
        return this.name(this.names(NAME_LISTS[letter])) >= 0;
      case "b":
      case "B":
      case "h":
        return (this.fields[MONTH] = this.name(this.names(NAME_LISTS[letter]))) >= 0;
      case "p":
      case "P":
        return this.halfOfDay();
      case "s":
        return this.epoch();
      case "z":
        return this.offset();
      case "Z": {
        const name = this.take(/^[A-Z]+/);
        this.hasZone ||= name === "GMT";
        return name === undefined || this.hasZone;
      }
      case "n":
      case "t":
        return this.take(SPACE) !== undefined;
      default:
        return true;
    }
  }
}
