import type { Block, ScopeEnd, Statement, StatementBase } from "../ast.ts";
import { withBookmark } from "../bookmarks.ts";
import { reportBarewords } from "../checks/strict.ts";
import { syntaxError } from "../errors.ts";
import type { Parser } from "../parser.ts";
import { opensAnonHash } from "./braces.ts";
import { parseAdjust, parseClass, parseField, parseNamedMethod, sealClasses } from "./classes.ts";
import { parseBareBlock, parseCompound, parseModifier } from "./control.ts";
import { parseExpression } from "./expressions.ts";
import { parseFormat } from "./formats.ts";
import { isQuoteOperator } from "./keywords.ts";
import { parsePackage, parseUse } from "./packages.ts";
import { parseLexicalSub, parseNamedSub, parsePhaseBlock } from "./subs.ts";

const CORE_END = /CORE::(?=__(?:END|DATA)__\b)/y;
const TRAILING_COMMENT = /[ \t]*#/y;
const FAT_COMMA = /\s*=>/y;
const LABEL_COLON = /[ \t]*:(?!:)/y;

/** `{ ... }`, as a scope of its own. `startsWithTerm` makes a leading `{` an anonymous hash. */
export function parseBlock(p: Parser, startsWithTerm = false): Block {
  const start = p.start();
  p.expect("{");
  p.descend();
  const outer = p.enterScope();
  const { comments } = p;
  p.comments = [];
  p.openBlocks++;
  const block = parseStatements(p, start, startsWithTerm);
  p.openBlocks--;
  p.comments = comments;
  p.expect("}");
  block.end = p.end();
  p.leaveScope(outer);
  p.ascend();
  p.lineMark = start;
  return block;
}

/** Reads up to a closing brace or the end of the text. */
export function parseStatements(p: Parser, start: number, startsWithTerm = false): Block {
  const statements: Statement[] = [];
  const outerWatchers = p.scopeWatchers;
  const outerClasses = p.openClasses.length;
  const token = p.frame.fragment && p.noteToken("code", p.pos, p.pos);
  p.nestingsRead++;
  for (let next = p.peek(); next !== "}" && !atEnd(p, next); next = p.peek()) {
    if (next === ";") {
      p.pos++;
      continue;
    }
    const comments = takeComments(p);
    const outerBarewords = p.barewords.size;
    const statement = parseLabelled(p, startsWithTerm && statements.length === 0);
    p.scope.introduce();
    if (p.barewords.size > outerBarewords) reportBarewords(p, outerBarewords);
    if (comments) statement.comments = comments;
    attachTrailingComment(p, statement);
    if (p.impliedStatements.length > 0) statements.push(...p.impliedStatements.splice(0));
    p.lexicalSubs.place(statement, statements);
  }
  if (p.openClasses.length > outerClasses) statements.push(...sealClasses(p, outerClasses));
  const end = p.offset();
  if (token) token.end = end;
  return {
    type: "Block",
    start,
    end,
    statements,
    endLine: p.lineAt(end),
    comments: takeComments(p),
    scopeEnd: p.char() === "}" ? endWatchedScope(p, p.scopeWatchers - outerWatchers) : undefined,
  };
}

function endWatchedScope(p: Parser, watchers: number): ScopeEnd | undefined {
  if (watchers === 0) return undefined;
  const end = p.offset();
  const node: ScopeEnd = {
    type: "ScopeEnd",
    start: end,
    end,
    line: p.lineAt(end),
    pragmas: p.pragmas,
    watchers,
  };
  p.scopeWatchers -= watchers;
  p.host.endScope?.(node);
  p.forgetSubs();
  return node;
}

function takeComments(p: Parser): string[] | undefined {
  return p.comments.length > 0 ? p.comments.splice(0) : undefined;
}

/** Comments inside a statement join those above it; those that look-ahead passed belong to the next. */
function attachTrailingComment(p: Parser, statement: Statement): void {
  const afterStatement = p.pos === p.tokenEnd;
  if (afterStatement && p.comments.length > 0) {
    statement.comments = (statement.comments ?? []).concat(p.comments.splice(0));
  }
  TRAILING_COMMENT.lastIndex = p.tokenEnd;
  if (!TRAILING_COMMENT.test(p.text)) return;
  p.skipSpace();
  statement.trailingComment = p.comments.shift();
}

/** Whether the code ends here: at the end of the text, `__END__`, `__DATA__`, control-D or control-Z. */
export function atEnd(p: Parser, next = p.peek()): boolean {
  if (next === "C") p.take(CORE_END);
  else if (next !== "_") return next === "" || next === "\x04" || next === "\x1a";
  const marker = p.peekWord();
  if (marker !== "__END__" && marker !== "__DATA__") return false;
  if (followedBy(p, marker, /[ \t]*=>|::/y)) return false;
  const offset = Math.min(p.nextLine(p.lineEnd()), p.text.length);
  const owner = marker === "__END__" ? "main" : p.pragmas.package;
  p.data = { marker, offset, package: owner, utf8: p.encoding === "utf8" };
  return true;
}

function followedBy(p: Parser, word: string, pattern: RegExp): boolean {
  pattern.lastIndex = p.pos + word.length;
  return pattern.test(p.text);
}

function readLabel(p: Parser): string | undefined {
  if (!p.startsWord()) return undefined;
  LABEL_COLON.lastIndex = p.wordEnd();
  if (!LABEL_COLON.test(p.text)) return undefined;
  const word = p.peekWord();
  // `sub :lvalue {...}` is no label.
  if (isQuoteOperator(word) || word === "sub" || (word === "method" && p.has("class")))
    return undefined;
  p.pos = LABEL_COLON.lastIndex;
  return word;
}

export function parseLabelled(p: Parser, isTerm: boolean): Statement {
  let labels: string[] | undefined;
  for (let label = readLabel(p); label !== undefined; label = readLabel(p)) {
    (labels ??= []).push(label);
    p.labelsRead++;
    p.skipSpace();
  }
  const start = p.offset();
  const base = { start, end: start, line: p.lineAt(start), pragmas: p.pragmas };
  const isEmpty = labels && (p.char() === ";" || p.char() === "}" || atEnd(p));
  const statement: Statement = isEmpty
    ? { type: "Empty", ...base }
    : parseStatement(p, base, isTerm);
  statement.end = Math.max(start, p.end());
  if (labels) statement.labels = labels;
  return statement;
}

function parseStatement(p: Parser, base: StatementBase, isTerm: boolean): Statement {
  const next = p.char();
  if (next === "{" && !isTerm && !opensAnonHash(p)) return parseBareBlock(p, base);
  if (next === "." && p.eat("...")) {
    endStatement(p);
    return { type: "Unimplemented", ...base };
  }
  if (p.startsWord()) {
    const from = p.pos;
    let word = p.readWord();
    if (word === "CORE" && p.eat("::")) word = p.readWord();
    const isKeyword = !p.looksAt(FAT_COMMA) && !(p.char() === ":" && p.char(1) === ":");
    const statement = isKeyword && parseKeywordStatement(p, word, base, p.pos - from > word.length);
    if (statement) return statement;
    p.pos = from;
  }
  return parseSimpleStatement(p, base);
}

/** Undefined, with nothing of consequence read, if the word turns out to start an expression. */
function parseKeywordStatement(
  p: Parser,
  word: string,
  base: StatementBase,
  fromCore: boolean,
): Statement | undefined {
  switch (word) {
    case "sub":
      return withBookmark(p, base, () => parseNamedSub(p, base));
    case "my":
    case "our":
    case "state":
      if (word === "state" && !fromCore && !p.has("state")) return undefined;
      return p.eatWord("sub") ? parseLexicalSub(p, base, word) : undefined;
    case "BEGIN":
    case "UNITCHECK":
    case "CHECK":
    case "INIT":
    case "END":
    case "AUTOLOAD":
    case "DESTROY":
      return withBookmark(p, base, () => parsePhaseBlock(p, base, word));
    case "package":
      return parsePackage(p, base);
    case "class":
      return p.has("class") ? parseClass(p, base) : undefined;
    case "field":
      return p.has("class") ? parseField(p, base) : undefined;
    case "method":
      return p.has("class") ? parseNamedMethod(p, base) : undefined;
    case "ADJUST":
      return p.has("class") ? parseAdjust(p, base) : undefined;
    case "use":
    case "no":
      return parseUse(p, base, word === "no");
    case "format":
      return parseFormat(p, base);
    default:
      return parseCompound(p, word, base, fromCore);
  }
}

function parseSimpleStatement(p: Parser, base: StatementBase): Statement {
  p.lineMark = -1;
  const { nestingsRead } = p;
  const expression = parseExpression(p);
  const { start, pragmas } = base;
  const { end } = expression;
  const simple: Statement = {
    type: "ExpressionStatement",
    start,
    end,
    line: 0,
    pragmas,
    expression,
    isFlat: p.nestingsRead === nestingsRead,
  };
  const statement = p.peek() === ";" ? simple : (parseModifier(p, simple) ?? simple);
  p.markLine();
  simple.line = statement.line = p.lineAt(p.lineMark);
  endStatement(p);
  return statement;
}

export function endStatement(p: Parser): void {
  const next = p.peek();
  if (next === ";") p.pos++;
  else if (next !== "}" && !atEnd(p, next)) p.expectedOperator(";");
}

/** Reads the whole of a fragment as code. */
export function parseAllStatements(p: Parser): Block {
  const block = parseStatements(p, p.offset());
  if (!atEnd(p)) syntaxError(p);
  return block;
}
