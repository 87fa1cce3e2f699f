// What can be told of a test without running the program: `$^O eq "MSWin32"` is false here, and
// `eval { require X }` asks whether something is there.
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";

/** A "probe" asks whether something that is optional works, so the program is ready for either answer. */
export type Truth = boolean | "probe" | "unknown";

export interface Platform {
  /** Runs a Perl test that has no side effects. */
  holds(test: string, packageName: string): Truth;
  hasFile(name: string): boolean;
}

const PLATFORM_VARIABLES = new Set(["main::\x0f", "main::]", "main::\x16"]);
const LOADS_IN_TEXT = /^\s*(?:use|require)\s+([A-Za-z][\w:]*)(?=\s|;|$)/;
/** An eval of more statements is there to catch any error, rather than to try one thing. */
const LONGEST_PROBE = 3;
/** A test of the platform is small. The limit also keeps recursion shallow. */
const LONGEST_TEST = 400;

export function withoutParentheses(node: P.Expression): P.Expression {
  return node.type === "List" && node.items.length === 1 ? withoutParentheses(node.items[0]) : node;
}

export function not(truth: Truth): Truth {
  return typeof truth === "boolean" ? !truth : truth;
}

export function isErrorVariable(node: P.Expression): boolean {
  return node.type === "Global" && node.name === "main::@";
}

export function isShort({ statements }: P.Block): boolean {
  return statements.length <= LONGEST_PROBE;
}

/** The file that `eval "use A::B"` or `eval { require A::B; ... }` starts by loading. */
export function fileProbedBy(node: P.Expression): string | undefined {
  if (node.type === "EvalString") {
    const text = node.source.type === "String" ? node.source.value : "";
    return LOADS_IN_TEXT.exec(text)?.[1].replaceAll("::", "/").concat(".pm");
  }
  if (node.type !== "EvalBlock") return undefined;
  for (const statement of node.body.statements.slice(0, LONGEST_PROBE)) {
    let first = statement.type === "ExpressionStatement" ? statement.expression : undefined;
    while (first?.type === "Logical") first = first.left;
    if (first?.type === "Require" && first.operand.type === "String") return first.operand.value;
  }
  return undefined;
}

function isHashElement(node: P.Node, name: RegExp): boolean {
  return (
    node.type === "Element" && node.container.type === "Global" && name.test(node.container.name)
  );
}

function isFactOfPlatform(node: P.Node): boolean {
  if (node.type === "Global") return PLATFORM_VARIABLES.has(node.name);
  if (node.type === "Call") return node.constant === true && node.args.length === 0;
  return isHashElement(node, /::Config$/) && (node as P.Element).key.type === "String";
}

/** Whether it is made of nothing but such facts and literals. */
function isFixed(node: P.Node): boolean {
  if (isFactOfPlatform(node)) return true;
  const isPure =
    /^(?:String|Number|VString|PatternText|Interpolation|List|Binary)$/.test(node.type) ||
    (node.type === "Match" && node.target !== undefined) ||
    (node.type === "Builtin" && /^(?:lc|uc|defined)$/.test(node.name) && node.args.length > 0);
  let hasFixedParts = isPure;
  if (isPure) forEachChild(node, (child) => (hasFixedParts &&= isFixed(child)));
  return hasFixedParts;
}

/** The tests of one file. It remembers the flags that have been set from one: `my $has_x = eval ...`. */
export class Conditions {
  private readonly flags = new Map<P.Variable | string, Truth>();
  /** Whether the latest eval succeeds, which is what `$@` tells. */
  private lastEval: Truth = "unknown";

  constructor(
    private readonly source: string,
    private readonly platform: Platform,
  ) {}

  noteEval(node: P.Expression): void {
    this.lastEval = this.truthOf(node, "main");
  }

  noteAssignment(variable: P.Variable | string, truth: Truth): void {
    // A flag that is set twice may have either value.
    const isKnown = !this.flags.has(variable) || truth === "probe";
    this.flags.set(variable, isKnown ? truth : "unknown");
  }

  truthOf(test: P.Expression, packageName: string): Truth {
    const node = withoutParentheses(test);
    const probed = fileProbedBy(node);
    if (probed !== undefined) return this.platform.hasFile(probed) && "probe";
    if (node.end - node.start > LONGEST_TEST) return "unknown";
    if (isErrorVariable(node)) return not(this.lastEval);
    if (node.type === "Unary" && node.operator === "!")
      return not(this.truthOf(node.operand, packageName));
    if (node.type === "Logical" && node.operator !== "//") return this.combine(node, packageName);
    if (node.type === "Lexical") return this.flags.get(node.variable) ?? "unknown";
    if (node.type === "Global" && this.flags.has(node.name)) return this.flags.get(node.name)!;
    if (node.type === "Builtin" && /^(?:exists|defined)$/.test(node.name))
      if (node.args.some((each) => isHashElement(each, /^main::INC$/))) return "probe";
    if (isHashElement(node, /^main::INC$/)) return "probe";
    if (node.type === "MethodCall" && node.method === "can" && node.invocant.type === "String")
      return "probe";
    // `my $debug = 0` is a setting, which may be changed where no check can see.
    if (node.type === "Number" || node.type === "String" || !isFixed(node)) return "unknown";
    return this.platform.holds(this.source.slice(node.start, node.end), packageName);
  }

  private combine({ operator, left, right }: P.Logical, packageName: string): Truth {
    const sides = [left, right].map((side) => this.truthOf(side, packageName));
    const deciding = operator === "||";
    if (sides.includes(deciding)) return deciding;
    if (sides.includes("probe")) return "probe";
    return sides.includes("unknown") ? "unknown" : !deciding;
  }
}
