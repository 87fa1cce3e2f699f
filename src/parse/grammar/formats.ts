import type { Expression, Format, FormatLine, Statement, StatementBase } from "../ast.ts";
import { abortAfterErrors, report, syntaxError } from "../errors.ts";
import { blockValue, itemsOf } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { Fragment } from "../scan/fragment.ts";
import { parseAllStatements, parseBlock } from "./statements.ts";

const HEAD_END = /=[ \t\r]*(?:#.*)?(?=\n)/y;
const ARGUMENTS = /(?:\$[^]|"(?:\\[^]|(?!\n\.\r?\n)[^"\\])*"|[^\n#'"/])*/y;
const TERMINATOR = /\.[ \t\r]*(?=\n|$)/y;

/** Undefined if what follows `format` is not the head of one. */
export function parseFormat(p: Parser, base: StatementBase): Statement | undefined {
  p.skipSpace();
  const name = p.qualify(p.readName(true) || "STDOUT");
  p.skipSpace();
  if (!p.take(HEAD_END)) return undefined;
  const outer = p.enterScope();
  const lines: FormatLine[] = [];
  for (toNextLine(p); !p.take(TERMINATOR); toNextLine(p)) {
    if (p.char() !== "#") lines.push(parseLine(p));
  }
  p.leaveScope(outer);
  const node: Format = { type: "Format", ...base, end: p.end(), name, lines };
  if (p.errors.length === 0) p.host.defineFormat(node);
  return node;
}

function toNextLine(p: Parser): void {
  p.pos = p.nextLine(p.lineEnd());
  if (p.pos < p.text.length) return;
  p.pos = p.text.length;
  report(p, "unterminated-format", "Format not terminated", {}, ", at end of line");
  report(p, "unclosed-bracket", "Missing right curly or square bracket", {}, ", at end of line");
  abortAfterErrors(p);
}

function parseLine(p: Parser): FormatLine {
  const start = p.offset();
  const picture = p.decode(p.text.slice(p.pos, p.lineEnd())).replace(/\r?$/, "\n");
  p.noteToken("string", p.pos, p.lineEnd());
  let args: Expression[] = [];
  if (/[@^]/.test(picture)) {
    toNextLine(p);
    args = parseArguments(p);
  }
  const end = p.offset(p.lineEnd());
  return { start, end, picture, utf8: p.isFlagged(picture), args, line: p.lineAt(start) };
}

/** The end of the line, or of a later one if a double-quoted string is still open. */
function argumentsEnd(p: Parser): number {
  ARGUMENTS.lastIndex = p.pos;
  ARGUMENTS.test(p.text);
  return p.lineEnd(ARGUMENTS.lastIndex);
}

/** The values take one line, or several if they are in braces. */
function parseArguments(p: Parser): Expression[] {
  if (p.looksAt(/[ \t]*\{/y)) return itemsOf(blockValue(parseBlock(p)));
  if (p.looksAt(TERMINATOR)) syntaxError(p);
  const line = new Fragment(p.frame.fragment).append(p.text, p.pos, argumentsEnd(p));
  p.pos += line.text.length;
  const body = p.within(line, () => parseAllStatements(p));
  return body.statements.length > 0 ? itemsOf(blockValue(body)) : [];
}
