/** Warnings about spellings that perl reads one way and a programmer may have meant another. */
import { warn } from "../errors.ts";
import { isKeyword } from "../grammar/keywords.ts";
import type { Parser } from "../parser.ts";

/** A sign with a space before it and none after is plainly the operand's, as in `exit -1`. */
const OPERATOR_OR_OPERAND = /(?<!\s)(?:-(?![->])|\+(?!\+))|[-+]\s|\/(?!\/)/y;

/** `rand + 4` is `rand(+4)`. Called between a named unary operator and its operand. */
export function checkUnaryOperand(p: Parser, name: string): void {
  const next = p.peek();
  if (!p.looksAt(OPERATOR_OR_OPERAND) || p.looksAt(/-[A-Za-z]\b/y)) return;
  if (next === "/" && name === "study") return;
  const shown = name + (/^-[\w-]*/.exec(p.text.slice(p.tokenEnd, p.tokenEnd + 80))?.[0] ?? "");
  const text = `Warning: Use of "${shown}" without parentheses is ambiguous`;
  warn(p, "ambiguous", text, { byDefault: true });
}

/** `${time}` is a variable, and no call. `next` is what follows the name inside the braces. */
export function checkBracedName(p: Parser, sigil: string, name: string, next: string): void {
  if (!/^[a-z_]\w*$/i.test(name)) return;
  const subscript = { "[": "[...]", "{": "{...}" }[next] ?? "";
  if (!subscript && p.frame.fragment) return;
  if (!isKeyword(p, name) && (subscript || !p.lookUpSub(p.qualify(name)))) return;
  const shown = sigil === "#" ? "@" : sigil;
  const text = `Ambiguous use of ${shown}{${name}${subscript}} resolved to ${shown}${name}${subscript}`;
  warn(p, "ambiguous", text);
}

const PLAIN_INDEXES = /\[(?:\s|[$@][\w:]+|0x[\da-f]+|\d+(?:\.\d*)?)*,[^\]\n]*\]/iy;
const SIGNAL_HANDLER = /\{[^}\n]*\}[^=\n]*=\s*([A-Za-z_][\w:]*)\s*;/y;

/** Looks at the subscript that follows `$name`. */
export function checkSubscriptText(p: Parser, name: string): void {
  if (p.frame.fragment) return;
  if (p.looksAt(PLAIN_INDEXES)) {
    const subscript = p.text.slice(p.pos, PLAIN_INDEXES.lastIndex);
    warn(p, "syntax", `Multidimensional syntax $${name}${subscript} not supported`);
  } else if (name === "SIG") {
    SIGNAL_HANDLER.lastIndex = p.pos;
    const handler = SIGNAL_HANDLER.exec(p.text)?.[1];
    if (handler && p.lookUpSub(p.qualify(handler)))
      warn(p, "syntax", `You need to quote "${handler}"`);
  }
}

/** `open FH || die` never dies. Called after the `open`. */
export function checkOpenPrecedence(p: Parser): void {
  const word = p.peekWord();
  if (!word || isKeyword(p, word) || !p.looksAt(/\w+\s*(?:[|&*+!?.-]|=(?!>)|:(?!:))/y)) return;
  const text = `Precedence problem: open ${word} should be open(${word})`;
  warn(p, "precedence", text, { byDefault: true });
}

/** In `WORD %name`, the `%` is an operator. Called for a bareword that starts at `from`. */
export function checkSigilAsOperator(p: Parser, word: string, from: number): void {
  const sigil = p.text[from - 1];
  if (!/[*%&]/.test(sigil ?? "") || p.text[from - 2] === sigil) return;
  warn(p, "ambiguous", `Operator or semicolon missing before ${sigil}${word}`, { byDefault: true });
  const text = `Ambiguous use of ${sigil} resolved as operator ${sigil}`;
  warn(p, "ambiguous", text, { byDefault: true });
}

/** `"$name's"` is `$name::s`. Called at a `$` or `@` in a string. */
export function checkApostrophe(p: Parser): void {
  const pattern = /([$@])(\w+)((?:'[A-Za-z_]\w*)+)/y;
  pattern.lastIndex = p.pos;
  const [, sigil, name, rest] = pattern.exec(p.text) ?? [];
  if (rest === undefined || /^\d/.test(name)) return;
  const note = `Did you mean "${sigil}${name}${rest.replaceAll("'", "\\'")}" instead?`;
  warn(p, "syntax", "Old package separator used in string", { note });
}
