// The state of expanding one unit. The names that it makes up start with `$$`, as no others do.
import type * as J from "estree";
import * as b from "../lower/builders.ts";
import type { Lowered } from "../lower/index.ts";
import type { OptimizationName, Optimizations } from "../operations/optimizations.ts";
import type {
  InternalArguments,
  InternalFunction,
  InternalName,
  RuntimeName,
} from "../operations/runtime.ts";

/** Places on the scope stack that are reserved together, for variables with nothing else between them. */
export interface Segment {
  first: J.Identifier;
  /** Grows until the segment is closed. */
  count: J.SimpleLiteral & { value: number };
}

export interface SlotVariable {
  name: J.Identifier;
  /** Its place on the scope stack. */
  place: J.Expression;
  /** `Expander.catchers` where it is declared. */
  catchers: number;
  mayHoldCell: boolean;
  /** The expressions that read it, which become its bare name if it can hold no cell. */
  reads: J.Expression[];
}

export class Expander {
  readonly imports: Map<InternalName | RuntimeName, J.Identifier>;
  /** For the top of the unit, after its regions. */
  readonly constants: J.Statement[] = [];
  /** The names that the open blocks have declared, each with what it hides. */
  readonly declared: [name: string, hidden: SlotVariable | undefined][] = [];
  readonly variables = new Map<string, SlotVariable | undefined>();
  /** The segment that the next variable may join. */
  segment: Segment | undefined;
  /** How many things have been put on the scope stack so far. */
  pushes = 0;
  /** Whether the code may run often enough to be worth its size. */
  isHot = false;
  /** How many `try`s, evals and `defer`s could go on with the sub after a call here has died. */
  catchers = 0;
  /** How many temporaries the expression being expanded has taken. */
  height = 0;
  private mostTemporaries = 0;
  private names = 0;
  private readonly optimizations: Optimizations;
  private readonly runtimeNames = new Map<J.Node, RuntimeName>();
  private readonly bases = new Map<string, J.Identifier>();

  constructor({ imports, facts }: Lowered) {
    this.imports = new Map(imports);
    this.optimizations = facts.optimizations;
    for (const [name, local] of imports) this.runtimeNames.set(local, name);
  }

  optimizes(name: OptimizationName): boolean {
    return this.optimizations[name];
  }

  /** Whether to write the common case of an operator in place. */
  get expands(): boolean {
    return this.isHot && this.optimizations["expanded-operators"];
  }

  runtime(name: InternalName): J.Identifier {
    if (!this.imports.has(name)) this.imports.set(name, b.id(`$$${name}`));
    return this.imports.get(name)!;
  }

  call<Name extends InternalFunction>(
    name: Name,
    ...args: InternalArguments<Name, J.Expression>
  ): J.SimpleCallExpression {
    return b.call(this.runtime(name), args as J.Expression[]);
  }

  /** The function of the runtime that the node calls, if it does. */
  calledBy(node: J.Node): RuntimeName | undefined {
    return node.type === "CallExpression" ? this.runtimeNames.get(node.callee) : undefined;
  }

  variableOf(node: J.Node): SlotVariable | undefined {
    return node.type === "Identifier" ? this.variables.get(node.name) : undefined;
  }

  /** A block with `goto` declares its variables at its top, where an inner one of the same name hides them. */
  declare({ name }: J.Identifier, variable?: SlotVariable): void {
    this.declared.push([name, this.variables.get(name)]);
    this.variables.set(name, variable);
  }

  newName(): J.Identifier {
    return b.id(`$$${this.names++}`);
  }

  constant(value: J.Expression): J.Identifier {
    const name = this.newName();
    this.constants.push(b.declare("const", name, value));
    return name;
  }

  /** The position that an `at(line)` records. */
  positionOf(at: J.CallExpression): J.Expression {
    const region = at.callee as J.Identifier;
    if (!this.bases.has(region.name))
      this.bases.set(region.name, this.constant(b.member(region, "base")));
    return b.binary("+", this.bases.get(region.name)!, at.arguments[0] as J.Expression);
  }

  /** One that none of the operands expanded so far uses. */
  temporary(): J.Identifier {
    this.mostTemporaries = Math.max(this.mostTemporaries, this.height + 1);
    return b.id(`$$t${this.height++}`);
  }

  /** Notes that something other than a slot variable goes on the scope stack, or comes off it. */
  closeSegment(): void {
    this.segment = undefined;
    this.pushes++;
  }

  inFunction(isHot: boolean, expandBody: () => J.Statement[]): J.Statement[] {
    const { segment, pushes, height, mostTemporaries, catchers, isHot: wasHot } = this;
    Object.assign(this, { segment: undefined, height: 0, mostTemporaries: 0, isHot });
    const body = expandBody();
    const temporaries = Array.from({ length: this.mostTemporaries }, (_, at) => b.id(`$$t${at}`));
    Object.assign(this, { segment, pushes, height, mostTemporaries, catchers, isHot: wasHot });
    return temporaries.length === 0 ? body : [b.declareAll(temporaries), ...body];
  }
}

export function isAt(node: J.Node): node is J.SimpleCallExpression {
  if (node.type !== "CallExpression" || node.callee.type !== "Identifier") return false;
  return /^at\d*$/.test(node.callee.name);
}

export function hasType(value: J.Expression, type: string): J.BinaryExpression {
  return b.binary("===", b.unary("typeof", value), b.literal(type));
}

export function allOf(tests: readonly J.Expression[]): J.Expression {
  return tests.reduce((all, test) => b.logical("&&", all, test));
}

export function isSimple({ type }: J.Node): boolean {
  return type === "Identifier" || type === "Literal";
}
