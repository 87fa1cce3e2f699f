import type { ClassOptions, FieldOptions } from "../../../runtime/program/classes.ts";
import type { Attribute, Pragmas, Range, Token, Variable } from "./common.ts";
import type { Expression, Lexical, Subroutine } from "./expressions.ts";

export type Statement =
  | ExpressionStatement
  | Empty
  | BareBlock
  | If
  | While
  | For
  | Foreach
  | Try
  | Defer
  | Given
  | When
  | Package
  | ClassStep
  | FieldBinding
  | SubDefinition
  | SubDeclaration
  | PhaseBlock
  | Use
  | Format
  | Unimplemented;

/** A lexical scope. */
export interface Block extends Range {
  scopeEnd?: ScopeEnd;
  type: "Block";
  statements: Statement[];
  /** The line of the closing brace. */
  endLine: number;
  /** Comments after the last statement. */
  comments?: string[];
}

export interface Program extends Range {
  type: "Program";
  body: Block;
  /** The text that offsets point into: what was given, unless UTF-16 or a source filter changed it. */
  source: string;
  /** If they were asked for. Where two overlap, the later one holds. */
  tokens?: Token[];
  /** What follows `__END__` or `__DATA__`. Only a main script opens `__END__`, as `main::DATA`. */
  data?: { marker: "__END__" | "__DATA__"; offset: number; package: string; utf8: boolean };
}

export interface StatementBase extends Range {
  /** The line that `die` and `caller` report, after `#line`. */
  line: number;
  /** As they stand at the start of the statement. */
  pragmas: Pragmas;
  labels?: string[];
  /** The comment lines above, each without its `#`. */
  comments?: string[];
  /** The comment after it on its last line. */
  trailingComment?: string;
}

export interface ExpressionStatement extends StatementBase {
  type: "ExpressionStatement";
  expression: Expression;
  /** Known to hold no block and no slice, which spares the linter a walk. */
  isFlat?: boolean;
}

/** Holds a label that has no statement; a lone `;` leaves no node. */
export interface Empty extends StatementBase {
  type: "Empty";
}

/** A loop that runs once. */
export interface BareBlock extends StatementBase {
  type: "BareBlock";
  body: Block;
  continue?: Block;
}

export interface IfClause {
  test: Expression;
  /** `unless`. The test is left as written, since it is the statement's value when no branch runs. */
  negated: boolean;
  body: Block;
  line: number;
}

/** With `modifier`, in this and the loops, the body is one `ExpressionStatement` and is no scope. */
export interface If extends StatementBase {
  type: "If";
  clauses: IfClause[];
  otherwise?: Block;
  modifier: boolean;
}

export interface While extends StatementBase {
  type: "While";
  /** Absent in `while ()`. `until` arrives with a `!` around its test. */
  test?: Expression;
  body: Block;
  continue?: Block;
  modifier: boolean;
  /** `do {...} while`: the body, which is the `do`'s own block and a scope, runs before the test. */
  bodyFirst: boolean;
}

export interface For extends StatementBase {
  type: "For";
  init?: Expression;
  test?: Expression;
  step?: Expression;
  body: Block;
}

export interface Foreach extends StatementBase {
  type: "Foreach";
  /**
   * One `Global` (`$_` by default), `Lexical`, `Deref` or `Reference` (`for \my %h`), or several
   * `Lexical`s. There is no `Declaration` around them.
   */
  variables: Expression[];
  /** Whether the loop declares its variables, rather than borrowing one from outside. */
  declares: boolean;
  items: Expression[];
  body: Block;
  continue?: Block;
  modifier: boolean;
}

export interface Try extends StatementBase {
  type: "Try";
  body: Block;
  catch?: { variable: Variable; body: Block };
  finally?: Block;
}

export interface Defer extends StatementBase {
  type: "Defer";
  body: Block;
}

export interface Given extends StatementBase {
  type: "Given";
  topic: Expression;
  body: Block;
}

export interface When extends StatementBase {
  type: "When";
  /** A plain condition: `$_ ~~` has been added where perl implies it. Absent for `default`. */
  test?: Expression;
  body: Block;
  modifier: boolean;
}

/** The statements it governs have the name in their pragmas. A body runs as a bare block. */
export interface Package extends StatementBase {
  type: "Package";
  name: string;
  /** As written. */
  version?: string;
  /** Present if it was declared with `class`. */
  class?: ClassOptions;
  body?: Block;
}

export type ClassChange =
  { kind: "field"; key: string; options: FieldOptions } | { kind: "adjust" | "seal" };

/** A `field`, an ADJUST block, or the end of a class. */
export interface ClassStep extends StatementBase {
  type: "ClassStep";
  className: string;
  change: ClassChange;
  field?: Variable;
  /** The ADJUST block or the field's initializer, as a method. */
  sub?: SubDefinition;
}

/** Checks a method's invocant, and declares variables that are its fields. The class is the package. */
export interface FieldBinding extends StatementBase {
  type: "FieldBinding";
  self: Lexical;
  fields: Variable[];
}

export interface SubDefinition extends StatementBase, Subroutine {
  type: "SubDefinition";
  /** Fully qualified, except for a lexical sub. */
  name: string;
  /** For `my sub` and `state sub`. */
  variable?: Variable;
}

/** `sub name;`, without a body. */
export interface SubDeclaration extends StatementBase {
  type: "SubDeclaration";
  name: string;
  variable?: Variable;
  prototype?: string;
  attributes: Attribute[];
}

export interface PhaseBlock extends StatementBase {
  type: "PhaseBlock";
  phase: "BEGIN" | "UNITCHECK" | "CHECK" | "INIT" | "END";
  /** The line it ends on, where "BEGIN failed" is reported. */
  endLine?: number;
  body: Block;
}

export interface Use extends StatementBase {
  type: "Use";
  /** `no`. */
  negated: boolean;
  /** Absent in `use VERSION`. */
  module?: string;
  /** As written: `5.010`, `v5.36`, `1.2.3`. */
  version?: string;
  /** The same as a `Number` or a `VString`. */
  versionLiteral?: Expression;
  args: Expression[];
  /** False for `use Module ()` and `use VERSION`. */
  imports: boolean;
  /** The line it ends on, where "BEGIN failed" is reported. */
  endLine?: number;
}

export interface FormatLine extends Range {
  /** With its newline: the first argument of `formline`. */
  picture: string;
  utf8: boolean;
  args: Expression[];
  line: number;
}

export interface Format extends StatementBase {
  type: "Format";
  /** Fully qualified. */
  name: string;
  lines: FormatLine[];
}

/** The closing brace of a block in which a `use` or `BEGIN` asked to hear of it. */
export interface ScopeEnd extends StatementBase {
  type: "ScopeEnd";
  /** How many asked. */
  watchers: number;
}

/** `...` */
export interface Unimplemented extends StatementBase {
  type: "Unimplemented";
}
