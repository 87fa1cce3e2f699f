// Perl remembers that a string has been used as a number, and from then on bit operators and `++`
// treat it as one. Values here carry no such mark, so this finds where the source shows it: a
// numeric use earlier in the same block or an enclosing one, with no assignment between.
import type * as P from "../parse/ast.ts";
import { isTopic, sigilOf, unwrap } from "./shapes.ts";

const NUMERIC_OPERATORS = new Set("+ - * / % ** << >> < > <= >= == != <=>".split(" "));
const BIT_OPERATORS = new Set(["&", "|", "^", "~"]);

type Name = P.Variable | string;

function nameOf(written: P.Expression): Name | undefined {
  const node = unwrap(written);
  if (sigilOf(node) !== "$") return undefined;
  if (node.type === "Lexical") return node.variable;
  // Too much rebinds `$_` for the source to show what it holds.
  return node.type === "Global" && !isTopic(node) ? node.name : undefined;
}

export class Numification {
  /** The operations that have an operand which has been used as a number. */
  readonly operations = new Set<P.Expression>();
  private readonly used = new Set<Name>();
  /** What each open block has added to `used`. */
  private readonly blocks: Name[][] = [[]];

  noteOperation(node: P.Expression, operator: string, operands: readonly P.Expression[]): void {
    const isAmbiguous = BIT_OPERATORS.has(operator) || operator === "++";
    if (!isAmbiguous && !NUMERIC_OPERATORS.has(operator)) return;
    const names = operands.flatMap((operand) => nameOf(operand) ?? []);
    if (isAmbiguous) {
      if (names.some((name) => this.used.has(name))) this.operations.add(node);
      else if (!operands.some(({ type }) => type === "Number")) return;
    }
    for (const name of names) {
      if (!this.used.has(name)) this.blocks.at(-1)!.push(name);
      this.used.add(name);
    }
  }

  /** The variable gets, or may get, another value. */
  forget(name: Name): void {
    this.used.delete(name);
  }

  inBlock(walk: () => void): void {
    this.blocks.push([]);
    walk();
    for (const name of this.blocks.pop()!) this.used.delete(name);
  }
}
