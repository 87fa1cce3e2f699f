// What analysis learns about a unit, for lowering to read.
import type * as P from "../parse/ast.ts";

/**
 * What an expression can give. The first three are exact. A "plain" value may be anything, but
 * needs no counting: it is no reference, or one that an overloaded operator made immortal.
 */
export type ValueType = "numeric" | "string" | "boolean" | "plain" | "any";

/** What the compiler knows of a named sub when it lowers a call. */
export interface KnownSub {
  copiesArguments: boolean;
  lvalue: boolean;
  /** A constant with exactly one value. */
  scalarConstant: boolean;
}

export type SubLookup = (name: string) => KnownSub | undefined;

/** A node that takes effect while its file is compiled. */
export type Step =
  P.SubDefinition | P.SubDeclaration | P.PhaseBlock | P.Use | P.Format | P.Package | P.ScopeEnd;

export type FunctionNode = P.Program | P.AnonSub | P.PatternCode | Exclude<Step, P.ScopeEnd>;

export interface FunctionFacts {
  node: FunctionNode;
  parent: FunctionFacts | undefined;
  /** Made once, at compile time, rather than each time control passes it. */
  isStatic: boolean;
  /** The outer variables that a closure must own. */
  captures: Set<P.Variable>;
  /** Its `state` variables, made with each closure. */
  states: P.Variable[];
  /** Whether it never writes to its arguments, lets an alias of one escape, or reads one late. */
  copiesArguments: boolean;
  /** The offset of its last use of `@_`. */
  lastArgumentUse: number;
  /** The offsets of the first and last use of `$1` and its kin. */
  firstCaptureRead: number;
  lastCaptureRead: number;
}

export interface VariableFacts {
  /** Undefined where it is declared outside the code being compiled. */
  owner: FunctionFacts | undefined;
  /** Why a scalar must be a cell; undefined for a plain `let`. */
  cellReason: string | undefined;
  type: ValueType;
  /** What is assigned to it. */
  sources: (P.Expression | ValueType)[];
  /** Given a value where it is declared. */
  initialized: boolean;
  /** Assigned with `=` after its declaration. */
  reassigned: boolean;
  /** Changed in any way after its declaration. */
  changed: boolean;
  /** Always an integer far below 1e15, as it starts small and only moves in small steps. */
  isCounter: boolean;
  isAlwaysDefined: boolean;
  /** A named sub or a phase block uses it, and so keeps it alive for good. */
  isPinned: boolean;
  /** Dereferenced where an undefined value would come to life. */
  vivified: boolean;
  /** Used by an inner sub. */
  captured: boolean;
  /** Made with the unit, because compile-time code or a named sub uses it. */
  isStatic: boolean;
  /** Its declaration can run more than once. */
  repeated: boolean;
  usedByFormat: boolean;
  /** A cell for no other reason than that it is static. */
  isOnlyStatic: boolean;
  /** The target of `\$x = ...`. */
  rebound: boolean;
}

export type Loop = P.While | P.For | P.Foreach | P.BareBlock | P.Package;

export interface LoopFacts {
  hasRedo: boolean;
  /** An exit may arrive from another function, as an exception. */
  catchesJumps: boolean;
}

/** A lexical, or a name for a global, for the elements with one key, or for a whole kind of scalar. */
export type StringHolder = P.Variable | string;

export interface Facts {
  variables: Map<P.Variable, VariableFacts>;
  functions: Map<FunctionNode, FunctionFacts>;
  loops: Map<Loop, LoopFacts>;
  /** In the order in which they take effect. */
  steps: Step[];
  /** The loops, maps and sorts whose `$_`, or `$a` and `$b`, can be JS variables. */
  privateTopics: Set<P.Node>;
  /** The loops whose `$_` can be a JS variable too, but must hold the item's cell. */
  cellTopics: Set<P.Node>;
  /** The full names of the package variables, subs and handles that it mentions. */
  globals: Set<string>;
  editedStrings: Set<StringHolder>;
  /** The uses of `&`, `|`, `^` and `++` on a variable that has been used as a number. */
  numifiedOperations: ReadonlySet<P.Expression>;
  /** The labels that a `goto` names. */
  gotoLabels: Set<string>;
  /** The labels that a `goto` reaches from outside the construct that they are in. */
  enteredLabels: Set<string>;
  /** The labels that a `goto` may reach from another function, or by a computed name. */
  farGotoLabels: Set<string>;
  /** Whether the unit uses %SIG, whose handlers run only at an `at`, which every loop then needs. */
  awaitsSignals: boolean;
  /** Whether the code could notice when something is freed. */
  observesLifetimes: boolean;
  lookUpSub: SubLookup;
}

const hiddenStates = new WeakMap<object, P.Variable>();

/** The unnamed `state` variable that `m??` or a `state` initializer keeps its state in. */
export function hiddenState(node: P.Node, name: string): P.Variable {
  let variable = hiddenStates.get(node);
  if (variable === undefined) {
    variable = { name, sigil: "$", kind: "state", start: node.start, end: node.start };
    hiddenStates.set(node, variable);
  }
  return variable;
}
