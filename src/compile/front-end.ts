// From the text of one unit to pieces of JavaScript.
import type { SourceToCompile } from "../../runtime/core/compiler-hook.ts";
import { fromChars, raise } from "../../runtime/index.ts";
import type { Facts, KnownSub, Step, VariableFacts } from "../analyze/facts.ts";
import { CompileError } from "../diagnostics/diagnostic.ts";
import { emitScript } from "../emit/script.ts";
import { expand } from "../expand/index.ts";
import { lower, type Lowered, type Root } from "../lower/index.ts";
import type * as P from "../parse/ast.ts";
import { parse, parseBookmarked } from "../parse/index.ts";
import type { CompileTime } from "./compile-time.ts";
import { liftLiterals, type Literal } from "./eval-literals.ts";
import { type CodeWithGaps, withGaps } from "./eval-names.ts";
import { type CompileWarning, CompilingHost, keyOf } from "./host.ts";
import { optimizations } from "./optimizing.ts";
import { decodeOutline, encodeOutline, type Outline } from "./outline.ts";
import type { ParseRecord } from "./parse-record.ts";
import { checkPatterns } from "./patterns.ts";
import {
  type Channel,
  type DataSection,
  type Key,
  type Piece,
  PROGRAM,
  type Recording,
} from "./protocol.ts";
import { surroundingsOf } from "./surroundings.ts";

export interface CompiledUnit {
  file: string;
  kind: SourceToCompile["kind"];
  /** The text that the ranges of the tree point into. */
  source: string;
  ast: P.Program;
  facts: Facts;
  lowered: Lowered;
  warnings: CompileWarning[];
  record: ParseRecord;
  /** Lowers it again, with a packed `record` in the code, so that its subs can be deparsed. */
  lowerWithRecord(packed: string): Lowered;
}

export interface CompilerOptions {
  /** Hears of each unit once it has compiled, and before its main code runs. */
  onUnit?(unit: CompiledUnit): void;
  /** Hears of a unit's tree. Unlike `onUnit`, it lets subs wait to be lowered until they are called. */
  onParsed?(ast: P.Program): void;

  /** The literals of a string eval that may become variables, and a place for those that did. */
  literals?: { candidates: Literal[]; lifted: Literal[] };
  /** Hears of a syntax error before it becomes a `die`. */
  onError?(error: CompileError, file: string): void;
}

/** Most subs of a module, or of a script this long, are never called in any one run. */
const LONG_SCRIPT = 30_000;

function isNamedSub(step: Step): step is P.SubDefinition {
  return step.type === "SubDefinition" && step.variable === undefined;
}

/** The steps whose bodies have not run yet. The rest are over once the unit has been parsed. */
function hasBodyToLink(step: Step): boolean {
  if (step.type === "ClassStep") return step.sub !== undefined;
  if (step.type === "PhaseBlock") return step.phase !== "BEGIN";
  return step.type === "SubDefinition" || step.type === "Format";
}

/** A sub that is compiled apart could not see a variable being replaced, or another sub's `next`. */
function needsSubsTogether({ variables, hasStrayExits }: Facts): boolean {
  const isReplaced = ({ isStatic, rebound, usedByFormat }: VariableFacts): boolean =>
    isStatic && (rebound || usedByFormat);
  return hasStrayExits || [...variables.values()].some(isReplaced);
}

export class FrontEnd {
  private readonly parts = new Map<Key, Root>();
  private warnings: CompileWarning[] = [];
  private found: Outline = { subs: [], handles: [], packages: [], deletions: new Map() };

  constructor(
    private readonly request: SourceToCompile,
    private readonly compileTime: CompileTime,
    private readonly options: CompilerOptions = {},
  ) {}

  parse(channel: Channel): DataSection | undefined {
    const { source, file, kind } = this.request;
    const host = new CompilingHost(channel, this.parts, file, this.options.literals !== undefined);
    this.warnings = host.warnings;
    this.found.deletions = host.deletions;
    try {
      const ast = parse(source, {
        ...surroundingsOf(this.request, this.compileTime.unit),
        host,
        keepsTokens: this.options.onUnit !== undefined,
        bookmarks: kind === "eval" ? undefined : this.found,
      });
      this.options.onParsed?.(ast);
      const { literals } = this.options;
      if (literals && ast.source === source)
        literals.lifted = liftLiterals(ast, literals.candidates);
      // The bookmarks would point into the text that a source filter gave.
      if (ast.source !== source) this.found.subs = [];
      const data = ast.data?.marker === "__END__" && kind !== "main" ? undefined : ast.data;
      this.parts.set(PROGRAM, { ...ast, data });
      return data && { ...data, source: ast.source === source ? undefined : ast.source };
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      this.options.onError?.(error, file);
      return raise(fromChars(error.message));
    }
  }

  /** The tree of a part that the parser has passed. */
  partOf(key: Key): Root {
    return this.parts.get(key)!;
  }

  /** Gives what a later run needs to parse a sub by itself. Empty if there is no such sub. */
  outline(): () => string {
    const { found } = this;
    return () => (found.subs.length > 0 ? encodeOutline(found) : "");
  }

  restoreOutline(text: string): void {
    this.found = decodeOutline(text);
  }

  /** Parses just one sub, ready for `translate`. False if it takes the whole unit. */
  parseSub(key: Key, recording: Recording): boolean {
    const start = Number(key.slice(key.lastIndexOf("@") + 1));
    const bookmark = this.found.subs.find((sub) => sub.start === start);
    const resumed = bookmark && recording.resume(key, bookmark.actions);
    if (!resumed) return false;
    const { source, file, kind, isText } = this.request;
    const { place, channel } = resumed;
    parseBookmarked(source, bookmark, this.found, {
      host: new CompilingHost(channel, this.parts, file),
      file: place.file ?? file,
      line: place.line,
      package: place.package,
      hints: place as P.Hints,
      characters: isText,
      kind: kind === "main" ? "script" : kind,
    });
    return this.parts.has(key);
  }

  /** The steps that need code in a unit that is run at once, rather than written out. */
  private stepsToLink(facts: Facts): Step[] {
    const { kind, source, checkOnly } = this.request;
    const mayWait =
      kind === "file" || (kind === "main" && !checkOnly && source.length > LONG_SCRIPT);
    const defersSubs = mayWait && facts.optimizations["lazy-subs"] && !needsSubsTogether(facts);
    return facts.steps.filter((step) => hasBodyToLink(step) && !(defersSubs && isNamedSub(step)));
  }

  private lower(
    root: Root,
    known: Map<string, KnownSub | undefined>,
    packedRecord?: string,
  ): Lowered {
    const { file, kind } = this.request;
    const isWanted = root.type === "Program" && this.options.onUnit !== undefined;
    return lower(root, {
      file: kind === "eval" ? file : undefined,
      lookUpSub: (name) => {
        if (!known.has(name)) known.set(name, this.compileTime.knownSub(name));
        return known.get(name);
      },
      optimizations: optimizations(),
      isScript: kind === "main" && root.type === "Program",
      keepsLayout: isWanted,
      packedRecord,
      deletions: this.found.deletions,
      chooseSteps: isWanted ? undefined : (facts) => this.stepsToLink(facts),
    });
  }

  /** The code of a string eval that has markers for some names. Undefined if others cannot replace them. */
  translateWithGaps(marker: string): (CodeWithGaps & { piece: Piece }) | undefined {
    const root = this.parts.get(PROGRAM) as P.Program;
    const code = withGaps(root, this.lower(root, new Map()), marker);
    return code && { ...code, piece: this.translate(PROGRAM) };
  }

  translate(key: Key): Piece {
    const root = this.parts.get(key)!;
    const known = new Map<string, KnownSub | undefined>();
    const lowered = this.lower(root, known);
    const { facts } = lowered;
    const isClean = checkPatterns(facts.patterns, this.compileTime);
    const linked = new Set(lowered.subjects);
    const waiting =
      root.type === "Program"
        ? facts.steps.filter(isNamedSub).filter((sub) => !linked.has(sub))
        : [];
    // A named sub outlives the scope of the eval's caller, and keeps what it uses of it.
    const pinned = [...facts.variables].filter(
      ([variable, { isPinned }]) => isPinned && variable.end === 0,
    );
    const piece: Piece = {
      code: emitScript(expand(lowered)),
      subjects: lowered.subjects.map(keyOf),
      assumptions: [...known].filter(
        (entry): entry is [string, KnownSub] => entry[1] !== undefined,
      ),
      pinned: pinned.map(([variable]) => keyOf(variable)),
      globs: waiting.length > 0 ? [...facts.globals] : [],
      isTransient: !isClean,
    };
    if (root.type === "Program") {
      const { file, kind } = this.request;
      this.options.onUnit?.({
        file,
        kind,
        source: root.source,
        ast: root,
        facts,
        lowered,
        warnings: this.warnings,
        record: this.compileTime.record,
        lowerWithRecord: (packed) => this.lower(root, known, packed),
      });
    }
    // The tree of a large file takes much memory, and only its subs can be asked for again.
    if (key === PROGRAM) this.parts.delete(key);
    return piece;
  }
}
