// How astring prints our trees: with Perl's comments, `at(line);` on the line of its statement, and
// strings in plain ASCII.
import { GENERATOR, type Generator, type State } from "astring";
import type * as J from "estree";

export type Printers = Record<string, (node: J.Node, state: State) => void>;

const ESCAPES: Record<string, string> = {
  "\n": "\\n",
  "\t": "\\t",
  "\r": "\\r",
  '"': '\\"',
  "\\": "\\\\",
};

const NEEDS_ESCAPE = /[^ !#-;=-[\]-~]/;

function escapeUnit(unit: string): string {
  const code = unit.charCodeAt(0).toString(16);
  return (
    ESCAPES[unit] ??
    (code.length <= 2 ? `\\x${code.padStart(2, "0")}` : `\\u${code.padStart(4, "0")}`)
  );
}

/** `</` is broken up so that the code can stand inside a `<script>`. */
export function quote(string: string): string {
  if (!NEEDS_ESCAPE.test(string)) return `"${string}"`;
  return `"${string.replace(/[^ !#-[\]-~]/g, escapeUnit).replace(/<(?=\/script|!--)/gi, "\\x3c")}"`;
}

/** A Perl comment may hold what would end a JavaScript one, or name a source map. */
function comment(text: string): string {
  const line = text
    .replace(/[\r\n\u2028\u2029\0]/g, " ")
    .replace(/<(?=\/script)/gi, "<\\")
    .trimEnd();
  return /^[#@]/.test(line) ? `// ${line}` : `//${line}`;
}

function printStatements(printer: Printers, body: readonly J.Node[], state: State): void {
  const indent = state.indent.repeat(state.indentLevel);
  let continuesLine = false;
  for (let index = 0; index < body.length; index++) {
    const statement = body[index];
    if (state.writeComments && !continuesLine) {
      if (index > 0 && (statement.isSpaced || statement.type === "FunctionDeclaration"))
        state.write(state.lineEnd);
      for (const text of statement.above ?? []) state.write(indent + comment(text) + state.lineEnd);
    }
    state.write(continuesLine ? " " : indent);
    printer[statement.type](statement, state);
    continuesLine = statement.sharesLine === true && index < body.length - 1;
    if (continuesLine) continue;
    if (state.writeComments && statement.after !== undefined)
      state.write(` ${comment(statement.after)}`);
    state.write(state.lineEnd);
  }
}

const MOST_ON_A_LINE = 10;

function itemsPerRow(items: readonly J.Node[]): number {
  if (items.every(({ type }) => type === "Literal")) return 8;
  return items[0].type === "Property" ? 4 : 2;
}

export function literalText({ value }: J.Literal): string {
  if (typeof value === "string") return quote(value);
  return typeof value === "bigint" ? `${value}n` : String(value);
}

/** A long list goes in rows, of an even length so that a hash's keys stay with their values. */
function printItems(
  printer: Printers,
  items: readonly J.Node[],
  isLong: boolean,
  open: string,
  close: string,
  state: State,
): void {
  const wraps = isLong && state.indent !== "";
  const perRow = itemsPerRow(items);
  const newRow = (): void => {
    state.write(state.lineEnd);
    state.write(state.indent.repeat(state.indentLevel));
  };
  state.write(wraps || items.length === 0 ? open.trim() : open);
  if (wraps) state.indentLevel++;
  for (let index = 0; index < items.length; index++) {
    if (index > 0) state.write(",");
    if (wraps && index % perRow === 0) newRow();
    else if (index > 0) state.write(" ");
    printer[items[index].type](items[index], state);
  }
  if (wraps) {
    state.indentLevel--;
    newRow();
  }
  state.write(wraps || items.length === 0 ? close.trim() : close);
}

export const generator = {
  ...GENERATOR,
  Program(this: Printers, node: J.Program, state: State): void {
    printStatements(this, node.body, state);
  },
  ImportDeclaration(node: J.ImportDeclaration, state: State): void {
    const names = node.specifiers.map((each) => {
      const imported = each.type === "ImportSpecifier" ? (each.imported as J.Identifier).name : "";
      return imported === each.local.name ? imported : `${imported} as ${each.local.name}`;
    });
    const from = `from ${quote(String(node.source.value))};`;
    if (node.specifiers[0].type === "ImportDefaultSpecifier")
      return state.write(`import ${node.specifiers[0].local.name} ${from}`);
    const rows = `${names.join(", ")},`.match(/\S.{0,95},/g)!;
    if (rows.length === 1) return state.write(`import { ${names.join(", ")} } ${from}`);
    for (const line of ["import {", ...rows.map((row) => state.indent + row)])
      state.write(line + state.lineEnd);
    state.write(`} ${from}`);
  },
  BlockStatement(this: Printers, node: J.BlockStatement, state: State): void {
    if (node.body.length === 0) return state.write("{}");
    state.write(`{${state.lineEnd}`);
    state.indentLevel++;
    printStatements(this, node.body, state);
    state.indentLevel--;
    state.write(`${state.indent.repeat(state.indentLevel)}}`);
  },
  ObjectExpression(this: Printers, node: J.ObjectExpression, state: State): void {
    printItems(this, node.properties, node.properties.length > 3, "{ ", " }", state);
  },
  ArrayExpression(this: Printers, node: J.ArrayExpression, state: State): void {
    printItems(
      this,
      node.elements as J.Node[],
      node.elements.length > MOST_ON_A_LINE,
      "[",
      "]",
      state,
    );
  },
  Literal(node: J.Literal, state: State): void {
    state.write(node.raw ?? literalText(node));
  },
} as unknown as Generator;
