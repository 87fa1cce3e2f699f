import { CompileError, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Pragmas, Range } from "./ast.ts";
import type { Parser } from "./parser.ts";
import { isSpace } from "./scan/chars.ts";
import { decodeUtf8 } from "./scan/encoding.ts";

export interface Details {
  /** What to point at; by default, what was read last. */
  at?: Range;
  hint?: string;
}

const MOST_ERRORS = 10;
const LONGEST_CONTEXT = 10;
const TOKEN =
  /\)\s*|[$@%&]?\w+(?:::\w+)*|[\x80-\uffff]+|"[^"\n]*"|'[^'\n]*'|[-=]>|[=!]~|[<>=!]=|&&|\|\||\+\+|--|[^]/y;
function diagnostic(
  p: Parser,
  id: string,
  text: string,
  tail: string,
  details: Details,
): Diagnostic {
  const last = Math.max(p.end() - 1, 0);
  const { start, end } = details.at ?? { start: last, end: last + 1 };
  const { file } = p.pragmas;
  const line = p.lineAt(start);
  const message = `${text} at ${file} line ${line}${tail}\n`;
  return { id, severity: "error", message, file, line, start, end, hint: details.hint };
}

export function abort(p: Parser, summary: string): never {
  throw new CompileError(p.errors, p.source, summary);
}

/** Ends a parse that has queued errors, with the closing line that perl prints for a script. */
export function abortAfterErrors(p: Parser): never {
  const { kind = "script", checkOnly, file } = p.options;
  if (kind !== "script") abort(p, "");
  if (checkOnly) abort(p, `${file} had compilation errors.\n`);
  abort(p, `Execution of ${file} aborted due to compilation errors.\n`);
}

/** An error that stops the parse at once. */
export function fail(p: Parser, id: string, text: string, details: Details = {}): never {
  p.errors.push(diagnostic(p, id, text, ".", details));
  abort(p, "");
}

/** An error after which perl reads on. `tail` follows the line number. */
export function report(
  p: Parser,
  id: string,
  text: string,
  details: Details = {},
  tail = ".",
): void {
  p.errors.push(diagnostic(p, id, text, tail, details));
  if (p.errors.length >= MOST_ERRORS) abort(p, `${p.pragmas.file} has too many errors.\n`);
}

/** Perl quotes the token it stopped at, and the one before. */
function context(p: Parser, previousEnd: number, end: number): string {
  const from = previousEnd - p.lastToken(previousEnd).length;
  return `, near "${shown(p, p.text.slice(from, end).trimStart())}"`;
}

function shown(p: Parser, raw: string): string {
  return p.encoding === "utf8" ? (decodeUtf8(raw) ?? raw) : raw;
}

/** Like `report`, quoting the last two tokens read. */
export function reportAfter(p: Parser, id: string, text: string, details: Details = {}): void {
  let previousEnd = p.tokenEnd - p.lastToken().length;
  while (previousEnd > 0 && isSpace(p.text.charCodeAt(previousEnd - 1))) previousEnd--;
  report(p, id, text, details, context(p, previousEnd, p.tokenEnd));
}

/** Like `report`, quoting what was read last and what comes next. */
export function reportNear(p: Parser, id: string, text: string, details: Details = {}): void {
  const start = p.start();
  if (p.pos >= p.text.length) return report(p, id, text, details, ", at EOF");
  TOKEN.lastIndex = p.pos;
  TOKEN.test(p.text);
  const at = details.at ?? { start, end: p.offset(TOKEN.lastIndex) };
  report(p, id, text, { ...details, at }, context(p, p.tokenEnd, TOKEN.lastIndex));
}

function unrecognizedCharacter(p: Parser): never {
  const lineStart = p.text.lastIndexOf("\n", p.pos) + 1;
  const line = Array.from(shown(p, p.text.slice(lineStart, p.pos)));
  const before = line.slice(-LONGEST_CONTEXT).join("");
  const raw = p.text.slice(p.pos, p.pos + p.charLength(p.pos));
  const code = (p.decode(raw).codePointAt(0) ?? 0).toString(16);
  const escape = p.encoding === "bytes" ? code.toUpperCase().padStart(2, "0") : `{${code}}`;
  const column = line.length + 1;
  const text = `Unrecognized character \\x${escape}; marked by <-- HERE after ${before}<-- HERE near column ${column}`;
  const hint =
    p.code() > 127 && p.encoding === "bytes" ? "Names outside ASCII need `use utf8`." : undefined;
  fail(p, "unrecognized-character", text, { at: { start: p.offset(), end: p.offset() + 1 }, hint });
}

/** What a merge that went wrong leaves at the start of a line. */
export function refuseConflictMarker(p: Parser): void {
  const start = p.text.lastIndexOf("\n", p.pos) + 1;
  const marker = /^(?:<{7}|={7}|>{7})/.exec(p.text.slice(start, start + 7))?.[0];
  if (!marker) return;
  const at = { start: p.offset(start), end: p.offset(start + marker.length) };
  report(p, "conflict-marker", "Version control conflict marker", { at }, `, near "${marker}"`);
  abortAfterErrors(p);
}

export function syntaxError(p: Parser, expected?: string): never {
  p.skipSpace();
  const code = p.code();
  if (code >= 0 && (code < 32 || code > 126) && !p.startsWord()) unrecognizedCharacter(p);
  refuseConflictMarker(p);
  if (code < 0 && (expected === "}" || expected === "]" || p.openBlocks > 0)) {
    const at = { start: p.offset(), end: p.offset() };
    const where = p.frame.fragment ? ", within string" : ", at end of line";
    report(p, "unclosed-bracket", "Missing right curly or square bracket", { at }, where);
  }
  reportNear(p, "syntax-error", "syntax error", {
    hint: expected && `Expected \`${expected}\` here.`,
  });
  abortAfterErrors(p);
}

export interface WarningDetails {
  /** On even without `use warnings`. */
  byDefault?: boolean;
  /** For a warning given after its statement has been read. */
  place?: { line: number; pragmas: Pragmas };
  /** A second line, which a handler gets as a warning of its own. */
  note?: string;
}

export function warn(
  p: Parser,
  category: string,
  text: string,
  details: WarningDetails = {},
): void {
  const { pragmas, line } = details.place ?? { pragmas: p.pragmas, line: p.lineAt(p.end() - 1) };
  if (!p.host.warningEnabled(category, pragmas, details.byDefault ?? false)) return;
  p.host.warn(`${text} at ${pragmas.file} line ${line}.\n`, category, pragmas);
  if (details.note) p.host.warn(`\t(${details.note})\n`, category, pragmas);
}

/** A warning that is on by default, and whose text already has its place. */
export function warnVerbatim(p: Parser, category: string, text: string): void {
  if (p.host.warningEnabled(category, p.pragmas, true)) p.host.warn(text, category, p.pragmas);
}

export function warnExperimental(p: Parser, feature: string, subject: string): void {
  warn(p, `experimental::${feature}`, `${subject} is experimental`, { byDefault: true });
}
