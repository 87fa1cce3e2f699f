// What analysis learns about a unit, for lowering to read.
import type { Effects } from "../operations/effects.ts";
import type { Optimizations } from "../operations/optimizations.ts";
import type { ValueType } from "../operations/types.ts";
import type * as P from "../parse/ast.ts";
import type { PatternNode } from "./patterns.ts";

/** What the compiler knows of a named sub when it lowers a call. */
export interface KnownSub {
  lvalue: boolean;
  /** A constant with exactly one value. */
  scalarConstant: boolean;
  /** That of `use constant` cannot be written to, but `sub () { 42 }` gives a copy. */
  readOnly?: boolean;
}

export type Place = Pick<P.StatementBase, "line" | "pragmas">;

export type SubLookup = (name: string) => KnownSub | undefined;

/** A node that takes effect while its file is compiled. */
export type Step =
  | P.SubDefinition
  | P.SubDeclaration
  | P.PhaseBlock
  | P.Use
  | P.Format
  | P.Package
  | P.ClassStep
  | P.ScopeEnd;

export type FunctionNode =
  P.Program | P.AnonSub | P.PatternCode | Exclude<Step, P.ScopeEnd | P.ClassStep>;

export interface FunctionFacts {
  node: FunctionNode;
  parent: FunctionFacts | undefined;
  /** Made once, at compile time, rather than each time control passes it. */
  isStatic: boolean;
  /** The outer variables that a closure must own. */
  captures: Set<P.Variable>;
  /** Its `state` variables, made with each closure. */
  states: P.Variable[];
  /** Whether it, or a sub inside it, has a string eval. */
  hasStringEval: boolean;
  labels: string[];
}

export interface VariableFacts {
  /** Undefined where it is declared outside the code being compiled. */
  owner: FunctionFacts | undefined;
  /** Why something may alias it or its elements. A scalar without a reason is a plain `let`. */
  cellReason: string | undefined;
  type: ValueType;
  /** What is assigned to it. */
  sources: (P.Expression | ValueType)[];
  /** Given a value where it is declared. */
  initialized: boolean;
  /** Changed in any way after its declaration. */
  changed: boolean;
  /** When the walk last saw it change, by `Walker.clock`. */
  lastChange: number;
  /** An operator reads it as a number, which a string remembers. */
  usedAsNumber: boolean;
  /** Something reads it other than as a number, and so can tell a float from an integer. */
  usedAsValue: boolean;
  /** Always an integer far below 1e15, as it starts small and only moves in small steps. */
  isCounter: boolean;
  /** A named sub or a phase block uses it, and so keeps it alive for good. */
  isPinned: boolean;
  /** Dereferenced where an undefined value would come to life. */
  vivified: boolean;
  /** Used by an inner sub. */
  captured: boolean;
  /** Used by an inner sub, or in sight of a string eval in one. */
  isSeenFromInside: boolean;
  /** Made with the unit, because compile-time code or a named sub uses it. */
  isStatic: boolean;
  /** Its declaration can run more than once. */
  repeated: boolean;
  usedByFormat: boolean;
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
  optimizations: Optimizations;
  /** What effects.ts and types.ts have worked out so far. */
  effects: Map<P.Node, Effects>;
  types: Map<P.Expression, ValueType> | undefined;
  variables: Map<P.Variable, VariableFacts>;
  functions: Map<FunctionNode, FunctionFacts>;
  loops: Map<Loop, LoopFacts>;
  /** In the order in which they take effect. */
  steps: Step[];
  /** Each pattern, and the statement that it is in. */
  patterns: Map<PatternNode, Place>;
  /** The variables that a `while` modifier declares, which are new on each pass. */
  renewed: Map<P.While, P.Variable[]>;
  /** The full names of the package variables, subs and handles that it mentions. */
  globals: Set<string>;
  editedStrings: Set<StringHolder>;
  /** The labels that a `goto` names. */
  gotoLabels: Set<string>;
  /** The labels that a `goto` reaches from outside the construct that they are in. */
  enteredLabels: Set<string>;
  /** The labels that a `goto` may reach from another function, or by a computed name. */
  farGotoLabels: Set<string>;
  /** Whether a sub has a `next`, `last` or `redo` for a loop outside it. */
  hasStrayExits: boolean;
  lookUpSub: SubLookup;
}

/** Whether only the code that names the variable can change it, or any of its elements. */
export function isPrivate(variable: P.Variable, facts: Facts): boolean {
  const found = facts.variables.get(variable);
  if (found === undefined || found.cellReason !== undefined) return false;
  return variable.sigil === "$" || !found.captured;
}

/** Whether the variable has one cell at most, which no code names once its scope has ended. */
export function staysInItsCall(variable: P.Variable, facts: Facts): boolean {
  const { isSeenFromInside, isStatic, rebound } = facts.variables.get(variable)!;
  if (variable.kind !== "my" || isSeenFromInside || isStatic || rebound) return false;
  return ![...facts.renewed.values()].some((variables) => variables.includes(variable));
}

/** The brand keeps a false answer from ruling out every other lexical. */
export type PlainScalar = P.Lexical & { readonly isPlain: true };

/** Whether it is a JavaScript variable that holds the value itself. */
export function isPlainScalar(node: P.Expression, facts: Facts): node is PlainScalar {
  return node.type === "Lexical" && node.variable.sigil === "$" && isPrivate(node.variable, facts);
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
