import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type {
  Feature,
  Hints,
  Pragmas,
  Program,
  Statement,
  StringLiteral,
  Variable,
} from "./ast.ts";
import { Mentions } from "./checks/mentions.ts";
import { explainStrayTerm } from "./checks/stray-term.ts";
import { fail, syntaxError } from "./errors.ts";
import { LexicalSubs } from "./grammar/lexical-subs.ts";
import { DEFAULT_HINTS, HINT, makePragmas, sameHints } from "./hints.ts";
import type { ParseHost, ParseOptions, SubInfo } from "./host.ts";
import { qualify } from "./names.ts";
import { isAscii } from "./scan/chars.ts";
import { decodeUtf8 } from "./scan/encoding.ts";
import type { Fragment } from "./scan/fragment.ts";
import { LineMap } from "./scan/lines.ts";
import { Scanner } from "./scan/scanner.ts";
import { Scope } from "./scope.ts";

/** How deep blocks, brackets and prefix operators may nest: well within the JavaScript stack. */
export const NESTING_LIMIT = 500;

/** How much of one file may be code, in bytes. */
export const SIZE_LIMIT = 32 * 2 ** 20;

/** The state of one parse. The grammar is in functions that take it, under `grammar/` and `quotes/`. */
export class Parser extends Scanner {
  readonly host: ParseHost;
  readonly lines: LineMap;
  readonly scope: Scope;
  pragmas: Pragmas;
  data: Program["data"];
  /** Errors after which perl reads on, to report them together. */
  readonly errors: Diagnostic[] = [];
  /** Words that `strict subs` will refuse, unless they turn out to name a class or a handle. */
  readonly barewords = new Set<StringLiteral>();
  /** Bareword handles met so far; the host learns of them only when the code runs. */
  readonly handles = new Set<string>();
  /** `require Name` makes the package known at once, which matters to `new Name`. */
  readonly requiredPackages = new Set<string>();
  /**
   * The offset whose line the statement under way will report, or -1. Perl takes the first term of
   * the statement, but forgets it at a hash subscript or an inner block and takes the next.
   */
  lineMark = -1;
  readonly mentions = new Mentions();
  readonly lexicalSubs = new LexicalSubs();
  /** What the statement under way has done at compile time, to be put in ahead of it. */
  readonly impliedStatements: Statement[] = [];
  /** The end of the last `map {...}` whose braces were taken for a hash. Perl lets a term follow. */
  guessedHashEnd = -1;
  /** Whether a `use VERSION` of 5.11 or later is in force, for each scope that is open. */
  readonly usesModernVersion = [false];
  /** Whether a `defer` or `finally` block has held a label, to which no `goto` may lead. */
  hasDeferredLabel = false;
  /** Whether a `do` block has held a label, to which a `goto` may lead. */
  hasLabelInDoBlock = false;
  labelsRead = 0;
  /** The classes without a block of their own whose end has not come. */
  readonly openClasses: string[] = [];
  /** Each field so far, as its class and its key. */
  readonly fieldKeys = new Set<string>();
  /** The `$self` of the method being read. */
  invocant: Variable | undefined;
  openBlocks = 0;
  /** How many blocks and slices have been read. */
  nestingsRead = 0;
  /** How many `use` and `BEGIN` of the open blocks wait for theirs to end. */
  scopeWatchers = 0;
  private depth = 0;
  private readonly knownSubs = new Map<string, SubInfo | undefined>();

  constructor(
    public source: string,
    readonly options: ParseOptions,
  ) {
    super(source);
    this.host = options.host;
    if (options.keepsTokens) this.tokens = [];
    this.lines = new LineMap(
      source.slice(0, options.range?.end),
      options.line ?? 1,
      options.range?.start,
    );
    this.scope = new Scope(options.outer ?? []);
    const hints = options.hints ?? DEFAULT_HINTS;
    this.pragmas = makePragmas(options.file, options.package ?? "main", hints);
    this.setPragmas(this.pragmas);
  }

  protected override lineDirective(offset: number, line: number, file: string | undefined): void {
    this.lines.renumber(offset, line);
    if (file !== undefined && file !== this.pragmas.file) this.pragmas = { ...this.pragmas, file };
  }

  protected override nameTooLong(): never {
    fail(this, "long-name", "Identifier too long");
  }

  setPragmas(pragmas: Pragmas): void {
    this.pragmas = pragmas;
    if (this.options.characters) this.encoding = "characters";
    else this.encoding = pragmas.hints & HINT.utf8 ? "utf8" : "bytes";
  }

  setHints(hints: Hints): void {
    if (sameHints(hints, this.pragmas)) return;
    this.setPragmas(makePragmas(this.pragmas.file, this.pragmas.package, hints));
  }

  has(feature: Feature): boolean {
    return this.pragmas.features.has(feature);
  }

  hinted(bit: number): boolean {
    return (this.pragmas.hints & bit) !== 0;
  }

  /** Opens a lexical scope, and gives what `leaveScope` needs to close it. */
  enterScope(): Pragmas {
    this.scope.enter();
    this.usesModernVersion.push(this.usesModernVersion.at(-1)!);
    return this.pragmas;
  }

  leaveScope(outer: Pragmas): void {
    this.scope.leave();
    this.usesModernVersion.pop();
    const { file } = this.pragmas;
    // `#line` is the one thing in the pragmas that outlives its block.
    if (this.pragmas !== outer) this.setPragmas(file === outer.file ? outer : { ...outer, file });
  }

  descend(): void {
    if (this.pos > SIZE_LIMIT) {
      const hint = "Split it into modules, or move its data after `__DATA__`, which has no limit.";
      fail(this, "too-large", `Code is larger than ${SIZE_LIMIT / 2 ** 20} MB`, { hint });
    }
    if (++this.depth > NESTING_LIMIT) this.failTooDeep();
  }

  /** From here on, parentheses that nest to the right are read in a loop. */
  isNearlyTooDeep(): boolean {
    return this.depth > NESTING_LIMIT - 10;
  }

  failTooDeep(): never {
    const hint = "Move the inner part into a variable or a sub of its own.";
    fail(this, "too-deep", `Code is nested more than ${NESTING_LIMIT} levels deep`, { hint });
  }

  ascend(): void {
    this.depth--;
  }

  expect(expected: string): void {
    if (!this.eat(expected)) syntaxError(this, expected);
  }

  /** Fails on what follows a whole term. */
  expectedOperator(closer: string): never {
    explainStrayTerm(this);
    syntaxError(this, closer);
  }

  /** What is inside quotes has no say in the line of the statement around them. */
  override within<T>(fragment: Fragment, read: () => T): T {
    const { lineMark } = this;
    const result = super.within(fragment, read);
    this.lineMark = lineMark;
    return result;
  }

  markLine(offset?: number): void {
    if (this.lineMark < 0) this.lineMark = offset ?? this.offset();
  }

  lineAt(offset: number): number {
    // The end of the source counts as part of its last line.
    const last = this.options.kind === "eval" ? this.source.length : this.source.length - 1;
    return this.lines.lineAt(Math.min(offset, last));
  }

  /** The characters that a piece of the source stands for. */
  decode(raw: string): string {
    if (this.encoding !== "utf8" || isAscii(raw)) return raw;
    const hint = "The file says `use utf8` but is in another encoding.";
    return (
      decodeUtf8(raw) ?? fail(this, "malformed-utf8", "Malformed UTF-8 character (fatal)", { hint })
    );
  }

  /** Whether a literal with these characters, taken from the source, has the UTF-8 flag. */
  isFlagged(decoded: string): boolean {
    return this.encoding !== "bytes" && !isAscii(decoded);
  }

  qualify(name: string): string {
    return qualify(name, this.pragmas.package);
  }

  packageExists(name: string): boolean {
    return this.requiredPackages.has(name) || this.host.packageExists(name);
  }

  lookUpSub(name: string): SubInfo | undefined {
    const known = this.knownSubs.get(name);
    if (known || this.knownSubs.has(name)) return known;
    const sub = this.host.lookUpSub(name);
    this.knownSubs.set(name, sub);
    return sub;
  }

  /** Drops what the host has said about one sub, or about all, once that may have changed. */
  forgetSubs(name?: string): void {
    if (name === undefined) this.knownSubs.clear();
    else this.knownSubs.delete(name);
  }

  /** Replaces the source from `position` on, as a source filter does. */
  replaceRest(position: number, rest: string): void {
    this.text = this.frame.text = this.source = this.text.slice(0, position) + rest;
    this.frame.commentsSeenTo = Math.min(this.frame.commentsSeenTo, position);
    this.lines.rescan(this.source, position);
  }
}
