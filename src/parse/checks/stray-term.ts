import { warnVerbatim } from "../errors.ts";
import { isKeyword } from "../grammar/keywords.ts";
import type { Parser } from "../parser.ts";

const TERMS: [noun: string, pattern: RegExp][] = [
  ["Scalar", /\$[\w:]+/y],
  ["Array", /@[\w:]+/y],
  ["Number", /\d[\w.]*/y],
  ["String", /"[^"]*"|'[^']*'/y],
  ["Backslash", /\\/y],
  ["Bareword", /[A-Za-z_][\w:]*/y],
];

/** Before a syntax error, perl guesses why a term stands where an operator should. */
export function explainStrayTerm(p: Parser): void {
  const [noun, pattern] = TERMS.find(([, pattern]) => p.looksAt(pattern)) ?? [];
  if (!pattern || p.tokenEnd === p.guessedHashEnd) return;
  const term = p.text.slice(p.pos, pattern.lastIndex);
  if (isKeyword(p, term)) return;
  const gap = p.text.slice(p.tokenEnd, p.pos);
  const previous = p.lastToken();
  let near = previous + gap + term;
  let guess = `Missing operator before ${/^[$@\w]/.test(term) && noun !== "Number" ? "" : gap}${term}?`;
  if (gap.includes("\n")) {
    near = term;
    guess = "Missing semicolon on previous line?";
  } else if (gap && /^[A-Za-z_][\w:]*$/.test(previous)) {
    guess = `Do you need to predeclare ${previous}?`;
  }
  const place = `${p.pragmas.file} line ${p.lineAt(p.offset())}`;
  const text = `${noun} found where operator expected at ${place}, near "${near}"\n\t(${guess})\n`;
  warnVerbatim(p, "syntax", text);
}
