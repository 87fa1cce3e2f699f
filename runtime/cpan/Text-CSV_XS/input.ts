// The bytes of a record, from a string or line by line from a handle.
import {
  callMethod,
  decodeUtf8,
  method,
  SCALAR,
  stringify,
  Text,
  type Value,
} from "../../core/index.ts";
import { type Attributes, bytesOf } from "./attributes.ts";
import { report } from "./errors.ts";

/** What `next` gives apart from bytes. */
export const END = -1;
export const OWN_ENDING = 256;

const GETLINE = /* @__PURE__ */ method("getline");

export function lineFrom(handle: Value): Value {
  return callMethod(GETLINE, [handle], SCALAR);
}

export class Input {
  protected readonly attributes: Attributes;
  private readonly handle: Value;
  /** The first line, if it was read before this started. */
  private waiting: { line: Value } | undefined;
  protected readonly isHandle: boolean;
  protected line = "";
  protected at = 0;
  /** Whether any line so far had the UTF-8 flag. */
  protected isText: boolean;
  protected hasEnded = false;
  /** The line as it was given, for an error to show. */
  private original: Value = undefined;
  /** The line had the object's own ending, which comes as one token after its bytes. */
  private endingIsDue = false;

  constructor(attributes: Attributes, source: Value, isHandle: boolean, waiting?: { line: Value }) {
    this.waiting = waiting;
    this.attributes = attributes;
    this.handle = source;
    this.isHandle = isHandle;
    this.isText = isHandle && attributes.kinds.impliesText;
    if (!isHandle) this.start(source);
    else if (attributes._has_ahead) this.start(attributes.self.get("_AHEAD"));
  }

  private start(line: Value): void {
    const string = stringify(line);
    this.original = line;
    this.line = bytesOf(string);
    this.at = 0;
    this.isText ||= string instanceof Text;
  }

  protected next(): number {
    return this.at < this.line.length ? this.line.charCodeAt(this.at++) : this.nextLine();
  }

  /** Like `next`, but under `verbatim` a record ends with its line. */
  protected nextInRecord(): number {
    if (this.at < this.line.length) return this.line.charCodeAt(this.at++);
    return this.attributes.verbatim ? END : this.nextLine();
  }

  private nextLine(): number {
    const { eol, hasOwnEnding, verbatim } = this.attributes;
    if (!this.isHandle) return END;
    if (this.endingIsDue) {
      this.endingIsDue = false;
      this.original = eol;
      this.line = "";
      this.at = 0;
      return OWN_ENDING;
    }
    this.original = this.waiting === undefined ? lineFrom(this.handle) : this.waiting.line;
    this.waiting = undefined;
    if (this.original !== undefined) this.start(this.original);
    if (this.original === undefined || this.line === "") {
      this.hasEnded = true;
      return END;
    }
    if (hasOwnEnding && this.line.endsWith(eol)) {
      this.line = this.line.slice(0, -eol.length);
      this.endingIsDue = !verbatim;
      if (this.line === "") return verbatim ? 0 : this.nextLine();
    }
    return this.line.charCodeAt(this.at++);
  }

  /** Whether `token` starts `mark`. If it does, the rest of the mark is read too. */
  protected reads(token: number, mark: string): boolean {
    if (mark === "" || token !== mark.charCodeAt(0)) return false;
    if (mark.length === 1) return true;
    if (!this.line.startsWith(mark, this.at - 1)) return false;
    this.at += mark.length - 1;
    return true;
  }

  /** Gives false, for the caller to pass on. */
  protected reportAt(code: number, position: number, fieldNumber: number): false {
    const { attributes, original, line } = this;
    attributes.self.set("_ERROR_POS", position);
    attributes.self.set("_ERROR_FLD", fieldNumber);
    attributes.has_error_input = 1;
    const shown = original instanceof Text ? new Text(decodeUtf8(line) ?? line) : line;
    attributes.self.set("_ERROR_INPUT", line === "" || original === undefined ? original : shown);
    return report(attributes, code);
  }

  /** Keeps what is left of a line that holds several records. */
  protected saveRest(): void {
    const { attributes } = this;
    if (attributes._has_ahead && this.at < this.line.length)
      attributes.self.set("_AHEAD", this.line.slice(this.at));
    else attributes._has_ahead = 0;
  }
}
