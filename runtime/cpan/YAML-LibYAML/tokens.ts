// Splits a YAML text into tokens. Indentation becomes tokens that open and close blocks, and a key
// without a `?` gets one once its `:` has been seen.
import { endsWord, isBlank, isBreak } from "./cursor.ts";
import { PropertyReader } from "./properties.ts";

export type Kind =
  | ("end" | "directive" | "---" | "...")
  | ("sequence" | "mapping" | "dedent" | "[" | "]" | "{" | "}")
  | ("-" | "," | "?" | ":")
  | ("alias" | "anchor" | "tag" | "plain" | "string");

export interface Token {
  readonly kind: Kind;
  readonly start: number;
  readonly value: string;
  /** For a tag or a directive. */
  readonly handle: string;
}

/** The start of a node that a `:` would make a key. */
interface Candidate {
  readonly start: number;
  readonly lineStart: number;
  /** How many tokens come before it. */
  readonly number: number;
  /** It stands where only a key can. */
  readonly isRequired: boolean;
}

const LONGEST_KEY = 1024;

function token(kind: Kind, start: number, value: string = "", handle: string = ""): Token {
  return { kind, start, value, handle };
}

export class Tokens extends PropertyReader {
  private readonly queue: Token[] = [];
  private taken = 0;
  /** The columns of the open blocks. */
  private readonly indents = [-1];
  /** One for the block, and one for each open bracket. */
  private readonly candidates: (Candidate | undefined)[] = [undefined];
  private mayStartKey = true;

  peek(): Token {
    while (this.queue.length === 0 || this.firstMayBeKey()) this.scan();
    return this.queue[0];
  }

  next(): Token {
    this.peek();
    this.taken++;
    return this.queue.shift()!;
  }

  private get isInFlow(): boolean {
    return this.candidates.length > 1;
  }

  private get indent(): number {
    return this.indents[this.indents.length - 1];
  }

  private firstMayBeKey(): boolean {
    this.dropStaleCandidates();
    for (const candidate of this.candidates) if (candidate?.number === this.taken) return true;
    return false;
  }

  private dropStaleCandidates(): void {
    for (let level = 0; level < this.candidates.length; level++) {
      const candidate = this.candidates[level];
      if (candidate === undefined) continue;
      if (candidate.lineStart < this.lineStart || candidate.start + LONGEST_KEY < this.at)
        this.dropCandidate(level);
    }
  }

  private dropCandidate(level: number = this.candidates.length - 1): void {
    const candidate = this.candidates[level];
    if (candidate?.isRequired)
      this.refuse("could not find expected ':'", ["while scanning a simple key", candidate.start]);
    this.candidates[level] = undefined;
  }

  private startNode(): void {
    if (!this.mayStartKey) return;
    this.dropCandidate();
    this.candidates[this.candidates.length - 1] = {
      start: this.at,
      lineStart: this.lineStart,
      number: this.taken + this.queue.length,
      isRequired: !this.isInFlow && this.indent === this.column,
    };
    this.mayStartKey = false;
  }

  private closeBlocks(column: number): void {
    for (; !this.isInFlow && this.indent > column; this.indents.pop())
      this.queue.push(token("dedent", this.at));
  }

  /** `place` is where in the queue the block starts. */
  private openBlock(kind: Kind, start: number, place: number = this.queue.length): void {
    const column = start - this.lineStart;
    if (this.isInFlow || column <= this.indent) return;
    this.indents.push(column);
    this.queue.splice(place, 0, token(kind, start));
  }

  private skipToToken(): void {
    for (;;) {
      // A tab cannot indent.
      if (this.isInFlow || !this.mayStartKey) this.skipBlanks();
      else while (this.code() === 32) this.at++;
      this.skipComment();
      if (!isBreak(this.code())) return;
      this.takeBreak();
      this.mayStartKey ||= !this.isInFlow;
    }
  }

  private scan(): void {
    this.skipToToken();
    this.dropStaleCandidates();
    this.closeBlocks(this.column);
    const isOutside = this.isAtEnd || this.isAtDocumentMarker;
    if (isOutside || (this.column === 0 && this.text[this.at] === "%")) this.scanBetweenDocuments();
    else if (!this.scanIndicator()) this.queue.push(this.scanNode());
  }

  private scanBetweenDocuments(): void {
    if (this.isAtEnd && this.column > 0) this.lineStart = ++this.at;
    const start = this.at;
    this.closeBlocks(-1);
    this.dropCandidate();
    this.mayStartKey = false;
    if (this.isAtEnd) {
      this.queue.push(token("end", start));
      this.candidates.forEach((_, level) => this.dropCandidate(level));
    } else if (this.text[start] === "%") {
      const [handle, value] = this.directive();
      this.queue.push(token("directive", start, value, handle));
    } else {
      this.queue.push(token(this.text.slice(start, (this.at += 3)) as Kind, start));
    }
  }

  private scanIndicator(): boolean {
    const character = this.text[this.at];
    const standsAlone = endsWord(this.code(1));
    switch (character) {
      case "[":
      case "{":
        this.startNode();
        this.candidates.push(undefined);
        this.mayStartKey = true;
        break;
      case "]":
      case "}":
      case ",":
        this.dropCandidate();
        this.mayStartKey = character === ",";
        if (character !== "," && this.isInFlow) this.candidates.pop();
        break;
      case "-":
        if (!standsAlone) return false;
        this.startEntry("sequence", "block sequence entries");
        this.mayStartKey = true;
        break;
      case "?":
      case ":":
        if (!standsAlone && !this.isInFlow) return false;
        if (character === "?") this.startEntry("mapping", "mapping keys");
        else if (!this.confirmKey()) this.startEntry("mapping", "mapping values");
        break;
      default:
        return false;
    }
    this.queue.push(token(character, this.at++));
    return true;
  }

  private startEntry(kind: Kind, what: string): void {
    if (!this.isInFlow && !this.mayStartKey) this.refuse(`${what} are not allowed in this context`);
    this.openBlock(kind, this.at);
    this.dropCandidate();
    this.mayStartKey = !this.isInFlow;
  }

  private confirmKey(): boolean {
    const level = this.candidates.length - 1;
    const candidate = this.candidates[level];
    if (candidate === undefined) return false;
    const place = candidate.number - this.taken;
    this.queue.splice(place, 0, token("?", candidate.start));
    this.openBlock("mapping", candidate.start, place);
    this.candidates[level] = undefined;
    this.mayStartKey = false;
    return true;
  }

  private scanNode(): Token {
    const { at: start, isInFlow } = this;
    const character = this.text[start];
    if ((character === "|" || character === ">") && !isInFlow) {
      this.dropCandidate();
      this.mayStartKey = true;
      return token("string", start, this.blockScalar(this.indent));
    }
    if (isBlank(this.code()) || "|>%@`".includes(character))
      this.refuse("found character that cannot start any token", [
        "while scanning for the next token",
        start,
      ]);
    this.startNode();
    if (character === "*") return token("alias", start, this.anchorName("alias"));
    if (character === "&") return token("anchor", start, this.anchorName("anchor"));
    if (character === "'" || character === '"') return token("string", start, this.quotedScalar());
    if (character === "!") {
      const [handle, rest] = this.tag(isInFlow);
      return token("tag", start, rest, handle);
    }
    const value = this.plainScalar(this.indent + 1, isInFlow);
    this.mayStartKey = this.lineStart > start && this.isAfterIndentation();
    return token("plain", start, value);
  }

  private isAfterIndentation(): boolean {
    let at = this.lineStart;
    while (isBlank(this.text.charCodeAt(at))) at++;
    return at >= this.at;
  }
}
