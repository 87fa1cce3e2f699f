/**
 * Most patterns of a large program run a few times and fail, and compiling one costs as much as
 * thousands of searches. Some literal text that it needs, read off its source, rules most subjects out.
 */

export interface Clue {
  text: string;
  /** Whether the subject must start with it. */
  leads: boolean;
}

export const NO_CLUE: Clue = { text: "", leads: false };

const LITERAL_RUN = /((?:[\w !"#%&',/:;<=>@`~-]|\\[ -/:-@[-`{-~])+)/;
const ESCAPE = /\\[dswDSWbBAzZGnrtfe0]\d*|\\x[\da-fA-F]{2}/;
const OPENING = /\((?:\?<?[=!]|\?:|(?![?*]))/;
/** A `]` that comes first in a class does not close it, and is left to the parser. */
const CLASS = /\[(?!\^\])(?:[^[\]\\]|\\[^cNpPxo]|\\x\w)+\]/;
const OPERATOR = /[.^$|)*+?]|\{\d+,?\d*\}/;

/** Any one piece of everyday syntax. Only a literal run is captured. */
const PIECE = /* @__PURE__ */ anyOf([LITERAL_RUN, ESCAPE, OPENING, CLASS, OPERATOR]);

function anyOf(choices: readonly RegExp[]): RegExp {
  return new RegExp(choices.map(({ source }) => source).join("|"), "y");
}

export function clueOf(source: string, flags: string): Clue {
  if (flags.includes("i") || flags.includes("x")) return NO_CLUE;
  let best = NO_CLUE;
  let depth = 0;
  for (let at = 0; at < source.length;) {
    PIECE.lastIndex = at;
    const piece = PIECE.exec(source);
    const first = source[at];
    if (piece === null || (first === "|" && depth === 0)) return NO_CLUE;
    const leads = at === 1 && source[0] === "^" && !flags.includes("m");
    at = PIECE.lastIndex;
    if (first === "(") depth++;
    else if (first === ")") depth--;
    if (piece[1] === undefined || depth > 0) continue;
    const chars = piece[1].includes("\\") ? piece[1].replace(/\\(.)/g, "$1") : piece[1];
    const text = at < source.length && "*?{".includes(source[at]) ? chars.slice(0, -1) : chars;
    if (text.length > best.text.length && !best.leads) best = { text, leads };
  }
  return best;
}
