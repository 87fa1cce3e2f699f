/** The parser's cursor over a pattern, with everything gathered along the way. */
import { type CharSet, LATIN1_CHARS, intersection } from "../../unicode/charset.ts";
import { asciiClass, unicodeClass } from "../../unicode/posix.ts";
import { type Charset, type Modifiers, parseModifiers, STRICT_FLAG } from "../modifiers.ts";
import { BYTES, type FoldRule, type Group, type SubjectKind, WIDE } from "../tree.ts";
import { isUnicodeLocale } from "../../ops/locale.ts";

/** A fault in a pattern, worded as perl words it, without the "at FILE line N". */
export class PatternError {
  constructor(readonly message: string) {}
}

export interface PatternWarning {
  message: string;
  category: string;
  /** Whether perl gives it even without `use warnings`. */
  byDefault: boolean;
}

export interface ParseOptions {
  /** Perl's modifier letters. */
  flags: string;
  /** Whether the pattern has the UTF-8 flag. */
  isText?: boolean;
  subject?: SubjectKind;
  /** Where the code block whose `(` is at `start` ends, if it is compiled already. */
  codeBlockEnd?: (start: number) => number | undefined;
  /** Resolves `\N{name}`, where the pragmas have a say. */
  characterByName?: (name: string) => number[] | undefined;
  /** Finds the user-defined property of a name that starts with `In` or `Is`, which may be defined later unless `isNeeded`. */
  userProperty?: (name: string, ignoreCase: boolean, isNeeded: boolean) => CharSet | undefined;
}

const DEEPEST_NESTING = 1000;
const PATTERN_SPACE = "\t\n\v\f\r \x85\u200e\u200f\u2028\u2029";

export class Reader {
  position = 0;
  modifiers: Modifiers;
  strict: boolean;
  readonly wide: boolean;
  private depth = 0;
  lookDepth = 0;
  /** The number of the last group opened, which `(?|...)` winds back. */
  lastGroup = 0;
  groupCount = 0;
  readonly groups: Group[] = [];
  readonly names = new Map<string, number[]>();
  readonly codeBlocks: { start: number; end: number }[] = [];
  readonly warnings: PatternWarning[] = [];
  /** Checks that need all the groups, run at the end. */
  readonly deferred: (() => void)[] = [];
  /** Set by what gives a `/d` pattern Unicode rules: `\p`, `\N{}`, a code point above 255. */
  needsUnicode = false;
  /** Set by a literal above 255, which makes perl upgrade the pattern itself. */
  needsText = false;
  /** Whether anything read so far depends on the subject's UTF-8 flag. */
  usesDefaultRules = false;
  /** Whether a `/x` comment runs to the very end, so that wrapping it needs a newline. */
  endsInComment = false;
  hasUserProperty = false;
  /** Whether it names a property that takes in what lies beyond Unicode, which perl warns of matching. */
  matchesBeyondUnicode = false;
  /** Whether anything read so far depends on the locale. */
  usesLocale = false;
  /** Inside `(?[ ])`. */
  isInSet = false;

  /** `unicode` says that the pattern itself gives `/d` Unicode rules. */
  constructor(
    readonly source: string,
    readonly options: ParseOptions,
    private readonly unicode: boolean,
  ) {
    this.modifiers = parseModifiers(options.flags);
    this.strict = options.flags.includes(STRICT_FLAG);
    this.wide = options.subject === WIDE;
  }

  get atEnd(): boolean {
    return this.position >= this.source.length;
  }

  /** The code unit `offset` ahead, or "" past the end. */
  peek(offset = 0): string {
    return this.source.charAt(this.position + offset);
  }

  /** Consumes one character; gives "" at the end. */
  next(): string {
    if (this.atEnd) return "";
    const char = String.fromCodePoint(this.source.codePointAt(this.position)!);
    this.position += char.length;
    return char;
  }

  eat(text: string): boolean {
    if (!this.source.startsWith(text, this.position)) return false;
    this.position += text.length;
    return true;
  }

  /** What the sticky `syntax` matches here, without consuming it. */
  lookingAt(syntax: RegExp): RegExpExecArray | null {
    syntax.lastIndex = this.position;
    return syntax.exec(this.source);
  }

  /** Consumes what the sticky `syntax` matches here. */
  take(syntax: RegExp): RegExpExecArray | null {
    const found = this.lookingAt(syntax);
    if (found !== null) this.position += found[0].length;
    return found;
  }

  skipBlanks(): void {
    while (this.peek() === " " || this.peek() === "\t") this.position++;
  }

  /** Skips `(?#...)`, and under `/x` white space and comments. */
  skipIgnored(extended = this.modifiers.extended > 0): void {
    while (!this.atEnd) {
      if (this.eat("(?#")) {
        this.position = this.source.indexOf(")", this.position) + 1;
        if (this.position === 0) this.failUnmarked("Sequence (?#... not terminated");
      } else if (extended && PATTERN_SPACE.includes(this.peek())) {
        this.position++;
      } else if (extended && this.peek() === "#") {
        const newline = this.source.indexOf("\n", this.position);
        this.endsInComment = newline < 0;
        this.position = newline < 0 ? this.source.length : newline + 1;
      } else {
        return;
      }
    }
  }

  nested<Result>(parse: () => Result): Result {
    if (++this.depth >= DEEPEST_NESTING) this.fail("Too many nested open parens");
    const result = parse();
    this.depth--;
    return result;
  }

  since(start: number): string {
    return this.source.slice(start, this.position);
  }

  private marked(message: string, at: number): string {
    const before = this.source.slice(0, at);
    const after = this.source.slice(at);
    return `${message} in regex; marked by <-- HERE in m/${before} <-- HERE ${after}/`;
  }

  private unmarked(message: string): string {
    const shown = this.source.length > 127 ? `${this.source.slice(0, 117)}...` : this.source;
    return `${message} in regex m/${shown}/`;
  }

  fail(message: string, at = this.position): never {
    throw new PatternError(this.marked(message, at));
  }

  failUnmarked(message: string): never {
    throw new PatternError(this.unmarked(message));
  }

  warn(message: string, at = this.position, category = "regexp"): void {
    const byDefault =
      this.options.flags.includes(STRICT_FLAG) || /^(experimental|deprecated)/.test(category);
    this.warnings.push({ message: this.marked(message, at), category, byDefault });
  }

  warnUnmarked(message: string): void {
    const byDefault = this.options.flags.includes(STRICT_FLAG);
    this.warnings.push({ message: this.unmarked(message), category: "regexp", byDefault });
  }

  /** What is a warning in ordinary patterns is an error under `use re 'strict'`. */
  complain(message: string): void {
    if (this.strict) this.fail(message);
    this.warn(message);
  }

  private defaultRulesAreUnicode(): boolean {
    this.usesDefaultRules = true;
    return this.unicode || (this.options.subject ?? BYTES) !== BYTES;
  }

  /** A UTF-8 locale has Unicode's rules, and any other those of the C locale. */
  private charsetInForce(): Charset {
    const { charset } = this.modifiers;
    if (charset !== "l") return charset;
    this.usesLocale = true;
    return isUnicodeLocale() ? "u" : "l";
  }

  /** The case folding in force, if any. */
  foldRule(): FoldRule | undefined {
    if (!this.modifiers.ignoreCase) return undefined;
    const charset = this.charsetInForce();
    if (charset === "d") return this.defaultRulesAreUnicode() ? "unicode" : "ascii";
    return charset === "aa" || charset === "l" ? "separate" : "unicode";
  }

  /** A POSIX class under the character set rules in force. */
  posixClass(name: string): CharSet {
    const charset = this.charsetInForce();
    if (charset === "u" || (charset === "d" && this.defaultRulesAreUnicode())) {
      return this.narrowed(unicodeClass(name));
    }
    if (charset !== "l" || !this.wide) return asciiClass(name);
    const source = `[${unicodeClass(name).source}--[\\x80-\\xff]]`;
    return { ranges: asciiClass(name).ranges, source };
  }

  /** Drops the members that the subject cannot hold, and with them any use of Unicode tables. */
  narrowed(set: CharSet): CharSet {
    return this.wide ? set : intersection(set, LATIN1_CHARS);
  }
}
