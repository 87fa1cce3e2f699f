// What a sub gives JavaScript in scalar context. Only a single type is worth declaring: a union would
// fail code that knows better, and that has type-checked against `any`.
import { typeOf } from "../analyze/types.ts";
import { Type, type ValueType } from "../operations/types.ts";
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";
import { type Catalog, flattened, type Sub } from "./catalog.ts";
import { parametersOf } from "./parameters.ts";

export const ANY = "any";
/** For what never returns, and for a recursion that adds nothing to what is known. */
const NEVER = "never";
/** An object of the class that the method was called on. */
export const INVOCANT = "this";

const PRIMITIVES = new Map<ValueType, string>([
  [Type.number, "number"],
  [Type.string, "string"],
  [Type.boolean, "boolean"],
]);

export interface Context {
  catalog: Catalog;
  /** The name of a class's interface; `ANY` if nothing is known of the class. */
  instanceOf(className: string): string;
  /** Whether the program has a class for which arithmetic or `.` gives an object. */
  hasOverloads: boolean;
}

function agreed(types: readonly string[]): string {
  const distinct = [...new Set(types)].filter((type) => type !== NEVER);
  return distinct.length > 1 ? ANY : (distinct[0] ?? NEVER);
}

/** A `return` in an inner sub or an `eval` leaves only that. */
function returnsIn(body: P.Block): P.Node[] {
  const found: P.Node[] = [];
  const pending: P.Node[] = [body];
  for (let node; (node = pending.pop());) {
    if (node.type === "Return" || node.type === "Goto") found.push(node);
    if (!/^(?:AnonSub|SubDefinition|EvalBlock|PhaseBlock)$/.test(node.type))
      forEachChild(node, (child) => void pending.push(child));
  }
  return found;
}

class Results {
  private readonly invocant: P.Variable | undefined;

  constructor(
    private readonly sub: Sub,
    private readonly context: Context,
    /** The subs and variables whose types are being worked out. */
    private readonly open: Set<object>,
  ) {
    this.invocant = parametersOf(sub.node)[0]?.variable;
  }

  ofSub(): string {
    const { body } = this.sub.node;
    return this.guarded(body, () => {
      const returned = returnsIn(body).map((node) =>
        node.type === "Return" && node.value ? this.of(node.value) : ANY,
      );
      return agreed([...returned, this.ofBlock(body)]);
    });
  }

  private guarded(subject: object, work: () => string): string {
    if (this.open.has(subject)) return NEVER;
    // Each path is followed anew, so long ones are given up.
    if (this.open.size > 5) return ANY;
    this.open.add(subject);
    const type = work();
    this.open.delete(subject);
    return type;
  }

  private ofBlock({ statements }: P.Block): string {
    const last = statements.at(-1);
    if (last?.type === "ExpressionStatement") return this.of(last.expression);
    if (last?.type !== "If" || last.otherwise === undefined) return ANY;
    return agreed(
      [...last.clauses.map(({ body }) => body), last.otherwise].map((each) => this.ofBlock(each)),
    );
  }

  private of(node: P.Expression): string {
    switch (node.type) {
      case "Return":
        return NEVER;
      case "List":
        return node.items.length === 0 ? ANY : this.of(node.items.at(-1)!);
      case "Conditional":
        if (node.test.type === "Builtin" && node.test.name === "wantarray")
          return this.of(node.alternate);
        return agreed([this.of(node.consequent), this.of(node.alternate)]);
      case "Logical":
        return agreed([this.of(node.left), this.of(node.right)]);
      case "AnonArray":
        return "any[]";
      case "AnonHash":
        return this.ofHash(flattened(node.items));
      case "AnonSub":
        return "PerlSub";
      case "Reference":
        return node.operand.type === "Lexical" && node.operand.variable.sigil === "@"
          ? "any[]"
          : ANY;
      case "Lexical":
        return node.variable.sigil === "$" ? this.ofVariable(node.variable) : "number";
      case "Call":
        return this.ofCall(node);
      case "MethodCall":
        return node.method === "new" ? this.ofClass(node.invocant) : ANY;
      case "Assign":
        if (node.list) return "number";
        if (node.operator === undefined) return this.of(node.value);
        if (this.context.hasOverloads) return ANY;
        if (node.operator === ".") return "string";
        return /^(?:[-+*/%]|\*\*)$/.test(node.operator) ? "number" : ANY;
      case "Builtin":
        if (node.name === "die" || node.name === "exit") return NEVER;
        if (node.name === "scalar") return this.of(node.args[0]);
        if (node.name !== "bless") return this.ofOperator(node);
        return node.args[1]
          ? this.ofClass(node.args[1])
          : this.context.instanceOf(this.sub.package);
      default:
        return this.ofOperator(node);
    }
  }

  /** Analysis allows for an overload wherever an operand may be an object. */
  private ofOperator(node: P.Expression): string {
    const ignored = this.context.hasOverloads ? Type.nothing : Type.object;
    return PRIMITIVES.get(typeOf(node, this.sub.unit.facts) & ~ignored) ?? ANY;
  }

  private ofClass(node: P.Expression): string {
    if (node.type === "String") return this.context.instanceOf(node.value);
    const isInvocant = node.type === "Lexical" && node.variable === this.invocant;
    return isInvocant ? INVOCANT : ANY;
  }

  private ofHash(items: P.Expression[]): string {
    const fields = new Map<string, string>();
    for (let at = 0; at < items.length; at += 2) {
      const [key, value] = [items[at], items[at + 1]];
      if (key.type !== "String" || value === undefined) return ANY;
      // Only these are sure to give one value in a list.
      const isSingle =
        /^(?:Number|String|Interpolation|Binary|Anon\w+)$/.test(value.type) ||
        (value.type === "Lexical" && value.variable.sigil === "$") ||
        (value.type === "Builtin" && value.name === "scalar");
      const type = isSingle ? this.of(value) : ANY;
      fields.set(key.value, type === INVOCANT || type === NEVER ? ANY : type);
    }
    const members = [...fields].map(([key, type]) => `${propertyName(key)}: ${type}; `);
    return fields.size === 0 ? ANY : `{ ${members.join("")}[key: string]: any }`;
  }

  private ofVariable(variable: P.Variable): string {
    if (variable === this.invocant && /^(?:self|this)$/.test(variable.name)) return INVOCANT;
    const facts = this.sub.unit.facts.variables.get(variable);
    if (facts === undefined || !facts.initialized) return ANY;
    const type = this.guarded(variable, () =>
      agreed(
        facts.sources.map((source) =>
          typeof source === "number" ? (PRIMITIVES.get(source) ?? ANY) : this.of(source),
        ),
      ),
    );
    // A hash may have gained keys since, and an alias may have changed a number or a string.
    const isPrimitive = [...PRIMITIVES.values()].includes(type);
    return type.startsWith("{") || (isPrimitive && facts.cellReason !== undefined) ? ANY : type;
  }

  private ofCall({ callee }: P.Call): string {
    const [, owner, name] = (callee.type === "Global" && /^(.*)::(.*)$/s.exec(callee.name)) || [];
    const sub = this.context.catalog.find(owner)?.subs.get(name);
    if (sub === undefined) return name === "croak" || name === "confess" ? NEVER : ANY;
    const type = new Results(sub, this.context, this.open).ofSub();
    return type === INVOCANT ? ANY : type;
  }
}

export function propertyName(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) && name !== "new" ? name : JSON.stringify(name);
}

export function resultOf(sub: Sub, context: Context): string {
  // A sub that only dies is there to be overridden.
  const type = new Results(sub, context, new Set()).ofSub();
  return type === NEVER ? ANY : type;
}
