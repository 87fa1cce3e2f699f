// Gathers what analysis and lowering know of a unit into an `Inspection`.
import { Aliasing, type Iteration, type Sub } from "../analyze/aliasing.ts";
import { type Demand, findContexts } from "../analyze/context.ts";
import type { CompiledUnit } from "../compile/index.ts";
import { SourceText } from "../diagnostics/source-text.ts";
import { printWith } from "../emit/index.ts";
import { unitModule } from "../link/render.ts";
import type * as P from "../parse/ast.ts";
import { forEachChild, parentsIn } from "../parse/walk.ts";
import {
  explainAliasing,
  explainContext,
  explainPrototype,
  explainVariable,
  isSensitive,
  isTarget,
} from "./explain.ts";
import { grouping } from "./grouping.ts";
import { isWritten, wrappedBy } from "./implied.ts";
import type { AliasingNote, Heading, Inspection, Item, Span } from "./inspection.ts";
import { javaScriptTokens, perlTokens } from "./tokens.ts";

function isStatement(node: P.Node): node is P.Statement {
  return "pragmas" in node && node.type !== "EvalString";
}

/** Whether it is better seen as part of what is around it, as the `$a` of `$a[0]` is. */
function isMerePart(node: P.Node, parents: ReadonlyMap<P.Node, P.Node>): boolean {
  const parent = parents.get(node)!;
  if ((parent.type === "List" ? parents.get(parent)! : parent).type === "Declaration") return true;
  if (node.type === "Block" || node.type === "PatternText" || node.type === "PatternCode")
    return true;
  if (node.type === "String" && parent.type === "Interpolation") return true;
  return node === (parent as P.Element).container || node === (parent as P.Call).callee;
}

/** Before its operator, if it has one after its first operand: a label there would seem to be the operand's. */
function labelPlace(node: P.Expression, source: string): number {
  let first: P.Node | undefined;
  forEachChild(node, (child) => {
    if (child.start === node.start && child.end < node.end && child !== (node as P.Call).callee)
      first = child;
  });
  if (first === undefined || node.type === "Slice") return node.start;
  return first.end + source.slice(first.end, node.end).search(/\S/);
}

function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

function indentAt(code: string, offset: number): number {
  const start = code.lastIndexOf("\n", offset) + 1;
  return code.slice(start, offset + 1).search(/\S/);
}

/** Puts first the JavaScript that stands where an expression runs, and not a constant made for it. */
function orderGenerated(item: Item, items: readonly Item[], code: string): void {
  let around: Item | undefined = items[item.parent];
  while (around?.generated.length === 0 && !around.isStatement) around = items[around.parent];
  let statement = around;
  while (statement !== undefined && !statement.isStatement) statement = items[statement.parent];
  const home = statement?.generated[0];
  if (item.isStatement) {
    // Of a statement's pieces, the last is the statement; those before it prepare for it.
    item.generated.unshift(...item.generated.splice(-1));
  } else if (home !== undefined && item.generated.length > 0) {
    // Steps that are taken out of a statement stay in its block, and constants do not.
    const isInPlace = (span: Span): boolean =>
      contains(home, span) || indentAt(code, span.start) >= indentAt(code, home.start);
    const inPlace = item.generated.filter(isInPlace);
    const elsewhere = item.generated.filter((span) => !isInPlace(span));
    item.generated = [
      ...(inPlace.length > 0 ? inPlace : around!.generated.slice(0, 1)),
      ...elsewhere,
    ];
  }
}

/** Lowering may mark only the first of a statement's steps, and nothing at all of a list. */
function addGeneratedOfParts(items: readonly Item[]): void {
  const isOpen = items.map(({ isStatement, generated }) => isStatement || generated.length === 0);
  const added = items.map((): Span[] => []);
  for (let index = items.length - 1; index >= 0; index--) {
    const { parent, generated } = items[index];
    const parts = added[index]
      .reverse()
      .filter((part) => !generated.some((own) => contains(own, part)));
    const own = generated.slice(0, 1);
    for (const part of parts) generated.push(part);
    if (!isOpen[parent]) continue;
    for (const span of [...own, ...parts].reverse()) added[parent].push(span);
  }
}

class Inspector {
  private readonly text: SourceText;
  private readonly lineStarts: number[] = [0];
  private readonly byRange = new Map<string, Item>();
  private readonly outline: Heading[] = [];
  private readonly parents: Map<P.Node, P.Node>;
  private readonly contexts: Map<P.Node, Demand>;
  private readonly aliasing: Aliasing;

  constructor(private readonly unit: CompiledUnit) {
    this.text = new SourceText(unit.source);
    for (const line of this.text.lines)
      this.lineStarts.push(this.lineStarts.at(-1)! + line.length + 1);
    this.parents = parentsIn(unit.ast);
    this.contexts = findContexts(unit.ast, unit.kind === "main" ? "void" : "scalar");
    this.aliasing = new Aliasing(this.parents, this.contexts);
  }

  /** From a range of the compiler's bytes to one of the text that is shown. */
  private locate(range: P.Range): Span & Pick<Item, "line" | "endLine"> {
    const [from, to] = [range.start, range.end].map((offset) => this.text.placeOf(offset));
    const [start, end] = [from, to].map(({ line, column }) => this.lineStarts[line - 1] + column);
    return { start, end, line: from.line, endLine: to.line };
  }

  /** Undefined for the code that a switch such as `-n` adds. */
  private itemAt(range: P.Range): Item | undefined {
    if (this.text.isAdded(range.start) || range.end <= range.start) return undefined;
    const key = `${range.start} ${range.end}`;
    if (!this.byRange.has(key))
      this.byRange.set(key, { ...this.locate(range), parent: -1, notes: [], generated: [] });
    return this.byRange.get(key);
  }

  private describeVariable(item: Item | undefined, variable: P.Variable): void {
    const explanation = explainVariable(variable, this.unit);
    if (item === undefined || explanation === undefined || item.isCell !== undefined) return;
    item.isCell = explanation.isCell;
    item.notes.push(explanation.note);
  }

  private aliasingNote(node: Sub | Iteration): AliasingNote {
    const isIteration = node.type === "Foreach" || node.type === "MapGrep";
    const verdict = isIteration ? this.aliasing.ofIteration(node) : this.aliasing.ofSub(node);
    const { answer, reason, place } = verdict;
    const text = explainAliasing(node, verdict);
    return { answer, text, reason, place: place && this.locate(place) };
  }

  private describeCall(item: Item, node: P.Call | P.MethodCall): void {
    const callee = node.type === "Call" ? this.aliasing.definitionOf(node.callee) : undefined;
    if (node.type === "Call") item.notes.push(...explainPrototype(node, callee));
    if (node.args.length === 0 && !(node.type === "Call" && node.sharesArguments)) return;
    const defined = callee && this.aliasingNote(callee);
    // Any named sub can be replaced at run time, so the answer is about this definition.
    item.aliasing = defined
      ? { ...defined, text: `As defined on line ${this.locate(callee).line}, ${defined.text}` }
      : {
          answer: "unknown",
          text: "The sub gets aliases for its arguments, and may or may not change them.",
          reason:
            node.type === "Call" && node.callee.type !== "Deref"
              ? "has no single definition in this file"
              : "is chosen at run time",
        };
  }

  private describeExpression(item: Item, node: P.Expression, parent: P.Node): void {
    const { source } = this.unit;
    const demand = this.contexts.get(node)!;
    item.context = demand.context;
    item.notes = explainContext(node, demand, { parents: this.parents, source });
    const hasValue = demand.context !== "void" && demand.context !== "none";
    if (hasValue && isSensitive(node) && !isTarget(node, demand))
      item.labelAt = this.locate({ start: labelPlace(node, source), end: node.end }).start;
    if (node.type === "Lexical") this.describeVariable(item, node.variable);
    if (node.type === "Call" || node.type === "MethodCall") this.describeCall(item, node);
    if (node.type === "AnonSub" || node.type === "MapGrep") item.aliasing = this.aliasingNote(node);
    const isWhole = isStatement(parent) || wrappedBy(parent, source) === node;
    const grouped = isWhole ? grouping(node, source) : undefined;
    if (grouped !== undefined)
      item.grouping = new SourceText(grouped).text.replace(/\s*\n\s*/g, " ");
  }

  private describeStatement(item: Item, node: P.Statement): void {
    item.isStatement = true;
    if (node.type === "SubDefinition" || node.type === "Foreach")
      item.aliasing = this.aliasingNote(node);
    if (node.type !== "SubDefinition" && node.type !== "Package") return;
    const kind = node.type === "Package" ? "package" : "sub";
    const name = kind === "sub" ? node.name.replace(/^.*::/, "") : node.name;
    this.outline.push({ kind, name: new SourceText(name).text, start: item.start });
  }

  private describeAll(): void {
    for (const [node, parent] of this.parents) {
      const isShown =
        isStatement(node) ||
        (!isMerePart(node, this.parents) && isWritten(node, parent, this.unit.source));
      const item = isShown ? this.itemAt(node) : undefined;
      if (item === undefined) continue;
      if (isStatement(node)) this.describeStatement(item, node);
      else this.describeExpression(item, node as P.Expression, parent);
    }
    for (const variable of this.unit.facts.variables.keys())
      this.describeVariable(this.itemAt(variable), variable);
  }

  private printJavaScript(file: string): string {
    const name = file.replace(/.*[\\/]/, "");
    const module = unitModule({ name, path: file, unit: this.unit }, file);
    return printWith(module.tree(), ({ origin }, state, print) => {
      const start = state.output.length;
      print();
      const generated = origin && this.byRange.get(`${origin.start} ${origin.end}`)?.generated;
      if (generated === undefined) return;
      // The parts of what is being recorded were recorded first.
      while (generated.length > 0 && generated.at(-1)!.start >= start) generated.pop();
      generated.push({ start, end: state.output.length });
    });
  }

  inspect(file: string): Inspection {
    this.describeAll();
    const code = this.printJavaScript(file);
    const items = [...this.byRange.values()].sort((a, b) => a.start - b.start || b.end - a.end);
    const open: number[] = [];
    items.forEach((item, index) => {
      while (open.length > 0 && !contains(items[open.at(-1)!], item)) open.pop();
      item.parent = open.at(-1) ?? -1;
      open.push(index);
      orderGenerated(item, items, code);
    });
    addGeneratedOfParts(items);
    const tokens = perlTokens(this.unit.ast, this.parents, (range) => this.locate(range));
    return {
      file,
      perl: { text: this.text.text, tokens },
      javaScript: { text: code, tokens: javaScriptTokens(code) },
      items,
      outline: this.outline.sort((first, second) => first.start - second.start),
    };
  }
}

export function inspectUnit(file: string, unit: CompiledUnit): Inspection {
  return new Inspector(unit).inspect(file);
}

/** A file that does not compile, with the errors where its JavaScript would be. */
export function inspectFailure(file: string, source: string, errors: string): Inspection {
  return {
    file,
    perl: { text: new SourceText(source).text, tokens: [] },
    javaScript: { text: `This file does not compile.\n\n${errors}`, tokens: [] },
    items: [],
    outline: [],
  };
}
