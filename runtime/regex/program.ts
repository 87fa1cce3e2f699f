/** A pattern compiled for one kind of subject. */
import { narrowText, type PerlString, state, Text } from "../core/index.ts";
import { latin1Table } from "../unicode/charset.ts";
import {
  distanceToPos,
  isPosAnchor,
  literalText,
  startsWithAnchor,
  startsWithDotStar,
  startTable,
  widthOf,
} from "./analysis.ts";
import { Automaton, NO_MATCH } from "./automaton/automaton.ts";
import { graphOf } from "./automaton/steps.ts";
import { Engine } from "./engine/engine.ts";
import type { Machine } from "./engine/machine.ts";
import type { FirstSearches } from "./first-searches.ts";
import { Match, matchOf } from "./match.ts";
import { translate, type Translation } from "./native.ts";
import { failWith, type Pattern } from "./pattern.ts";
import {
  earliestStart,
  groupMargins,
  type Hints,
  hintsFor,
  isAsciiSubject,
  leadingRun,
  prefersNonEmpty,
  replacingPos,
  riskyLength,
  skippingFailedRuns,
} from "./shortcuts.ts";
import {
  BYTES,
  LATIN1,
  type Node,
  sequence,
  someNode,
  type SubjectKind,
  type Tree,
  WIDE,
} from "./tree.ts";
import { LONG } from "../ops/growth.ts";

/** Up to this length, a subject is searched without first trying to rule parts of it out. */
const SHORT_SUBJECT = 128;

/** Looking through this many for one that can start a match is quicker than calling a RegExp. */
const FEW_CHARACTERS = 16;

/** After how many searches an automaton is tried: soon where the other way is slow. */
const WARM_UP = 1000;
const SHORT_WARM_UP = 30;
/** For how many searches an automaton is set aside once it has proved the slower. */
const REST = 20000;
const NEVER = 2 ** 30 - 1;

export class Program {
  /** Whether subjects have characters above 255, and whether they have the UTF-8 flag. */
  readonly wide: boolean;
  readonly isText: boolean;
  readonly groupCount: number;
  /** The one string that the pattern matches, if it is as simple as that. */
  readonly literal: string | undefined;
  readonly hasVerbs: boolean = false;
  /** Whether matching reaches into the program, so that `searchWithHost` must do it. */
  readonly needsHost: boolean = false;
  /** Whether the pattern has a `\G`. */
  readonly usesPos: boolean = false;
  readonly mayBeEmpty: boolean = true;
  /** Undefined if the pattern needs our engine. */
  readonly translation: Translation | undefined = undefined;
  /** The RegExp, if the host's global operations find with it the matches that Perl's do. */
  readonly scanner: RegExp | undefined = undefined;
  /** See `groupMargins`. */
  readonly margins: readonly [number, number] | undefined = undefined;
  private readonly regexp: RegExp | undefined = undefined;
  /** A RegExp that does not try again inside a run that failed. */
  private runRegexp: RegExp | undefined = undefined;
  /** The members of the `leadingRun`, once that has been looked for; null if there is none. */
  private runChars: Uint8Array | null | undefined = undefined;
  /** For `skipLines`, once that has been asked; null for other patterns. */
  private atLine: { regexp: RegExp; firstChars: Uint8Array | undefined } | null | undefined =
    undefined;
  /** The automaton while it is in use, and once it has been made. */
  private automaton: Automaton | undefined = undefined;
  private knownAutomaton: Automaton | undefined = undefined;
  private searchesToAutomaton = WARM_UP;
  /** How many searches the RegExp has found a match for, as far as `WARM_UP`. */
  private successes = 0;
  /** The hints, once the pattern has been used enough for every search to start with them. */
  private warmHints: Hints | undefined = undefined;
  /** For a subject that is all ASCII, where a `\b` of Latin-1 is the host's own, and far quicker. */
  private readonly asciiRegexp: RegExp | undefined = undefined;
  /** Whether the groups take more to work out than the bounds of the match. */
  private readonly needsSpans: boolean = true;
  /** Whether the bounds of a match at a given start say all there is to say of it. */
  private readonly scansDirectly: boolean = false;
  /** What a search of each one-character subject gave; null for no match. */
  private singles: (Match | null | undefined)[] | undefined = undefined;
  /** Whether a match can start only at `\G`. */
  readonly sticky: boolean = false;
  /** Whether a match can start only where the search does. */
  readonly anchored: boolean = false;
  /** For an anchored pattern, the characters that are worth calling the RegExp for. */
  private readonly firstChars: Uint8Array | undefined = undefined;
  /** The same for one that is not, once it is in frequent use. */
  private startChars: Uint8Array | undefined = undefined;
  /** Whether to ask the RegExp only where the match ends, which allocates nothing. */
  private readonly onlyTests: boolean = false;
  /** The length of every match, or -1. */
  readonly width: number = -1;
  private readonly prefersNonEmpty: boolean = false;
  private knownRiskyLength: number | undefined = undefined;
  private knownHints: Hints | undefined = undefined;
  private compiled: Engine | undefined = undefined;
  private machine: Machine | undefined = undefined;
  /** For the start at `pos` and for later ones. Null where they would not run natively either. */
  private aroundPos: readonly [at: Program, past: Program] | null | undefined = undefined;

  constructor(
    readonly tree: Tree,
    readonly kind: SubjectKind,
    /** Given for a stand-in that is not compiled at all, and hands over once these have had their turn. */
    private readonly firstSearches: FirstSearches | undefined = undefined,
  ) {
    const { root, groupCount } = tree;
    const wide = (this.wide = kind === WIDE);
    this.isText = kind !== BYTES;
    this.groupCount = groupCount;
    this.literal = literalText(root);
    if (firstSearches !== undefined) return;
    const { min, max } = widthOf(root);
    const translation = (this.translation = translate(tree));
    const isPlain = translation?.keptGroup === 0;
    this.hasVerbs = translation === undefined && someNode(root, (node) => node.type === "verb");
    this.needsHost =
      this.hasVerbs ||
      (translation === undefined && someNode(root, (node) => node.type === "code"));
    this.sticky = translation?.sticky === true;
    this.usesPos = translation === undefined ? someNode(root, isPosAnchor) : this.sticky;
    this.anchored = this.sticky || startsWithAnchor(root, "start");
    this.firstChars = this.anchored ? startTable(root) : undefined;
    this.mayBeEmpty = min === 0 || !isPlain;
    this.prefersNonEmpty = min > 0 || prefersNonEmpty(root);
    // Widths are floats to V8, and one float among the offsets would have every match box its own.
    this.width = min === max && !wide && min < NEVER ? min | 0 : -1;
    this.margins = isPlain && groupCount === 1 && !wide ? groupMargins(root) : undefined;
    this.onlyTests =
      isPlain &&
      (groupCount === 0 || (this.margins !== undefined && (this.anchored || this.width >= 0)));
    if (wide || translation === undefined) this.searchesToAutomaton = SHORT_WARM_UP;
    else if (this.sticky) this.searchesToAutomaton = WARM_UP / 8;
    this.needsSpans = groupCount > 0 && this.margins === undefined;
    this.scansDirectly = this.anchored && !this.needsSpans;
    if (translation === undefined) return;
    const flags = (wide ? "v" : "") + (this.sticky ? "y" : "g");
    try {
      this.regexp = new RegExp(translation.source, flags);
      if (kind === LATIN1 && someNode(root, (node) => node.type === "boundary"))
        this.asciiRegexp = new RegExp(translate(tree, true)!.source, flags);
      if (startsWithDotStar(root, wide))
        this.runRegexp = new RegExp(`(?:(?<![^\\n])|(?=\\n))${translation.source}`, flags);
      else if (isPlain && !this.sticky && (min > 0 || (this.prefersNonEmpty && !wide)))
        this.scanner = this.regexp;
    } catch {
      // Too large for the host: our engine will do.
    }
  }

  get engine(): Engine {
    return (this.compiled ??= new Engine(this.tree, this.wide));
  }

  /** Part of a subject, with the UTF-8 flag if that has it. */
  flagged(chars: string): PerlString {
    if (!this.isText) return chars;
    return this.wide ? new Text(chars) : narrowText(chars);
  }

  /** Whether the character at `start` shows that an anchored pattern does not match there. */
  cannotStartAt(subject: string, start: number): boolean {
    const { firstChars } = this;
    if (firstChars === undefined) return false;
    if (start >= subject.length) return true;
    const unit = subject.charCodeAt(start);
    return unit < 0x100 && firstChars[unit] === 0;
  }

  /**
   * Finds the first match that starts at `from` or later and ends at `minEnd` or later. `\G` is at
   * `pos`. Without `wantsStart`, finding where the match starts is put off until someone asks.
   */
  search(
    pattern: Pattern,
    subject: string,
    from: number,
    pos: number,
    minEnd: number,
    wantsStart: boolean,
  ): Match | undefined {
    const { automaton, warmHints, literal, firstSearches, startChars } = this;
    if (firstSearches !== undefined) {
      const spans = firstSearches.search(subject, from, minEnd);
      if (spans !== null) return spans && matchOf(pattern, this, subject, spans);
      return pattern
        .programOfKind(this.kind)
        .search(pattern, subject, from, pos, minEnd, wantsStart);
    }
    let first = this.sticky ? pos : from;
    if (literal !== undefined && literal.length > 0) {
      first = subject.indexOf(literal, first);
      if (first < 0) return undefined;
      return new Match(pattern, this, subject, first, first + literal.length, null, undefined);
    }
    if (this.cannotStartAt(subject, first)) return undefined;
    if (startChars !== undefined && subject.length - first <= FEW_CHARACTERS) {
      while (first < subject.length && startChars[subject.charCodeAt(first)] === 0) first++;
      if (first >= subject.length) return undefined;
    }
    if (warmHints !== undefined && (first = earliestStart(warmHints, subject, first)) < 0)
      return undefined;
    if (automaton !== undefined) {
      const end = this.anchored
        ? automaton.matchAt(subject, first)
        : automaton.find(subject, first);
      if (end === NO_MATCH) return undefined;
      if (end >= minEnd) {
        const spans = this.needsSpans ? automaton.spans(end) : undefined;
        if (!this.needsSpans || spans !== undefined)
          return new Match(pattern, this, subject, automaton.start, end, null, spans);
      }
      if (automaton.noteFailure()) this.setAutomatonAside();
    } else if (--this.searchesToAutomaton === 0) {
      this.warmUp(wantsStart);
    }
    return this.searchNatively(
      pattern,
      subject,
      this.sticky ? from : first,
      pos,
      minEnd,
      wantsStart,
    );
  }

  /**
   * A scanner's match at `start`, with the least ado: null if there is none, and undefined if it
   * takes a `search` to tell.
   */
  scanAt(pattern: Pattern, subject: string, start: number): Match | null | undefined {
    const { automaton } = this;
    if (automaton === undefined || !this.scansDirectly) return undefined;
    const end = automaton.matchAt(subject, start);
    if (end === NO_MATCH) return null;
    return end > start ? new Match(pattern, this, subject, start, end, null, undefined) : undefined;
  }

  private setAutomatonAside(): void {
    this.automaton = undefined;
    this.searchesToAutomaton = REST;
  }

  /** Puts the automaton to use, if the pattern can have one. */
  warmUp(wantsStart: boolean, leastReach: number = 0): void {
    const { root } = this.tree;
    this.searchesToAutomaton = NEVER;
    if (this.usesPos && !this.sticky) return;
    if (this.knownAutomaton === undefined || this.knownAutomaton.isEvicted) {
      if (!this.anchored && this.regexp !== undefined) this.prepareForSearching();
      const reach = Math.max(this.automatonReach(wantsStart), leastReach);
      const graph = reach === 0 ? undefined : graphOf(root, this.needsSpans);
      if (graph === undefined) return;
      const run = leadingRun(root);
      this.knownAutomaton = new Automaton(
        graph,
        this.groupCount,
        this.firstChars ?? startTable(root),
        run && latin1Table(run.set),
        reach,
      );
    }
    this.automaton = this.knownAutomaton;
  }

  private prepareForSearching(): void {
    const { hints } = this;
    // Looking for the literals first only pays where that mostly ends the search.
    const mostlyFails = this.successes < WARM_UP / 2;
    if (mostlyFails && (hints.prefix !== "" || hints.required !== "")) this.warmHints = hints;
    else if (hints.reachFromEnd !== Infinity)
      this.warmHints = { ...hints, prefix: "", required: "" };
    if (!this.wide) this.startChars = startTable(this.tree.root);
    this.prepareForRuns();
  }

  private prepareForRuns(): void {
    const { tree, regexp } = this;
    const run = leadingRun(tree.root);
    this.runChars = run === undefined ? null : latin1Table(run.set);
    const root = this.runRegexp === undefined ? skippingFailedRuns(tree.root) : undefined;
    const source = root && translate({ ...tree, root })?.source;
    if (source !== undefined) this.runRegexp = new RegExp(source, regexp!.flags);
  }

  /** The RegExp for a search from `first` that is not anchored. */
  private regexpFrom(subject: string, first: number): RegExp {
    if (subject.length - first > SHORT_SUBJECT && this.runChars === undefined)
      this.prepareForRuns();
    const { runRegexp, runChars } = this;
    if (runRegexp === undefined) return this.regexp!;
    if (first === 0) return runRegexp;
    // It would pass over the rest of a run in which the search starts.
    const isInRun = (at: number): boolean => runChars?.[subject.charCodeAt(at)] !== 0;
    return isInRun(first - 1) && isInRun(first) ? this.regexp! : runRegexp;
  }

  /**
   * For a pattern that starts with `^` under `/m`, the first line from `first` on where it matches, or -1.
   * A RegExp would ask at every character whether a line starts there.
   */
  private skipLines(subject: string, first: number): number {
    if (this.atLine === undefined) {
      const { root } = this.tree;
      const { source, flags } = this.regexp!;
      this.atLine = startsWithAnchor(root, "lineStart")
        ? { regexp: new RegExp(source, flags.replace("g", "y")), firstChars: startTable(root) }
        : null;
    }
    if (this.atLine === null) return first;
    const { regexp, firstChars } = this.atLine;
    try {
      for (let start = first; ;) {
        regexp.lastIndex = start;
        if (firstChars?.[subject.charCodeAt(start)] !== 0 && regexp.test(subject)) return start;
        if ((start = subject.indexOf("\n", start) + 1) === 0) return -1;
      }
    } catch {
      // The host ran out of stack, and will again in the search itself.
      return first;
    }
  }

  /** Whether the host's global operations can search a subject in linear time, and as perl would. */
  canScan(subject: string): boolean {
    if (this.scanner === undefined || subject.length < LONG) return this.scanner !== undefined;
    return leadingRun(this.tree.root) === undefined;
  }

  /** About half again as many steps of the automaton as cost the same as a search without it. */
  private automatonReach(wantsStart: boolean): number {
    if (this.regexp === undefined) return 1000;
    // The host is slow to look a character up in a Unicode property.
    if (this.wide && this.regexp.source.includes("\\p")) return 500;
    if (this.anchored || this.needsSpans) return 7;
    return this.needsExec(wantsStart) ? 12 : 0;
  }

  private needsExec(wantsStart: boolean): boolean {
    return !this.onlyTests || (wantsStart && !this.anchored && this.width < 0);
  }

  private searchNatively(
    pattern: Pattern,
    subject: string,
    from: number,
    pos: number,
    minEnd: number,
    wantsStart: boolean,
  ): Match | undefined {
    let regexp = this.regexp;
    // Only our engine notices a signal in the middle of a match.
    if (
      regexp === undefined ||
      (state.betweenStatements !== undefined &&
        subject.length > (this.knownRiskyLength ??= riskyLength(this.tree.root)))
    )
      return this.searchSlowly(pattern, subject, from, pos, minEnd);
    let first = this.sticky ? pos : from;
    if (!this.anchored) {
      if (first === 0 && subject.length > SHORT_SUBJECT)
        first = earliestStart(this.hints, subject, first);
      if (first >= 0 && subject.length - first > SHORT_SUBJECT)
        first = this.skipLines(subject, first);
      if (first < 0) return undefined;
      regexp = this.regexpFrom(subject, first);
    }
    if (this.asciiRegexp !== undefined && regexp === this.regexp && isAsciiSubject(subject))
      regexp = this.asciiRegexp;
    let groups: RegExpExecArray | null = null;
    regexp.lastIndex = first;
    try {
      if (!this.needsExec(wantsStart)) {
        if (!regexp.test(subject)) return undefined;
      } else if ((groups = regexp.exec(subject)) === null) {
        return undefined;
      }
    } catch {
      // The host ran out of stack, or found the pattern too large only now.
      return this.searchSlowly(pattern, subject, from, pos, minEnd);
    }
    const end = regexp.lastIndex;
    // A RegExp cannot be told to pass over an empty match, and may find one inside a surrogate pair.
    if (
      end < minEnd ||
      (this.wide && this.mayBeEmpty && (subject.charCodeAt(end) & 0xfc00) === 0xdc00)
    ) {
      return this.searchAfterEmpty(pattern, subject, first, pos, minEnd);
    }
    if (this.successes < WARM_UP) this.successes++;
    let origin = first;
    if (groups !== null) origin = groups.index;
    else if (this.width >= 0) origin = end - this.width;
    else if (!this.anchored) origin = ~first;
    return new Match(pattern, this, subject, origin, end, groups, undefined);
  }

  /** Searches a one-byte subject. Parsers do so for each character they read, so this remembers. */
  searchByte(pattern: Pattern, subject: string): Match | undefined {
    const singles = (this.singles ??= new Array<undefined>(0x100).fill(undefined) as (
      Match | null | undefined
    )[]);
    const code = subject.charCodeAt(0);
    if (singles[code] === undefined)
      singles[code] = this.search(pattern, subject, 0, 0, 0, false) ?? null;
    return singles[code] ?? undefined;
  }

  private get hints(): Hints {
    return (this.knownHints ??= hintsFor(this.tree.root, this.wide));
  }

  /** How far from the end of a subject a match can start. It may be Infinity. */
  get reachFromEnd(): number {
    return this.hints.reachFromEnd;
  }

  private searchAfterEmpty(
    pattern: Pattern,
    subject: string,
    from: number,
    pos: number,
    minEnd: number,
  ): Match | undefined {
    if (this.sticky || minEnd !== from + 1 || this.wide)
      return this.searchSlowly(pattern, subject, from, pos, minEnd);
    if (from === subject.length) return undefined;
    const spans = this.prefersNonEmpty ? undefined : this.spansAt(subject, from, minEnd);
    return spans === undefined
      ? this.search(pattern, subject, minEnd, pos, minEnd, true)
      : matchOf(pattern, this, subject, spans);
  }

  private searchSlowly(
    pattern: Pattern,
    subject: string,
    from: number,
    pos: number,
    minEnd: number,
  ): Match | undefined {
    if (
      this.usesPos &&
      from === pos &&
      from < subject.length &&
      this.programsAroundPos() !== null
    ) {
      const [at, past] = this.aroundPos!;
      return (
        at.search(pattern, subject, from, pos, minEnd, true) ??
        past.search(pattern, subject, from + 1, pos, minEnd, true)
      );
    }
    const machine = this.borrowMachine();
    machine.load(subject, pos, minEnd);
    try {
      const spans = this.engine.search(machine, from);
      this.machine = machine;
      return spans === undefined ? undefined : matchOf(pattern, this, subject, spans);
    } catch (error) {
      return failWith(error);
    }
  }

  /** A signal handler may use the same pattern while the machine is running. */
  private borrowMachine(): Machine {
    const machine = this.machine ?? this.engine.machine();
    this.machine = undefined;
    return machine;
  }

  /** Lets `(?:\G|\s)word` search with RegExps: its `\G` holds at the first start, and at no other. */
  private programsAroundPos(): readonly [Program, Program] | null {
    if (this.aroundPos !== undefined) return this.aroundPos;
    const { tree, kind } = this;
    // A match that consumes something before its \G starts before `pos`.
    if (
      this.wide ||
      this.needsHost ||
      startsWithAnchor(tree.root, "pos") ||
      distanceToPos(tree.root) > 0
    )
      return (this.aroundPos = null);
    const past = new Program({ ...tree, root: replacingPos(tree.root, false) }, kind);
    if (past.regexp === undefined || past.usesPos) return (this.aroundPos = null);
    const items: Node[] = [{ type: "anchor", kind: "pos" }, replacingPos(tree.root, true)];
    return (this.aroundPos = [new Program({ ...tree, root: sequence(items) }, kind), past]);
  }

  /** Matches at `start` on our engine, which tells what a RegExp does not. */
  spansAt(subject: string, start: number, minEnd: number): number[] | undefined {
    const machine = this.borrowMachine();
    machine.load(subject, start, minEnd);
    const end = machine.attempt(start);
    this.machine = machine;
    return end < 0 ? undefined : machine.spans(end);
  }

  /** The last match that a global operation of the host's has just found with `scanner`. */
  lastOfHost(pattern: Pattern, subject: string): Match | undefined {
    const start = RegExp.leftContext.length;
    return this.search(pattern, subject, start, start, start, false);
  }

  /** Where the match starts that a search from `from` is known to find. */
  findStart(subject: string, from: number): number {
    const regexp = this.regexpFrom(subject, from);
    regexp.lastIndex = from;
    return regexp.exec(subject)!.index;
  }
}
