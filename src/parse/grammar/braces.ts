import type { Parser } from "../parser.ts";
import { skipDelimited } from "../quotes/delimited.ts";

const QUOTE_OPERATOR = /q[qx]?(?!\w)(?!\s*=>)\s*/y;
const AFTER_KEY = /\s*(?:(,)|=>)/y;

/**
 * Where `{` may open either a block or an anonymous hash, perl guesses from the first two tokens:
 * it is a hash if it is empty, or starts with a word or string followed by `=>` or a comma.
 */
export function opensAnonHash(p: Parser): boolean {
  const from = p.pos++;
  const comments = p.comments.length;
  const { commentsSeenTo } = p.frame;
  const { pragmas } = p;
  const isHash = p.peek() === "}" || startsWithKey(p);
  // The comments just passed belong inside the braces, so they are read again there.
  p.comments.length = comments;
  p.frame.commentsSeenTo = commentsSeenTo;
  p.pragmas = pragmas;
  p.pos = from;
  return isHash;
}

function startsWithKey(p: Parser): boolean {
  const first = p.char();
  if (first === '"' || first === "'" || first === "`" || p.take(QUOTE_OPERATOR)) {
    return skipDelimited(p) && p.looksAt(AFTER_KEY);
  }
  if (p.wordEnd() === p.pos) return false;
  p.pos = p.wordEnd();
  const after = p.take(AFTER_KEY);
  // A lower-case word before a comma is more likely a function than a key.
  return after !== null && !(after[1] && first >= "a" && first <= "z" && first !== "q");
}

/** Whether the block that opens here starts with another `{`, which perl then takes as a hash. */
export function startsWithBrace(p: Parser): boolean {
  return p.looksAt(/\{\s*\{/y);
}
