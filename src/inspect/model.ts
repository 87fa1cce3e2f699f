// What the inspector shows: both texts, and the pieces of Perl with the JavaScript of each.
import type { CompiledUnit } from "../compile/index.ts";
import { SourceText } from "../diagnostics/source-text.ts";
import { type ModuleBuilder, printWith } from "../emit/index.ts";
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";
import { type Context, explainContext, explainSub, explainVariable } from "./explain.ts";
import { javaScriptTokens, perlTokens, type Token } from "./tokens.ts";

/** An expression, a statement, or the name in a declaration. The range is in the Perl text. */
export interface Item extends P.Range {
  line: number;
  endLine: number;
  context?: Context;
  isCell?: boolean;
  notes: string[];
  /** The JavaScript that it became. */
  generated: P.Range[];
}

export interface Inspection {
  file: string;
  perl: { text: string; tokens: Token[] };
  javaScript: { text: string; tokens: Token[] };
  /** Enclosing ones first. */
  items: Item[];
}

function nodesWithParents(root: P.Node): [P.Node, P.Node | undefined][] {
  const found: [P.Node, P.Node | undefined][] = [];
  const pending: typeof found = [[root, undefined]];
  while (pending.length > 0) {
    const [node, parent] = pending.pop()!;
    found.push([node, parent]);
    const children: typeof found = [];
    // Parentheses and commas pass on the context that they are given.
    forEachChild(node, (child) => children.push([child, node.type === "List" ? parent : node]));
    for (const child of children.reverse()) pending.push(child);
  }
  return found;
}

class Items {
  readonly source: SourceText;
  readonly byRange = new Map<string, Item>();
  private readonly lineStarts: number[] = [0];

  constructor(source: string) {
    this.source = new SourceText(source);
    for (const line of this.source.lines)
      this.lineStarts.push(this.lineStarts.at(-1)! + line.length + 1);
  }

  /** From a range of the compiler's bytes to one of the text that is shown. */
  locate(range: P.Range): Pick<Item, "start" | "end" | "line" | "endLine"> {
    const [from, to] = [range.start, range.end].map((offset) => this.source.placeOf(offset));
    const [start, end] = [from, to].map(({ line, column }) => this.lineStarts[line - 1] + column);
    return { start, end, line: from.line, endLine: to.line };
  }

  at(range: P.Range): Item {
    const key = `${range.start} ${range.end}`;
    if (!this.byRange.has(key))
      this.byRange.set(key, { ...this.locate(range), notes: [], generated: [] });
    return this.byRange.get(key)!;
  }
}

function describeVariable(item: Item, variable: P.Variable, unit: CompiledUnit): void {
  const explanation = explainVariable(variable, unit);
  if (explanation === undefined || item.isCell !== undefined) return;
  item.isCell = explanation.isCell;
  item.notes.push(explanation.note);
}

function describe(
  items: Items,
  node: P.Node,
  parent: P.Node | undefined,
  unit: CompiledUnit,
  context: Context | undefined,
): void {
  // Of nodes that cover the same text, such as a list of one item, the innermost says most.
  if (context !== undefined) {
    const item = items.at(node);
    Object.assign(item, {
      context,
      isCell: undefined,
      notes: explainContext(node, parent, context),
    });
  }
  if (node.type === "Lexical") describeVariable(items.at(node), node.variable, unit);
  if (node.type === "SubDefinition" || node.type === "AnonSub")
    items.at(node).notes.push(explainSub(node, unit));
  if (node.type !== "Call" || node.callee.type !== "Global") return;
  const { name } = node.callee;
  const callee = unit.facts.steps.find(
    (step) => step.type === "SubDefinition" && step.name === name,
  );
  if (callee !== undefined) items.at(node).notes.push(explainSub(callee as P.SubDefinition, unit));
}

export function inspectUnit(file: string, unit: CompiledUnit, module: ModuleBuilder): Inspection {
  const items = new Items(unit.source);
  const nodes = nodesWithParents(unit.ast);
  const contexts = unit.contexts();
  for (const [node, parent] of nodes)
    describe(items, node, parent, unit, contexts.get(node as P.Expression));
  for (const variable of unit.facts.variables.keys())
    describeVariable(items.at(variable), variable, unit);
  const code = printWith(module.tree(), ({ origin }, state, print) => {
    const start = state.output.length;
    print();
    if (origin === undefined) return;
    const { generated } = items.at(origin);
    // The parts of what is being recorded were recorded first.
    while (generated.length > 0 && generated.at(-1)!.start >= start) generated.pop();
    generated.push({ start, end: state.output.length });
  });
  const { text } = items.source;
  const located = nodes.map(([node]) => ({ type: node.type, ...items.locate(node) }));
  return {
    file,
    perl: { text, tokens: perlTokens(text, located) },
    javaScript: { text: code, tokens: javaScriptTokens(code) },
    items: [...items.byRange.values()]
      .filter(({ start, end }) => end > start)
      .sort((a, b) => a.start - b.start || b.end - a.end),
  };
}
