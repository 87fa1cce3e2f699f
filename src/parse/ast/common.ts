/** Offsets into the source; `end` is exclusive. */
export interface Range {
  start: number;
  end: number;
}

/** Text that only the parser can tell from code. A `code` token is code inside a quote. */
export interface Token extends Range {
  kind: "comment" | "string" | "regex" | "code";
}

/** A feature by the name `use feature` knows it. */
export type Feature =
  | "bareword_filehandles"
  | "bitwise"
  | "class"
  | "current_sub"
  | "declared_refs"
  | "defer"
  | "evalbytes"
  | "extra_paired_delimiters"
  | "fc"
  | "indirect"
  | "isa"
  | "module_true"
  | "multidimensional"
  | "postderef_qq"
  | "refaliasing"
  | "say"
  | "signatures"
  | "state"
  | "switch"
  | "try"
  | "unicode_eval"
  | "unicode_strings";

/** The part of the lexical state that `use` and `BEGIN` can change. */
export interface Hints {
  /** `$^H`; `hints.ts` names its bits. */
  readonly hints: number;
  /** `%^H`, with references stringified and `undef` as null. */
  readonly hintHash: Readonly<Record<string, string | number | null>>;
  /** `${^WARNING_BITS}` as a byte string; undefined where neither `use` nor `no warnings` applies. */
  readonly warnings: string | undefined;
}

/** Statements share one object until something in it changes, so identity is a cheap comparison. */
export interface Pragmas extends Hints {
  readonly file: string;
  readonly package: string;
  readonly features: ReadonlySet<Feature>;
}

export type Sigil = "$" | "@" | "%" | "&";

/** One `my`, `state` or `our` declaration, or one lexical sub. The range is that of its name. */
export interface Variable extends Range {
  /** Without the sigil. */
  name: string;
  sigil: Sigil;
  kind: "my" | "state" | "our";
  /** For `our`: the package whose global the name stands for. */
  package?: string;
  /** `my Dog $spot`: the class that checks its fields and handles its attributes. */
  className?: string;
  /** For a lexical sub. */
  prototype?: string;
  /** For a lexical sub. */
  lvalue?: boolean;
  /** For a `field`. Code uses only the copy that its method has bound. */
  field?: { className: string; key: string; isBound?: boolean };
}

export interface Attribute {
  name: string;
  /** The text between the parentheses, if there are any. */
  argument?: string;
}
