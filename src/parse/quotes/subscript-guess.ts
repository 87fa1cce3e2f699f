/** Whether a bracket after a variable in a string or pattern opens a subscript. */
import { isKeyword } from "../grammar/keywords.ts";
import type { Parser } from "../parser.ts";

const QUANTIFIER = /\{[ \t]*(?:\d+[ \t]*(?:,[ \t]*\d*)?|,[ \t]*\d+)[ \t]*\}/y;

export function subscriptInString(p: Parser): "[" | "{" | undefined {
  const next = p.char();
  return next === "[" || next === "{" ? next : undefined;
}

/** In a pattern the brackets may as well be a quantifier or a character class. */
export function subscriptInPattern(p: Parser): "[" | "{" | undefined {
  const next = p.char();
  if (next === "{") return p.looksAt(QUANTIFIER) ? undefined : next;
  if (next !== "[") return undefined;
  const close = p.text.indexOf("]", p.pos);
  const inside = close < 0 ? "" : p.text.slice(p.pos + 1, close);
  return inside !== "" && inside[0] !== "^" && classWeight(p, inside) < 2 ? next : undefined;
}

/** Perl weighs the evidence: ranges, escapes and repeats suggest a class; numbers and variables, an index. */
function classWeight(p: Parser, inside: string): number {
  let weight = 2;
  if (inside[0] === "$") weight -= 3;
  else if (/^\d$/.test(inside)) weight -= 100;
  else if (/^\d\d$/.test(inside)) weight -= 10;
  const seen = new Map<string, number>();
  let previous = "";
  for (let i = 0; i < inside.length; i++) {
    const char = inside[i];
    const rest = inside.slice(i + 1);
    const repeats = seen.get(char) ?? 0;
    if ("$@&".includes(char)) {
      weight += sigilWeight(p, char, rest) - repeats * 10;
    } else if (char === "\\") {
      if (rest === "" || /^[wds]/.test(rest)) weight += 100;
      else if (seen.has("'") || seen.has('"')) weight += 1;
      else if (/^[rnftbxcav\d]/.test(rest)) weight += 40;
      i += /^\d*/.exec(rest)![0].length;
    } else if (char === "-") {
      if (rest[0] === "\\") weight += 50;
      if (/[aA01! ]/.test(previous)) weight += 30;
      if (/^[zZ79~]/.test(rest)) weight += 30;
      if (i === 0 && /^[\d$]/.test(rest)) weight -= 5;
    } else {
      const word = /[\w$@&]/.test(previous) ? undefined : /^[A-Za-z]{2,}/.exec(char + rest)?.[0];
      if (word && isKeyword(p, word)) weight -= 150;
      if (word) i += word.length;
      if (char.charCodeAt(0) === previous.charCodeAt(0) + 1) weight += 5;
      weight -= repeats;
    }
    seen.set(char, repeats + 1);
    previous = char;
  }
  return weight;
}

function sigilWeight(p: Parser, sigil: string, rest: string): number {
  const name = /^\w+/.exec(rest)?.[0];
  if (name) return name.length > 1 && p.host.globalExists?.("$", p.qualify(name)) ? -100 : -10;
  if (sigil !== "$" || !/^[[#!%*<>()\-=]/.test(rest)) return 0;
  return /^.(?:[\])} =]|$)/.test(rest) ? -10 : -1;
}
