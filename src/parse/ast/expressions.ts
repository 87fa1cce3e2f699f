import type { Attribute, Pragmas, Range, Sigil, Variable } from "./common.ts";
import type { Block } from "./statements.ts";

export type Expression =
  | NumberLiteral
  | StringLiteral
  | VString
  | OverloadedConstant
  | Interpolation
  | Lexical
  | Global
  | Glob
  | Deref
  | GlobSlot
  | Element
  | Slice
  | ListSlice
  | LastIndex
  | Declaration
  | Local
  | List
  | AnonArray
  | AnonHash
  | AnonSub
  | Reference
  | Unary
  | Update
  | Binary
  | Logical
  | ChainedComparison
  | RangeOperator
  | Conditional
  | Assign
  | Call
  | MethodCall
  | Builtin
  | Print
  | Sort
  | MapGrep
  | Return
  | LoopExit
  | Goto
  | DoBlock
  | DoFile
  | EvalBlock
  | EvalString
  | Require
  | Readline
  | FileGlob
  | FileTest
  | Match
  | Substitute
  | Transliterate
  | QuoteRegex
  | Split;

// Literals

export interface NumberLiteral extends Range {
  type: "Number";
  /** Negative when a minus sign stood directly before the literal. */
  value: number | bigint;
  /** It is whole, but written as a float: `1.0`. */
  isWholeFloat?: boolean;
}

export interface StringLiteral extends Range {
  type: "String";
  /** One code point per character. */
  value: string;
  utf8: boolean;
  /** Written as an unquoted word that names no sub. */
  bareword?: boolean;
}

export interface VString extends Range {
  type: "VString";
  value: string;
  utf8: boolean;
  text: string;
}

/** A literal under `overload::constant`: its handler is `$^H{kind}`. */
export interface OverloadedConstant extends Range {
  type: "OverloadedConstant";
  kind: "integer" | "float" | "binary" | "q" | "qr";
  text: string;
  literal: NumberLiteral | StringLiteral;
  /** The handler's third argument, for `q` and `qr`. */
  usage?: "q" | "qq" | "s" | "tr";
}

/** Joins its parts, each in scalar context; one part alone is stringified. Arrays come in a `join`. */
export interface Interpolation extends Range {
  type: "Interpolation";
  parts: Expression[];
}

// Variables

/** A `my` or `state` variable; with the sigil `&`, a lexical sub itself rather than a call. */
export interface Lexical extends Range {
  type: "Lexical";
  /** Set where it has taken the place of a literal in a string eval: see compile/eval-literals.ts. */
  wasLiteral?: boolean;
  variable: Variable;
}

/** A package variable; with the sigil `&`, the sub itself rather than a call. */
export interface Global extends Range {
  type: "Global";
  sigil: Sigil;
  /** Fully qualified: `main::_`, `main::1`, `main::\x17ARNING_BITS`, and `main::Foo::` for `%Foo::`. */
  name: string;
  /** The `our` declaration it was reached through. */
  our?: Variable;
}

/** `*name`, or a bareword where a handle is expected. */
export interface Glob extends Range {
  type: "Glob";
  name: string;
  bareword: boolean;
}

/** `@$x`, `@{...}`, `$x->@*` and so on. A block of several statements arrives as a `DoBlock`. */
export interface Deref extends Range {
  type: "Deref";
  sigil: Sigil | "*";
  operand: Expression;
  /** An array without `strict refs`: through an undefined reference, its length is undefined. */
  mayBeUndefined?: boolean;
}

/** `*name{IO}`. */
export interface GlobSlot extends Range {
  type: "GlobSlot";
  glob: Glob | Deref;
  slot: Expression;
}

/** An array, a hash or a sub, named directly or through a reference. */
export type Container = Lexical | Global | Deref;

export interface Element extends Range {
  type: "Element";
  kind: "array" | "hash";
  container: Container;
  key: Expression;
}

export interface Slice extends Range {
  type: "Slice";
  kind: "array" | "hash";
  /** `%h{...}` and `%a[...]`. */
  keyValue: boolean;
  container: Container;
  keys: Expression[];
}

/** `(LIST)[...]`. */
export interface ListSlice extends Range {
  type: "ListSlice";
  items: Expression[];
  keys: Expression[];
}

/** `$#array`. */
export interface LastIndex extends Range {
  type: "LastIndex";
  container: Container;
}

/**
 * `my`, `state` or `our`. The target is a `Lexical` (a `Global` for `our`), a `Reference` to one
 * (`my \$x`), or a parenthesized `List` of those and of `undef`.
 */
export interface Declaration extends Range {
  type: "Declaration";
  kind: "my" | "state" | "our";
  target: Expression;
  variables: Variable[];
  attributes: Attribute[];
}

/** `delete local $h{k}` is the builtin `delete` around one of these. */
export interface Local extends Range {
  type: "Local";
  target: Expression;
}

// Constructors

/** The comma operator, parentheses (even around one item or none) and `qw`. */
export interface List extends Range {
  type: "List";
  items: Expression[];
  parenthesized: boolean;
}

export interface AnonArray extends Range {
  type: "AnonArray";
  items: Expression[];
}

export interface AnonHash extends Range {
  type: "AnonHash";
  items: Expression[];
}

export interface Parameter extends Range {
  sigil: "$" | "@" | "%";
  /** Absent for a placeholder. */
  variable?: Variable;
  optional: boolean;
  default?: Expression;
  /** `//=` or `||=`: the default also replaces an argument that is undefined, or false. */
  operator?: "//" | "||";
  line: number;
}

/** What named, lexical and anonymous subs have in common. */
export interface Subroutine {
  prototype?: string;
  /** All but `prototype(...)`; `lvalue`, `method` and `const` are among them. */
  attributes: Attribute[];
  signature?: Parameter[];
  /** For a `method`, whose signature or first statement takes `$self`. */
  className?: string;
  body: Block;
}

export interface AnonSub extends Range, Subroutine {
  type: "AnonSub";
}

/** `\`. `\&name` has a `Container` operand with the sigil `&`; `\(@a)` has a parenthesized `List`. */
export interface Reference extends Range {
  type: "Reference";
  operand: Expression;
}

// Operators

export interface Unary extends Range {
  type: "Unary";
  /** `not` is `!`; unary plus leaves no node. */
  operator: "!" | "-" | "~" | "~.";
  operand: Expression;
}

export interface Update extends Range {
  type: "Update";
  operator: "++" | "--";
  prefix: boolean;
  operand: Expression;
}

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "**" | "." | "x";
export type BitOperator = "<<" | ">>" | "&" | "|" | "^" | "&." | "|." | "^.";
export type NumericComparison = "<" | ">" | "<=" | ">=" | "==" | "!=";
export type Comparison = NumericComparison | "lt" | "gt" | "le" | "ge" | "eq" | "ne";
export type LogicalOperator = "&&" | "||" | "//";
export type BinaryOperator =
  ArithmeticOperator | BitOperator | Comparison | "<=>" | "cmp" | "~~" | "isa" | "xor";

/** `x` repeats a list when `left` is a parenthesized `List`. Long chains nest deeply to the left. */
export interface Binary extends Range {
  type: "Binary";
  operator: BinaryOperator;
  left: Expression;
  right: Expression;
}

/** `and` is `&&`, and `or` is `||`. */
export interface Logical extends Range {
  type: "Logical";
  operator: LogicalOperator;
  left: Expression;
  right: Expression;
}

/** `$a < $b <= $c`: at least two operators, and one more operand. */
export interface ChainedComparison extends Range {
  type: "ChainedComparison";
  operators: Comparison[];
  operands: Expression[];
}

/** A range in list context, a flip-flop otherwise. */
export interface RangeOperator extends Range {
  type: "Range";
  operator: ".." | "...";
  left: Expression;
  right: Expression;
}

export interface Conditional extends Range {
  type: "Conditional";
  test: Expression;
  consequent: Expression;
  alternate: Expression;
}

export interface Assign extends Range {
  type: "Assign";
  /** The operator before the `=`; absent for plain assignment. */
  operator?: ArithmeticOperator | BitOperator | LogicalOperator;
  /** Whether this is a list assignment, which only a plain `=` can be. */
  list: boolean;
  target: Expression;
  value: Expression;
}

// Calls

/** `$code->(...)` has a `Deref` callee. Prototypes have been applied to `args`. */
export interface Call extends Range {
  type: "Call";
  callee: Container;
  args: Expression[];
  ampersand: boolean;
  /** `&name;` hands the callee the caller's own `@_`. */
  sharesArguments: boolean;
  /** The prototype that was applied, if any was. */
  prototype?: string;
  /** The callee was a constant when the call was read. */
  constant?: boolean;
  /** The operator with its own syntax, such as `require`, that the callee stands in for. */
  overrides?: string;
}

export interface MethodCall extends Range {
  type: "MethodCall";
  /** A bareword class is a `String`. */
  invocant: Expression;
  /** Written `method {...} LIST`: the block gives a list, whose first item is the invocant. */
  blockInvocant?: boolean;
  /** A name as written (`new`, `SUPER::new`, `Other::new`), or the scalar of `->$method`. */
  method: string | Expression;
  args: Expression[];
}

/**
 * A named operator from `builtins.ts`, which tells the context of each argument. Also `__SUB__`,
 * `break`, `continue`, and backticks as `readpipe`. `defined &f`, `exists &f` and `undef &f` have a
 * `Container` argument with the sigil `&`.
 */
export interface Builtin extends Range {
  type: "Builtin";
  name: string;
  args: Expression[];
  /** Whether the arguments were in parentheses, which tells `eof()` from `eof`. */
  parenthesized?: boolean;
  /** The indirect object of `exec` and `system`. */
  program?: Expression;
}

/** `args` is `$_` when none were given. */
export interface Print extends Range {
  type: "Print";
  name: "print" | "printf" | "say";
  handle?: Expression;
  args: Expression[];
}

export interface Sort extends Range {
  type: "Sort";
  /** A block, a sub (`Global` or `Lexical` with the sigil `&`), or a scalar that holds or names one. */
  comparator?: Block | Expression;
  args: Expression[];
}

export interface MapGrep extends Range {
  type: "MapGrep";
  name: "map" | "grep";
  body: Block | Expression;
  args: Expression[];
}

// Control

export interface Return extends Range {
  type: "Return";
  value?: Expression;
}

export interface LoopExit extends Range {
  type: "LoopExit";
  name: "next" | "last" | "redo";
  label?: string | Expression;
}

export interface Goto extends Range {
  type: "Goto";
  /** A label, or an expression that gives a label or a sub: `goto &f` arrives as `goto \&f`. */
  target: string | Expression;
}

export interface DoBlock extends Range {
  type: "DoBlock";
  body: Block;
}

export interface DoFile extends Range {
  type: "DoFile";
  file: Expression;
}

export interface EvalBlock extends Range {
  type: "EvalBlock";
  body: Block;
}

export interface EvalString extends Range {
  type: "EvalString";
  source: Expression;
  /** `evalbytes`. */
  bytes: boolean;
  /** Every declaration in sight, `our` included, without those that others hide. */
  visible: Variable[];
  pragmas: Pragmas;
}

export interface Require extends Range {
  type: "Require";
  /** A file name or a version; `require A::B` arrives as the string `A/B.pm`. */
  operand: Expression;
  /** The module, when it was written as a bareword. */
  module?: string;
}

// Files

export interface Readline extends Range {
  type: "Readline";
  /** `<>` reads the glob `main::ARGV`. */
  handle: Expression;
  /** `<<>>`. */
  doubleDiamond: boolean;
}

/** `glob` and `<*.c>`; each has an iterator of its own. */
export interface FileGlob extends Range {
  type: "FileGlob";
  pattern: Expression;
}

export interface FileTest extends Range {
  type: "FileTest";
  /** The letter. */
  test: string;
  /** `_` is the glob `main::_`. */
  operand: Expression;
  /** `-f -w $file`: the operand is another `FileTest`, which must pass first. */
  stacked: boolean;
}

// Patterns

/** Regex source, with backslashes as the regex engine should see them; `\N{name}` is `\N{U+...}`. */
export interface PatternText extends Range {
  type: "PatternText";
  value: string;
  utf8: boolean;
}

/** `(?{ ... })` or `(??{ ... })`; `source` is all of it, parentheses included. */
export interface PatternCode extends Range {
  type: "PatternCode";
  body: Block;
  source: string;
}

export type PatternPart = PatternText | PatternCode | Expression;

export interface Pattern {
  /** Empty for the empty pattern. In `$x =~ EXPR` the expression is the only part. */
  parts: PatternPart[];
  /** As written, plus those of `use re '/flags'`; the charset that other pragmas imply is not added. */
  flags: string;
  /** Under `use re 'eval'`, for a pattern that interpolates: the declarations in sight. */
  visible?: Variable[];
}

/** `!~` arrives as `!` around the operation. `target` is absent for `$_`. */
export interface Match extends Range, Pattern {
  type: "Match";
  target?: Expression;
  /** `m?...?`. */
  once: boolean;
}

export interface Substitute extends Range, Pattern {
  type: "Substitute";
  target?: Expression;
  /** Evaluated for each match. `/e` has been applied, `/ee` as an `EvalString`, and left out of `flags`. */
  replacement: Expression;
}

export type CodePointRange = [from: number, to: number];

export interface Transliterate extends Range {
  type: "Transliterate";
  target?: Expression;
  search: CodePointRange[];
  replace: CodePointRange[];
  flags: string;
  /** Whether either list is a string with the UTF-8 flag. */
  utf8: boolean;
}

export interface QuoteRegex extends Range, Pattern {
  type: "QuoteRegex";
}

export interface Split extends Range, Pattern {
  type: "Split";
  /** False when the separator is an expression and not `/.../`: then a single space means awk's split. */
  literal: boolean;
  subject: Expression;
  /** As written: the limit that a list assignment implies is not filled in. */
  limit?: Expression;
}
