import type {
  ClassStep,
  Format,
  Hints,
  Package,
  PhaseBlock,
  Pragmas,
  Range,
  ScopeEnd,
  Sigil,
  SubDeclaration,
  SubDefinition,
  Use,
  Variable,
} from "./ast.ts";
import type { Bookmarks } from "./bookmarks.ts";

export interface SubInfo {
  prototype?: string;
  /** Assigned to its glob from another package, which lets it override a builtin. */
  imported: boolean;
  lvalue: boolean;
  /** It has the attribute `method`, so sharing a builtin's name is no cause for a warning. */
  method?: boolean;
  /** The full name that it was defined under, if that is another. */
  definedAs?: string;
  /** Its own name, if it is a function of `builtin`, all of which are experimental. */
  builtin?: string;
  /** Made by `use constant` or the like. */
  constant: boolean;
}

/** What running a `use` or `BEGIN` did to the compilation under way. */
export interface CompileTimeEffect extends Hints {
  /** Set when it installed a source filter: the parser then calls `filterSource`. */
  filtered?: boolean;
  /** Set when it waits for its block to end: the parser then calls `endScope`. */
  watchesScope?: boolean;
}

/**
 * All that the parser knows of the running program. Names are fully qualified, and every answer is
 * plain data, so that a cache can record and replay them. What a method throws passes through `parse`.
 */
export interface ParseHost {
  /** How often it has been told to define or run something, for a bookmark to note. */
  readonly actionCount?: number;
  /** Undefined unless the sub has been declared or defined. */
  lookUpSub(name: string): SubInfo | undefined;
  /** Whether it has been declared but has no body yet. This seldom matters, and often differs between runs. */
  isOnlyDeclared?(name: string): boolean;
  packageExists(name: string): boolean;
  /** Whether it is written in TypeScript, and so may lack variables that perl's module has. */
  isNativePackage?(name: string): boolean;
  handleExists(name: string): boolean;
  /** Whether `use vars` or an import exempts this variable from `strict vars`. */
  isImportedVariable(sigil: "$" | "@" | "%", name: string): boolean;
  /** Whether the glob is another name for `*_`. */
  sharesTopic?(name: string): boolean;
  /** Whether the variable exists at all; asked only to decide on a warning or an ambiguous parse. */
  globalExists?(sigil: "$" | "@" | "%", name: string): boolean;

  /** The value of a constant, where it may stand for the name of a class. */
  constantText?(name: string): string | undefined;
  /** Whether the class has a `%FIELDS`, and that lacks the key. */
  lacksField?(className: string, key: string): boolean;

  /** Called as soon as the name is read, before any body: the package exists from here on. */
  declarePackage(node: Package): void;
  isClass?(name: string): boolean;
  /** Declares a class, adds to one or ends one. */
  changeClass?(node: Package | ClassStep): void;
  /** Makes a variable exist, where a later `use` may look for it in the package. */
  declareGlobal?(sigil: Sigil, name: string): void;
  /** Called for lexical subs too, which have a `variable`. */
  declareSub(node: SubDeclaration): void;
  /** Called at the closing brace; for lexical subs too. */
  defineSub(node: SubDefinition): void;
  defineFormat(node: Format): void;

  /** Runs a `use`, `no` or `BEGIN`, starting from the hints in `node.pragmas`. */
  runNow(node: Use | PhaseBlock): CompileTimeEffect;
  endScope?(node: ScopeEnd): void;
  /** Queues an END, INIT, CHECK or UNITCHECK block. */
  registerPhaseBlock(node: PhaseBlock): void;
  /** Gives the text that replaces `rest`, which starts on the line after the `use`. */
  filterSource(rest: string): string;

  /** `byDefault` marks a warning that is on where no `use warnings` or `no warnings` applies. */
  warningEnabled(category: string, pragmas: Pragmas, byDefault: boolean): boolean;
  /** Emits an enabled warning, or dies if it is fatal. `text` ends with its place and a newline. */
  warn(text: string, category: string, pragmas: Pragmas): void;

  /** The code points that `\N{name}` stands for; undefined for an unknown name. */
  characterByName(name: string, pragmas: Pragmas): number[] | undefined;
}

export interface ParseOptions {
  host: ParseHost;
  file: string;
  /** The number of the first line; 1 by default. */
  line?: number;
  /** `main` by default. */
  package?: string;
  /** The hints to start from, as for a string `eval`. */
  hints?: Hints;
  /** The declarations in sight of a string `eval`. */
  outer?: readonly Variable[];
  /** The source holds characters rather than bytes: a string `eval` of flagged text. */
  characters?: boolean;
  /** A script's errors end in "Execution of ... aborted"; a file's and an eval's do not. */
  kind?: "script" | "file" | "eval";
  /** A string `eval` in scalar context, which its last statement then has too. */
  isScalar?: boolean;
  /** `perl -c`, which words that last line differently. */
  checkOnly?: boolean;
  /** Whether the tree is to have `tokens`. */
  keepsTokens?: boolean;
  /** Filled in by the parse. */
  bookmarks?: Bookmarks;
  /** The part of the source that is to be read, if not all. `line` is then that of its start. */
  range?: Range;
}
