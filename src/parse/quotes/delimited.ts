import { fail } from "../errors.ts";
import type { Parser } from "../parser.ts";
import { BACKSLASH, isSpace, NEWLINE, RETURN } from "../scan/chars.ts";
import { Fragment } from "../scan/fragment.ts";

const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}", "<": ">" };
const EXTRA_OPENERS = "«»‹›“‘〈《「『【〔⟨⟪（［｛";
const EXTRA_CLOSERS = "»«›‹”’〉》」』】〕⟩⟫）］｝";

export interface Delimiting {
  /** The error if the text ends first; by default that for a string. */
  unterminated?: string;
  /** In a pattern `\{` must stay as it is, or it would start a quantifier. */
  keepEscapedBrackets?: boolean;
}

/** Moves to the delimiter after a quote operator. Only after a space does `#` start a comment. */
export function skipToDelimiter(p: Parser): void {
  if (isSpace(p.code())) p.skipSpace();
}

export function delimiterAt(p: Parser): string {
  return p.code() < 128 ? p.char() : p.text.slice(p.pos, p.pos + p.charLength(p.pos));
}

export function closerOf(p: Parser, open: string): string {
  if (open < "\x80" || !p.has("extra_paired_delimiters")) return CLOSERS[open] ?? open;
  const close = EXTRA_CLOSERS[EXTRA_OPENERS.indexOf(p.decode(open))];
  if (!close) return open;
  return p.encoding === "utf8" ? String.fromCharCode(...new TextEncoder().encode(close)) : close;
}

/** Reads from an opening delimiter to its match; undefined if there is none. */
function scan(p: Parser, keepEscapedBrackets: boolean): Fragment | undefined {
  const { text } = p;
  const open = delimiterAt(p);
  const close = closerOf(p, open);
  const openCode = open.charCodeAt(0);
  const closeCode = close.charCodeAt(0);
  const unescapes = open === close || !keepEscapedBrackets;
  const fragment = new Fragment(p.frame.fragment);
  let from = p.pos + open.length;
  let depth = 1;
  for (let i = from; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === closeCode && text.startsWith(close, i)) {
      if (--depth > 0) continue;
      p.pos = i + close.length;
      return fragment.append(text, from, i);
    } else if (code === openCode && text.startsWith(open, i)) {
      depth++;
    } else if (code === BACKSLASH) {
      if (unescapes && (text.startsWith(close, i + 1) || text.startsWith(open, i + 1))) {
        fragment.append(text, from, i);
        from = i + 1;
      }
      if (text.charCodeAt(i + 1) > RETURN) i++;
    } else if (code === RETURN && text.charCodeAt(i + 1) === NEWLINE && p.options.kind !== "eval") {
      fragment.append(text, from, i);
      from = i + 1;
    } else if (i === p.frame.heredocNewline) {
      fragment.append(text, from, i + 1);
      from = p.frame.heredocEnd;
      i = from - 1;
    }
  }
  return undefined;
}

export function failUnterminated(
  p: Parser,
  terminator: string,
  start: number,
  text?: string,
): never {
  const quote = terminator.includes('"') ? "'" : '"';
  text ??= `Can't find string terminator ${quote}${terminator}${quote} anywhere before EOF`;
  fail(p, "unterminated", text, { at: { start, end: start + 1 } });
}

export function scanDelimited(p: Parser, how: Delimiting = {}): Fragment {
  return (
    scan(p, how.keepEscapedBrackets ?? false) ??
    failUnterminated(p, closerOf(p, delimiterAt(p)), p.offset(), how.unterminated)
  );
}

export function skipDelimited(p: Parser): boolean {
  return scan(p, true) !== undefined;
}

/** Reads the two parts of `s` or `tr`, and tells which delimiter the second had. */
export function scanTwoParts(
  p: Parser,
  name: string,
  isPattern: boolean,
): [Fragment, Fragment, string] {
  const open = delimiterAt(p);
  const first = scanDelimited(p, {
    unterminated: `${name} pattern not terminated`,
    keepEscapedBrackets: isPattern,
  });
  if (closerOf(p, open) === open) p.pos -= open.length;
  else skipToDelimiter(p);
  const delimiter = delimiterAt(p);
  return [
    first,
    scanDelimited(p, { unterminated: `${name} replacement not terminated` }),
    delimiter,
  ];
}
