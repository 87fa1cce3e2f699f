// `incr_parse`: gathers text, and finds where each value ends without decoding it.
import {
  advanceCharacters,
  fail,
  type PerlString,
  Scalar,
  str,
  stringify,
  Text,
  type Value,
} from "../../core/index.ts";
import { checkSize, type Decoder, octetsIn } from "./decoder.ts";
import { type Settings, TOO_DEEP } from "./settings.ts";

type Place = "before" | "comment before" | "value" | "comment" | "string" | "escape";

/** Enough of what follows a value for an error message to quote. */
const LOOKAHEAD = 32;

const NUMBER_OR_WORD = /[-\d][-+.\deE]*|[tfn][ruleas]*/y;

export class IncrementalParser {
  /** What has not been looked at. Between values that is all there is, and `incr_text` gives it. */
  private readonly rest = new Scalar().own();
  /** The start of a value, or all of it. */
  private seen = "";
  private place: Place = "before";
  private nesting = 0;
  private readonly settings: Settings;
  /** Whether a number or a word ends with its last character, and not only at white space. */
  private readonly endsScalars: boolean;

  constructor(settings: Settings, endsScalars: boolean) {
    this.settings = settings;
    this.endsScalars = endsScalars;
  }

  get text(): Scalar {
    if (this.seen !== "")
      fail("incr_text can not be called when the incremental parser already started parsing");
    return this.rest;
  }

  private asInput(chars: string): PerlString {
    return this.settings.utf8 ? chars : new Text(chars);
  }

  private charsIn(value: Value): string {
    return this.settings.utf8 ? octetsIn(stringify(value)) : str(value);
  }

  add(more: Value): void {
    this.rest.set(this.asInput(this.charsIn(this.rest.get()) + this.charsIn(more)));
  }

  private get isComplete(): boolean {
    return this.place === "value" && this.nesting <= 0;
  }

  /** Whether there is a whole value for `take`. */
  hasValue(): boolean {
    if (this.isComplete) return true;
    const rest = str(this.rest.get());
    const end = this.scan(rest);
    this.seen += rest.slice(0, end);
    this.rest.set(this.asInput(rest.slice(end)));
    checkSize(this.seen.length, this.settings);
    if (this.place === "before") this.seen = "";
    return this.isComplete;
  }

  /** After an error the text stays, for `skip` to drop. */
  take(decoderFor: (input: PerlString) => Decoder): Value {
    const rest = str(this.rest.get());
    // A bracket in single quotes was taken for the end.
    const ahead = this.settings.allow_singlequote
      ? rest.length
      : advanceCharacters(rest, 0, LOOKAHEAD);
    const chars = this.seen + rest.slice(0, ahead);
    const decoder = decoderFor(this.asInput(chars));
    const value = decoder.decode(true);
    const end = advanceCharacters(chars, 0, decoder.offset) - this.seen.length;
    this.rest.set(this.asInput(end < 0 ? this.seen.slice(end) + rest : rest.slice(end)));
    this.skip();
    return value;
  }

  skip(): void {
    this.seen = "";
    this.place = "before";
    this.nesting = 0;
  }

  reset(): void {
    this.skip();
    this.rest.set(undefined);
  }

  /** Gives the offset at which the value ends, or the text does. */
  private scan(chars: string): number {
    for (let at = 0; at < chars.length; at++) {
      const character = chars[at];
      switch (this.place) {
        case "string":
          if (character === "\\") this.place = "escape";
          else if (character === '"') this.place = "value";
          if (this.isComplete) return at + 1;
          break;
        case "escape":
          this.place = "string";
          break;
        case "comment before":
          if (character === "\n") this.place = "before";
          break;
        case "comment":
          if (character === "\n") this.place = "value";
          break;
        case "before":
          if (character === "#") {
            this.place = "comment before";
          } else if (character > " ") {
            this.place = "value";
            NUMBER_OR_WORD.lastIndex = at--;
            if (this.endsScalars && NUMBER_OR_WORD.test(chars)) return NUMBER_OR_WORD.lastIndex;
          }
          break;
        case "value":
          if (this.nesting === 0 && " \t\r\n".includes(character)) return at;
          if (this.closesValue(character)) return at + 1;
      }
    }
    return chars.length;
  }

  private closesValue(character: string): boolean {
    if (character === "]" || character === "}") return --this.nesting <= 0;
    if (character === '"') this.place = "string";
    else if (character === "#") this.place = "comment";
    else if (character === ")") this.nesting--;
    else if (character === "[" || character === "{" || character === "(") this.nesting++;
    if (this.nesting > this.settings.max_depth) fail(TOO_DEEP);
    return false;
  }
}
