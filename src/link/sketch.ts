// What can be known of a string before the program runs: its text, with a mark for each gap.
// `dirname(__FILE__) . "/$name.pl"` has the sketch `OWN_FILE/../UNKNOWN.pl`.
import type * as P from "../parse/ast.ts";

export const UNKNOWN = "\0";
/** Starts a path that is made from `__FILE__`. */
export const OWN_FILE = "\x01";
/** Starts a path that is made from `$0`, or by FindBin. */
export const SCRIPT_FILE = "\x02";

/** Functions and methods of paths, by what they do. Their package does not matter. */
const JOINS =
  /^(?:(?:fast_)?abs_path|realpath|rel2abs|canonpath|cat(?:file|dir)|path|file|dir|(?:sub)?dir|child|absolute|to_abs|resolve|stringify|to_string)$/;
const GOES_UP = /^(?:dirname|parent)$/;

/** Longer text is no name and no path, and is costly to copy. */
const LONGEST = 400;

export function isAnchored(sketch: string): boolean {
  return sketch[0] === OWN_FILE || sketch[0] === SCRIPT_FILE;
}

/** The name of what a call calls, without its package. */
export function calledName(node: P.Call | P.MethodCall): string {
  if (node.type === "MethodCall") return typeof node.method === "string" ? node.method : "";
  return node.callee.type === "Global" ? node.callee.name.replace(/.*::/, "") : "";
}

export function isPathFunction(name: string): boolean {
  return JOINS.test(name) || GOES_UP.test(name) || name === "sibling";
}

export function itemsOf(nodes: readonly P.Expression[]): P.Expression[] {
  return nodes.flatMap((node) => (node.type === "List" ? itemsOf(node.items) : [node]));
}

type Holder = P.Variable | string;

function holderOf(node: P.Expression): Holder | undefined {
  if (node.type === "Declaration" || node.type === "Local") return holderOf(node.target);
  if (node.type === "Assign") return holderOf(node.target);
  if (node.type === "List" && node.items.length === 1) return holderOf(node.items[0]);
  if (node.type === "Lexical") return node.variable.sigil === "$" ? node.variable : undefined;
  return node.type === "Global" && node.sigil === "$" ? `$${node.name}` : undefined;
}

export class Sketcher {
  /** The last telling value that each variable or constant was given, in the order of the source. */
  private readonly values = new Map<Holder, string>();
  /** Whether the last sketch drew on those, and so is only likely. */
  isGuess = false;

  constructor(private readonly source: string) {}

  isOwnFile(node: P.Expression): boolean {
    return node.type === "String" && this.source.startsWith("__FILE__", node.start);
  }

  sketch(node: P.Expression): string {
    this.isGuess = false;
    return this.draw(node);
  }

  noteAssignment({ target, value, operator }: P.Assign): void {
    const holder = holderOf(target);
    if (holder === undefined) return;
    const before = operator === "." ? (this.values.get(holder) ?? UNKNOWN) : "";
    this.remember(holder, before + this.draw(value));
  }

  /** `name` is the constant's full name. */
  noteConstant(name: string, value: P.Expression): void {
    this.remember(`&${name}`, this.draw(value));
  }

  /** An edit of a file's name, as in `(my $folder = $0) =~ s{[^/]*$}{}`, is taken to give its folder. */
  noteEdit({ target }: P.Substitute): void {
    const holder = target && holderOf(target);
    const value = holder && this.values.get(holder);
    if (value === OWN_FILE || value === SCRIPT_FILE) this.values.set(holder!, `${value}/../`);
  }

  private remember(holder: Holder, sketch: string): void {
    const isTelling = isAnchored(sketch) || /^[\w:/]*(?:::|\/)/.test(sketch);
    if (isTelling && sketch.length <= LONGEST) this.values.set(holder, sketch);
  }

  private recall(holder: Holder | undefined): string {
    const value = holder && this.values.get(holder);
    this.isGuess ||= value !== undefined;
    return value ?? UNKNOWN;
  }

  private draw(node: P.Expression): string {
    switch (node.type) {
      case "String":
        return this.isOwnFile(node) ? OWN_FILE : node.value;
      case "Interpolation":
        return node.parts.map((part) => this.draw(part)).join("");
      case "List":
        return node.items.length === 1 ? this.draw(node.items[0]) : UNKNOWN;
      case "Binary":
        return this.drawConcatenation(node);
      case "Lexical":
        return this.recall(holderOf(node));
      case "Global":
        if (node.sigil === "$" && node.name === "main::0") return SCRIPT_FILE;
        return /::(?:Real)?Bin$/.test(node.name)
          ? `${SCRIPT_FILE}/..`
          : this.recall(holderOf(node));
      case "Builtin":
        return this.drawBuiltin(node);
      case "Call":
        if (node.args.length === 0 && node.callee.type === "Global" && calledName(node) !== "updir")
          return this.recall(`&${node.callee.name}`);
        return this.drawPath(calledName(node), itemsOf(node.args));
      case "MethodCall": {
        const isOfClass = node.invocant.type === "String" && !this.isOwnFile(node.invocant);
        const operands = itemsOf(isOfClass ? node.args : [node.invocant, ...node.args]);
        const name = calledName(node);
        return this.drawPath(isOfClass && name === "new" ? "path" : name, operands);
      }
      default:
        return UNKNOWN;
    }
  }

  /** In a loop, since a chain of `.` nests deeper than recursion could follow. */
  private drawConcatenation(node: P.Binary): string {
    const parts: P.Expression[] = [];
    let left: P.Expression = node;
    for (; left.type === "Binary" && left.operator === "."; left = left.left)
      parts.push(left.right);
    if (left === node) return UNKNOWN;
    return [left, ...parts.reverse()].map((part) => this.draw(part)).join("");
  }

  private drawBuiltin({ name, args }: P.Builtin): string {
    // A `$` in a prototype, such as that of `use_module`, wraps its argument so.
    if (name === "scalar" && args.length === 1) return this.draw(args[0]);
    if (name !== "join" && name !== "sprintf") return UNKNOWN;
    const [first = "", ...rest] = itemsOf(args).map((item) => this.draw(item));
    if (name === "join") return first === "/" || first === "::" ? rest.join(first) : UNKNOWN;
    return first.replace(/%[-\d.]*[a-zA-Z]/g, (format) => {
      const value = rest.shift();
      return format === "%s" ? (value ?? UNKNOWN) : UNKNOWN;
    });
  }

  private drawPath(name: string, operands: readonly P.Expression[]): string {
    if (name === "updir") return "..";
    if (!isPathFunction(name) || operands.length === 0) return UNKNOWN;
    const parts = operands.map((operand) => this.draw(operand));
    // `rel2abs` takes the folder to start from last.
    if (name === "rel2abs") parts.reverse();
    if (!isAnchored(parts[0])) return /^cat/.test(name) ? parts.join("/") : UNKNOWN;
    this.isGuess = true;
    const [start, ...rest] = parts;
    if (GOES_UP.test(name)) return start + "/..".repeat(levelsOf(operands[1]));
    return [name === "sibling" ? `${start}/..` : start, ...rest].join("/");
  }
}

function levelsOf(count: P.Expression | undefined): number {
  return count?.type === "Number" ? Math.min(Math.max(Math.trunc(Number(count.value)), 1), 9) : 1;
}
