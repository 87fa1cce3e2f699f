/** A pattern as compiled code holds it, compiled on first use for each kind of subject. */
import {
  ASSIGNED_STAND_IN,
  charsOf,
  codePointAt,
  currentPackage,
  fail,
  fromChars,
  isWide,
  type PerlString,
  type Pragmas,
  pragmasAt,
  type Slot,
  Text,
  warnIf,
} from "../core/index.ts";
import { characterByName } from "../unicode/charnames.ts";
import { type Clue, clueOf } from "./required-text.ts";
import { type CodeBlock, searchWithHost } from "./code-blocks.ts";
import type { Match } from "./match.ts";
import { parseModifiers, standardLetters, STRICT_FLAG } from "./modifiers.ts";
import { isPlainlyValid } from "./parse/plainly-valid.ts";
import { type ParsedPattern, parsePattern } from "./parse/pattern.ts";
import { PatternError, type PatternWarning } from "./parse/reader.ts";
import { Program } from "./program.ts";
import { BYTES, LATIN1, type SubjectKind, type Tree, WIDE } from "./tree.ts";
import { isKnownProperty, userProperty } from "./user-properties.ts";
import { installMatchVariables } from "./variables.ts";
import { piecesOf } from "../ops/growth.ts";
import { searchInPieces } from "./window.ts";
import { FirstSearches, isSimple } from "./first-searches.ts";
import { isUnicodeLocale } from "../ops/locale.ts";

/** A source without any of these stringifies without being parsed. */
const MAY_CHANGE_WRAPPING = /\\[pPN4-7]|\\[xobB]\{|\(\?\[|\(\*|#/;

/** A pattern that is used more often than this is compiled, for the direct way to run it. */
const MOST_USES_OF_CLUE = 1000;

/** A search of a longer subject is likely to pay for compiling. */
const LONGEST_FIRST_SUBJECT = 400;

export function kindOf(subject: PerlString): SubjectKind {
  if (typeof subject === "string") return BYTES;
  return subject.mayBeWide ? WIDE : LATIN1;
}

/** Turns a fault that the parser or the engine found into a `die`. */
export function failWith(error: unknown): never {
  if (error instanceof PatternError) fail(error.message);
  throw error;
}

function warnOfNonUnicode(matched: string): void {
  const standIn = ASSIGNED_STAND_IN.exec(matched)?.[0];
  const code = standIn === undefined ? 0 : codePointAt(standIn, 0);
  if (code <= 0x10ffff) return;
  const hex = code.toString(16).toUpperCase();
  warnIf(
    "non_unicode",
    `Matched non-Unicode code point 0x${hex} against Unicode property; may not be portable`,
  );
}

export class Pattern {
  readonly source: PerlString;
  readonly flags: string;
  /** In a match or a substitution, the empty pattern means the last one that matched. */
  standsForLast: boolean;
  /** The closures of its code blocks, from the left. */
  blocks: readonly CodeBlock[] | undefined = undefined;
  /** Where each code block that is compiled already ends, by where it starts. */
  blockEnds: ReadonlyMap<number, number> | undefined = undefined;
  /** Where a `qr//` was made, and so where its user-defined properties are. */
  packageName: string | undefined = undefined;
  /** The pragmas under which its `\N{NAME}` are looked up, wherever it is first run. */
  namingPlace: Pragmas | undefined = undefined;
  /** The program for bytes, once it is compiled, if that can be run with no more ado. */
  direct: Program | undefined = undefined;
  /** The same for flagged text with nothing above 255. */
  directForText: Program | undefined = undefined;
  /** By kind of subject. Copies of a pattern share these. */
  private programs: (Program | undefined)[] = [undefined, undefined, undefined];
  private standIns: (Program | undefined)[] = [undefined, undefined, undefined];
  private parsed: ParsedPattern | undefined = undefined;
  private clue: Clue | undefined = undefined;
  /** What its programs took the locale to be, if they depend on that. */
  private wasUnicodeLocale: boolean | undefined = undefined;
  private usesOfClue = 0;
  private wrapped: PerlString | undefined = undefined;

  constructor(source: PerlString, flags: string) {
    this.source = source;
    this.flags = flags;
    this.standsForLast = charsOf(source) === "";
  }

  copy(): Pattern {
    return Object.assign(new Pattern(this.source, this.flags), this);
  }

  /** The tree for unflagged subjects, which also tells what does not depend on the subject. */
  get tree(): ParsedPattern {
    return (this.parsed ??= this.parse(BYTES, false));
  }

  private parse(subject: SubjectKind, mustRun: boolean): ParsedPattern {
    try {
      const tree = parsePattern(charsOf(this.source), {
        flags: this.flags,
        isText: this.source instanceof Text,
        subject,
        characterByName: (name) =>
          characterByName(name, (this.namingPlace ??= pragmasAt()).hintHash),
        codeBlockEnd: (start) => this.blockEnds?.get(start),
        userProperty: (name, ignoreCase, isNeeded) => {
          const inPackage = this.packageName ?? currentPackage();
          return isNeeded && !isKnownProperty(name, inPackage)
            ? undefined
            : userProperty(name, ignoreCase, inPackage, mustRun);
        },
      });
      if (tree.usesLocale) this.wasUnicodeLocale = isUnicodeLocale();
      return tree;
    } catch (error) {
      return failWith(error);
    }
  }

  /** Whether a search is sure to fail, as far as can be told of a pattern that is not yet compiled. */
  isRuledOut(subject: PerlString): boolean {
    if (this.usesOfClue > MOST_USES_OF_CLUE || this.programs[kindOf(subject)] !== undefined)
      return false;
    // One that has been parsed is soon tried.
    if (this.parsed !== undefined && this.clue === undefined && subject.length < 40) return false;
    const chars = charsOf(subject);
    this.usesOfClue += 1 + (chars.length >> 8);
    const { text, leads } = (this.clue ??= clueOf(charsOf(this.source), this.flags));
    return !(leads ? chars.startsWith(text) : chars.includes(text));
  }

  programFor(subject: PerlString): Program {
    const kind = kindOf(subject);
    if (this.wasUnicodeLocale !== undefined && this.wasUnicodeLocale !== isUnicodeLocale()) {
      this.programs = [];
      this.standIns = [];
      this.parsed = undefined;
    }
    const isSmallJob = kind !== WIDE && subject.length <= LONGEST_FIRST_SUBJECT;
    return this.programs[kind] ?? (isSmallJob ? this.standIn(kind) : this.compile(kind));
  }

  /** A program that is not compiled, if the pattern is simple enough to start without. */
  private standIn(kind: SubjectKind): Program {
    if (this.standIns[kind] !== undefined) return this.standIns[kind];
    const tree = this.treeToRun(kind);
    if (!isSimple(tree.root)) return this.compile(kind, tree);
    return (this.standIns[kind] = new Program(tree, kind, new FirstSearches(tree)));
  }

  private treeToRun(kind: SubjectKind): Tree {
    const reusable =
      kind === BYTES && this.parsed?.hasUserProperty === false ? this.parsed : undefined;
    return this.standIns[kind]?.tree ?? reusable ?? this.parse(kind, true);
  }

  programOfKind(kind: SubjectKind): Program {
    return this.programs[kind] ?? this.compile(kind);
  }

  private compile(kind: SubjectKind, tree: Tree = this.treeToRun(kind)): Program {
    const program = (this.programs[kind] = new Program(tree, kind));
    if (program.needsHost || charsOf(this.source) === "" || this.wasUnicodeLocale !== undefined)
      return program;
    if (kind === BYTES) this.direct = program;
    else if (kind === LATIN1) this.directForText = program;
    return program;
  }

  /** See `Program.search`. Code blocks know the `target` as `$_`. */
  search(
    target: Slot,
    program: Program,
    subject: PerlString,
    from: number,
    pos: number,
    minEnd: number,
    wantsStart: boolean,
  ): Match | undefined {
    const chars = charsOf(subject);
    const pieces = piecesOf(chars);
    let match =
      pieces === undefined ? null : searchInPieces(this, program, pieces, from, pos, minEnd);
    if (match === null) {
      // It is about to be flattened.
      pieces?.dropRope();
      match = program.needsHost
        ? searchWithHost(target, this, program, chars, from, pos, minEnd)
        : program.search(this, chars, from, pos, minEnd, wantsStart);
    }
    if (!program.wide || match === undefined) return match;
    match.text = subject;
    if (program.tree.matchesBeyondUnicode) warnOfNonUnicode(match.group(0)!);
    return match;
  }

  /** Whether it has `/p`, without which `${^MATCH}` and its kin are undefined. */
  get keepsCopy(): boolean {
    return this.flags.includes("p") || /\(\?\^?[a-z]*p/.test(charsOf(this.source));
  }

  private get isPlain(): boolean {
    return !MAY_CHANGE_WRAPPING.test(charsOf(this.source));
  }

  /** The modifiers as `re::regexp_pattern` gives them. */
  get modifierLetters(): string {
    const modifiers = parseModifiers(this.flags);
    const isUnicode = this.source instanceof Text || (!this.isPlain && this.tree.showsUnicode);
    const byDefault = isUnicode ? "u" : "";
    const charset = modifiers.charset === "d" ? byDefault : modifiers.charset;
    return charset + (this.flags.includes("p") ? "p" : "") + standardLetters(modifiers);
  }

  /** `(?^flags:source)` */
  toPerlString(): PerlString {
    if (this.wrapped !== undefined) return this.wrapped;
    const letters = this.modifierLetters;
    const caret = /^[alu]+p?msixxn$/.test(letters) ? "" : "^";
    const newline = !this.isPlain && this.tree.endsInComment ? "\n" : "";
    const chars = `(?${caret}${letters}:${charsOf(this.source)}${newline})`;
    const isText = this.source instanceof Text || (!this.isPlain && this.tree.isText);
    return (this.wrapped = isText ? new Text(chars) : chars);
  }
}

/** Code repeats its patterns, and a string eval makes its own anew each time that it runs. */
const fixedPatterns = /* @__PURE__ */ new Map<string, Pattern>();
const MOST_SHARED = 5000;

/** A pattern without variables or code blocks. `checkPattern` has reported its faults already. */
export function pattern(source: PerlString, flags: string = ""): Pattern {
  installMatchVariables();
  // A property may be one that the pattern's own package defines.
  if (typeof source !== "string" || /\\p/i.test(source))
    return new Pattern(typeof source === "string" ? fromChars(source) : source, flags);
  const key = `${flags}/${source}`;
  let shared = fixedPatterns.get(key);
  if (shared === undefined) {
    if (fixedPatterns.size >= MOST_SHARED) fixedPatterns.clear();
    fixedPatterns.set(key, (shared = new Pattern(fromChars(source), flags)));
  }
  return shared;
}

/** What is wrong with a pattern. The messages lack their "at FILE line N". */
export interface PatternReport {
  error: string | undefined;
  warnings: PatternWarning[];
}

export function checkPattern(source: PerlString, flags: string, inPackage?: string): PatternReport {
  const chars = charsOf(source);
  if (!flags.includes("x") && !flags.includes(STRICT_FLAG) && isPlainlyValid(chars))
    return { error: undefined, warnings: [] };
  try {
    const { warnings } = parsePattern(chars, {
      flags,
      isText: source instanceof Text || isWide(chars),
      characterByName: (name) => {
        const { hintHash } = pragmasAt();
        // A module's translator may count its calls, so it is asked only when the pattern runs.
        return typeof hintHash?.charnames === "object" ? [0x41] : characterByName(name, hintHash);
      },
      userProperty: (name, _, isNeeded) =>
        isNeeded && inPackage !== undefined && !isKnownProperty(name, inPackage)
          ? undefined
          : { ranges: [] },
    });
    return { error: undefined, warnings };
  } catch (error) {
    if (error instanceof PatternError) return { error: error.message, warnings: [] };
    throw error;
  }
}
