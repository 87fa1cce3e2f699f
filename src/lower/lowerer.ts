// The state of lowering one unit: where it is, and what it has put at the top of the unit.
import type * as J from "estree";
import type { Facts, FunctionFacts, VariableFacts } from "../analyze/facts.ts";
import { typeOf } from "../analyze/types.ts";
import type { OptimizationName } from "../operations/optimizations.ts";
import type { ArgumentsOf, RuntimeFunction, RuntimeName } from "../operations/runtime.ts";
import type { ValueType } from "../operations/types.ts";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";
import { Names } from "./names.ts";
import { Regions } from "./regions.ts";

/** In the "caller" context, `want` decides at run time, and the result is a value or a list. */
export type Context = "void" | "scalar" | "list" | "caller";

/** Where the value of a block goes. */
export type Sink =
  | { kind: "discard"; context: "void" }
  | { kind: "return"; context: Context }
  | { kind: "assign"; context: Context; target: J.Identifier };

export const DISCARD: Sink = { kind: "discard", context: "void" };

export interface Scope {
  /** Holds the height of the scope stack on entry. Set once something needs it. */
  marker: J.Identifier | undefined;
  /** Whether anything so far has gone on the scope stack. */
  pushes: boolean;
}

/** A JavaScript statement that `break` or `continue` can reach. */
export interface Landing {
  label: { name: string; isUsed: boolean };
  /** Whether it is reached by `continue`. */
  continues: boolean;
  /** The JavaScript loop that an unlabelled jump would reach it as. */
  loop: object | undefined;
  /** How many of the function's scopes stay open. */
  depth: number;
}

/** A block with labels that `goto` goes to. */
export interface Dispatch {
  landing: Landing;
  resume: J.Identifier;
  /** The labels inside its statements. */
  inner: readonly string[];
  /** The statement that is being lowered. */
  current?: P.Statement;
}

/** A Perl construct that can be jumped out of, with where each kind of jump lands. */
export interface JumpTarget {
  labels: readonly string[];
  landings: Partial<Record<"next" | "last" | "redo" | "break" | "continue" | "when", Landing>>;
  /** For a loop that matches: gives the match from before it, which `next` and `redo` go back to. */
  entryMatch?: () => J.Identifier;
  /** For a `given`: where the value of a `when` goes. */
  sink?: Sink;
  /** For a block with labels to `goto`: the variable that says where to resume, and the labels further in. */
  dispatch?: Dispatch;
}

/** One JavaScript function. A "callback" is no Perl frame, and `return` passes through it. */
export interface JsFunction {
  kind: "sub" | "eval" | "sort" | "callback";
  parent: JsFunction | undefined;
  facts: FunctionFacts;
  /** The context of what `return` gives. */
  context: Context;
  scopes: Scope[];
  targets: JumpTarget[];
  /** The innermost JavaScript loop or switch. */
  loop: object | undefined;
  /** Whether a test that led here has made temporaries, which must outlive the code being lowered. */
  keepsTemporaries: boolean;
  /** Declarations to put before the statement being lowered. */
  pending: J.Statement[];
  /** The temporaries that it declares, and how many of each name the statements around are using. */
  temporaries: Map<string, J.Identifier[]>;
  busy: string[];
  hasDoExpression: boolean;
  /** Set when a `goto` in it enters a construct. */
  entering?: J.Identifier;
  /** Set when a callback inside it returns from it. */
  returnPoint: J.Identifier | undefined;
}

export interface Binding {
  name: string;
  /** The sub in which it was given that name. */
  owner: FunctionFacts;
  /** For a plain variable that is assigned objects: what keeps its value alive. */
  keeper?: J.Identifier;
  /** What its `my` was given. */
  value?: J.Expression;
  /** Declared `const` until something assigns to it. */
  declaration?: J.VariableDeclaration;
}

/** A statement for the top of the unit, which runs when the parser would reach `offset`. */
export interface TopLevel {
  offset: number;
  statements: J.Statement[];
  /** The variable or sub definition that it stands for. */
  subject?: P.Variable | P.SubDefinition | P.PhaseBlock | P.Format;
}

const WANTS = { void: "VOID", scalar: "SCALAR", list: "LIST" } as const;

export class Lowerer {
  readonly facts: Facts;
  readonly isScript: boolean;
  readonly names = new Names();
  readonly regions = new Regions();
  readonly topLevel: TopLevel[] = [];
  readonly bindings = new Map<P.Variable, Binding>();
  /** The names of the variables that are made with the unit. */
  readonly statics = new Map<P.Variable, string>();
  /** The cells in which the flip-flops of each closure keep their state. */
  readonly flipFlops = new Map<FunctionFacts, J.Identifier[]>();
  /** Declarations whose variables have been made ahead of the loop that they are in. */
  readonly declaredOutside = new Set<P.Declaration>();
  fn!: JsFunction;
  deletions: ReadonlyMap<string, readonly number[]> | undefined;
  pragmas!: P.Pragmas;
  line = 0;
  /** The text of the file, for its layout. Empty where the code is only to be run. */
  source = "";
  packedRecord: string | undefined;
  /** What the POD says of each sub, once that has been asked. */
  documentation: Map<string, string[]> | undefined;
  private readonly hoisted = new Map<string | object, { name: J.Identifier; item: TopLevel }>();

  constructor(facts: Facts, isScript: boolean) {
    this.facts = facts;
    this.isScript = isScript;
  }

  runtime(name: RuntimeName): J.Identifier {
    return this.names.runtime(name);
  }

  /** A call of a function of the runtime. */
  call<Name extends RuntimeFunction>(
    name: Name,
    ...args: ArgumentsOf<Name, J.Expression>
  ): J.SimpleCallExpression {
    return this.callWith(name, args as J.Expression[]);
  }

  /** The same, where the source decides how many arguments there are. */
  callWith(name: RuntimeFunction, args: b.Argument[]): J.SimpleCallExpression {
    return b.call(this.runtime(name), args);
  }

  optimizes(name: OptimizationName): boolean {
    return this.facts.optimizations[name];
  }

  /** Once a `use` has deleted a name, as `autodie` does, it stands for another glob. */
  generationOf(name: string, offset: number): number {
    return this.deletions?.get(name)?.filter((at) => at <= offset).length ?? 0;
  }

  want(context: Context): J.Identifier {
    return context === "caller" ? b.id("want") : this.runtime(WANTS[context]);
  }

  /** Whether the caller wants a list. */
  wantsList(): J.Expression {
    return b.binary("===", this.want("caller"), this.want("list"));
  }

  typeOf(node: P.Expression): ValueType {
    return typeOf(node, this.facts);
  }

  factsOf(variable: P.Variable): VariableFacts {
    return this.facts.variables.get(variable)!;
  }

  hasHint(bit: number): boolean {
    return (this.pragmas.hints & bit) !== 0;
  }

  /** A variable that is free until the statement ends. */
  temporary(name: string = "value"): J.Identifier {
    const { temporaries, busy } = this.fn;
    const index = busy.filter((other) => other === name).length;
    busy.push(name);
    if (!temporaries.has(name)) temporaries.set(name, []);
    return (temporaries.get(name)![index] ??= this.names.temporary(name, index));
  }

  /** After statements within an expression: what is evaluated before them must not use their variables. */
  keepTemporariesBusy(): void {
    const { temporaries, busy } = this.fn;
    for (const [name, all] of temporaries) {
      const count = busy.filter((other) => other === name).length;
      for (let index = count; index < all.length; index++) busy.push(name);
    }
  }

  /** For a value that is needed twice: the expression that evaluates it, and one that repeats it. */
  share(value: J.Expression): [first: J.Expression, again: J.Expression] {
    if (value.type === "Identifier" || value.type === "Literal") return [value, value];
    const name = this.temporary();
    return [b.assign(name, value), name];
  }

  /** Runs statements, then gives a value. */
  after(body: J.Statement[], value: J.Expression): J.Expression {
    if (
      body.every((statement) => statement.type === "ExpressionStatement" && !statement.sharesLine)
    ) {
      return b.sequence([
        ...body.map((statement) => (statement as J.ExpressionStatement).expression),
        value,
      ]);
    }
    this.fn.hasDoExpression = true;
    return { type: "DoExpression", body, value };
  }

  /** Notes that `value` puts something on the scope stack. */
  pushing<T extends J.Expression>(value: T): T {
    this.fn.scopes[this.fn.scopes.length - 1].pushes = true;
    value.pushes = true;
    return value;
  }

  /**
   * A constant of the unit, made once for each key, before the source at `offset` takes effect.
   * `kind` is added to its name if that is taken.
   */
  hoist(
    key: string | object,
    name: string,
    offset: number,
    make: () => J.Expression,
    kind?: string,
  ): J.Identifier {
    let found = this.hoisted.get(key);
    if (found === undefined) {
      const identifier = this.names.topLevel(name, kind);
      found = {
        name: identifier,
        item: { offset, statements: [b.declare("const", identifier, make())] },
      };
      this.hoisted.set(key, found);
      this.topLevel.push(found.item);
    }
    found.item.offset = Math.min(found.item.offset, offset);
    return found.name;
  }

  /** `at(line)`, which also becomes the line that lowering is on. */
  at(line: number): J.Expression {
    this.line = line;
    const keep = this.fn?.keepsTemporaries ? [this.runtime("KEEP")] : [];
    return this.regions.at(this.pragmas, line, keep);
  }

  atStatement(line: number): J.Statement {
    const statement = b.statement(this.at(line));
    statement.sharesLine = true;
    return statement;
  }

  bug(what: string): Error {
    return new Error(
      `pl2js ${what} at ${this.pragmas.file} line ${this.line}: this is a bug in pl2js`,
    );
  }

  /** Dies, when it is reached, with one of perl's messages. */
  fail(message: string): J.Expression {
    return this.call("fail", b.literal(message));
  }
}
