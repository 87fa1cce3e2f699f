// How astring prints our trees: with Perl's comments, `at(line);` on the line of its statement, and
// strings in plain ASCII.
import { GENERATOR, type Generator, type State } from "astring";
import type * as J from "estree";
import { decodeIfUtf8 } from "../diagnostics/source-text.ts";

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
  const line = decodeIfUtf8(text)
    .replace(/[\r\n\u2028\u2029\0]/g, " ")
    .replace(/<(?=\/script)/gi, "<\\")
    .trimEnd();
  return /^[#@]/.test(line) ? `// ${line}` : `//${line}`;
}

const COMMENT_WIDTH = 118;

/** A comment that is too long goes on to more lines. */
function commentLines(text: string, indent: string): string[] {
  const room = Math.max(COMMENT_WIDTH - indent.length - 2, 40);
  if (text.length <= room) return [comment(text)];
  const words = text.match(new RegExp(`\\s*\\S.{0,${room - 2}}(?=\\s|$)|\\s*\\S+`, "gs")) ?? [];
  return words.map(comment);
}

function docComment(lines: readonly string[]): string[] {
  const safe = lines.map((line) => comment(` ${line}`).slice(2).replaceAll("*/", "*\\/"));
  return safe.length === 1
    ? [`/**${safe[0]} */`]
    : ["/**", ...safe.map((line) => ` *${line}`), " */"];
}

function printComments(statement: J.Node, indent: string, state: State): void {
  const lines = (statement.above ?? []).flatMap((text) => commentLines(text, indent));
  if (statement.documentation !== undefined) lines.push(...docComment(statement.documentation));
  for (const line of lines) state.write(indent + line + state.lineEnd);
}

function printStatements(printer: Printers, body: readonly J.Node[], state: State): void {
  const indent = state.indent.repeat(state.indentLevel);
  let continuesLine = false;
  for (let index = 0; index < body.length; index++) {
    const statement = body[index];
    if (state.writeComments && !continuesLine) {
      if (index > 0 && (statement.isSpaced || statement.type === "FunctionDeclaration"))
        state.write(state.lineEnd);
      printComments(statement, indent, state);
    }
    state.write(continuesLine ? " " : indent);
    printer[statement.type](statement, state);
    continuesLine = statement.sharesLine === true && index < body.length - 1;
    if (continuesLine) continue;
    const after = state.writeComments ? statement.after : undefined;
    const hasRoom = after !== undefined && state.column! + after.length < COMMENT_WIDTH - 2;
    state.write(hasRoom ? ` ${comment(after)}` : "");
    state.write(state.lineEnd);
    for (const line of after === undefined || hasRoom ? [] : commentLines(after, indent))
      state.write(indent + line + state.lineEnd);
  }
}

export function literalText({ value }: J.Literal): string {
  if (typeof value === "string") return quote(value);
  return typeof value === "bigint" ? `${value}n` : String(value);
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
    if (rows.length === 1 && rows[0].length + from.length < 105)
      return state.write(`import { ${names.join(", ")} } ${from}`);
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
  Literal(node: J.Literal, state: State): void {
    state.write(node.raw ?? literalText(node));
  },
} as unknown as Generator;
