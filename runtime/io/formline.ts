// Filling picture lines with values, into `$^A`.
import {
  charsOf,
  fail,
  mainGlob,
  num,
  Scalar,
  type Slot,
  str,
  stringify,
  Text,
  type Value,
  valueOf,
  warnIf,
} from "../core/index.ts";
import { sprintf } from "../ops/index.ts";
import { type Field, parsePicture, type PictureLine } from "./picture.ts";

function isSpace(character: string): boolean {
  return /[ \t\n\r\f\v]/.test(character);
}

/** How many characters a `^` field shows: as many words as fit. Then where the rest starts. */
function breakText(characters: string[], width: number): [shown: number, rest: number] {
  const breaks = str(mainGlob(":").scalar.get());
  const breaksAtSpace = breaks.includes(" ");
  let best: number | undefined;
  let at = 0;
  for (; at < characters.length; at++) {
    const character = characters[at];
    if (character === "\r") return [at, at + 1];
    if (isSpace(character) && breaksAtSpace) best = at;
    if (!isSpace(character) && breaks.includes(character)) best = at + 1;
    if (at === width) break;
  }
  const shown = at === characters.length ? at : (best ?? at);
  return [shown, shown];
}

function align(text: string, length: number, { kind, width }: Field): string {
  const gap = Math.max(width - length, 0);
  let before = 0;
  if (kind === ">") before = gap;
  else if (kind === "|") before = gap >> 1;
  return " ".repeat(before) + text + " ".repeat(gap - before);
}

/** Puts "..." after the text of a field if there is room, and otherwise over its end. */
function withEllipsis(field: string): string {
  const room = field.slice(0, -3);
  if (field.endsWith("   ")) return `${room.replace(/ +$/, "")}...`.padEnd(field.length);
  return /[>;:,.!?]$/.test(room) ? `${room.slice(0, -1)}...${field.at(-1)}` : `${room}...`;
}

/** One use of `formline`. */
class Filling {
  output = "";
  isFlagged: boolean;
  private readonly slots: readonly Slot[];
  private next = 0;
  private fieldIsFlagged = false;
  /** Whether a field of the current line had something to show. */
  private showedText = false;

  constructor(slots: readonly Slot[], isFlagged: boolean) {
    this.slots = slots;
    this.isFlagged = isFlagged;
  }

  private textOf(value: Value): string {
    const string = stringify(value, "formline");
    this.fieldIsFlagged = string instanceof Text;
    this.isFlagged ||= this.fieldIsFlagged;
    return charsOf(string);
  }

  private consume(slot: Slot, rest: string): void {
    if (slot instanceof Scalar) slot.set(this.fieldIsFlagged ? new Text(rest) : rest);
  }

  private number(field: Field, value: Value): string {
    const { width, decimals, padsWithZeros } = field;
    if (field.consumes && value === undefined) return " ".repeat(width);
    this.showedText = true;
    const format = `%${decimals === undefined ? "" : "#"}${padsWithZeros ? "0" : ""}${width}.${decimals ?? 0}f`;
    const text = str(sprintf([format, num(value, "formline")]));
    return text.length > width ? "#".repeat(width) : text;
  }

  private lines(field: Field, slot: Slot): string {
    const text = this.textOf(valueOf(slot));
    if (text !== "") this.showedText = true;
    if (!field.consumes) return text.replace(/\n$/, "");
    const [first] = text.split("\n", 1);
    this.consume(slot, text.slice(first.length + 1));
    return first;
  }

  private text(field: Field, slot: Slot): string {
    const value = valueOf(slot);
    const text = this.textOf(field.consumes ? (value ?? "") : value);
    const characters = [...text.slice(0, 2 * field.width + 2)];
    let shown = [...characters.join("").split(/[\r\n]/, 1)[0]].slice(0, field.width);
    let rest = text.slice(shown.join("").length);
    if (field.consumes) {
      const [length, restStart] = breakText(characters, field.width);
      shown = characters.slice(0, length);
      rest = text.slice(characters.slice(0, restStart).join("").length);
      if (str(mainGlob(":").scalar.get()).includes(" ")) rest = rest.replace(/^[ \t\n\r\f\v]+/, "");
      if (text !== "") this.consume(slot, rest);
    }
    const visible = shown.join("").replace(/[\0-\x1f\x7f]/g, " ");
    if (/[^\0-\x1f]/.test(shown.join(""))) this.showedText = true;
    const aligned = align(visible, shown.length, field);
    return field.marksRest && /[^ \t\n\r\f\v]/.test(rest) ? withEllipsis(aligned) : aligned;
  }

  private field(field: Field): string {
    if (this.next >= this.slots.length) warnIf("syntax", "Not enough format arguments");
    const slot = this.next < this.slots.length ? this.slots[this.next++] : "";
    if (field.kind === "number") return this.number(field, valueOf(slot));
    return field.kind === "lines" ? this.lines(field, slot) : this.text(field, slot);
  }

  /** Gives whether the line came out. */
  line(line: PictureLine): boolean {
    this.showedText = false;
    const text = line.parts
      .map((part) => (typeof part === "string" ? part : this.field(part)))
      .join("");
    if (line.isOptional && !this.showedText) return false;
    this.output += text.replace(/(?<! ) +$/, "") + (line.hasNewline ? "\n" : "");
    return true;
  }

  /** Fills a `~~` line from the same arguments until they run dry. */
  repeat(line: PictureLine): void {
    const first = this.next;
    const values = (): string =>
      this.slots
        .slice(first)
        .map((slot) => str(valueOf(slot)))
        .join("\0");
    for (let before = values(); this.line(line); before = values(), this.next = first)
      if (values() === before) fail("Runaway format");
  }

  finish(): void {
    const accumulator = mainGlob("\x01").scalar;
    const old = stringify(accumulator.get());
    const chars = charsOf(old) + this.output;
    accumulator.set(this.isFlagged || old instanceof Text ? new Text(chars) : chars);
  }
}

/** A `^` field needs its argument as a cell. */
export function formline(picture: Value, slots: readonly Slot[]): boolean {
  const string = stringify(picture, "formline");
  const filling = new Filling(slots, string instanceof Text);
  for (const line of parsePicture(charsOf(string))) {
    if (line.repeats) filling.repeat(line);
    else filling.line(line);
  }
  filling.finish();
  return true;
}

/** Fills a `~~` line of a format once. If true, evaluate its arguments and call this again. */
export function formlineRepeats(picture: Value, slots: readonly Slot[]): boolean {
  const string = stringify(picture, "formline");
  const filling = new Filling(slots, string instanceof Text);
  const shown = parsePicture(charsOf(string)).map((line) => filling.line(line) && line.repeats);
  filling.finish();
  return shown.includes(true);
}
