import type { Feature } from "../ast.ts";
import { builtinSignature } from "../builtins.ts";
import type { Parser } from "../parser.ts";

function words(text: string): ReadonlySet<string> {
  return new Set(text.split(/\s+/));
}

const QUOTE_OPERATORS = words("q qq qw qx qr m s tr y");

/** Words that continue an expression or a statement, and so never start a term. */
const INFIX = words("and or xor eq ne lt gt le ge cmp if unless while until for foreach");

/** Keywords that no imported sub can replace. */
const FIXED =
  words(`__CLASS__ __END__ __DATA__ catch default defer defined delete else elsif eval exists finally for
  foreach format given goto grep if last local m map method my next no our package pos print printf prototype q qq
  qr qw qx redo return s say scalar sort split state study sub tr try undef unless until use when while y`);

/** The remaining keywords that have a grammar of their own. */
const SPECIAL = words(
  "__FILE__ __LINE__ __PACKAGE__ do dump evalbytes glob isa not readline require x",
);

const FEATURES = new Map<string, Feature>([
  ["__CLASS__", "class"],
  ["__SUB__", "current_sub"],
  ["break", "switch"],
  ["catch", "try"],
  ["default", "switch"],
  ["defer", "defer"],
  ["evalbytes", "evalbytes"],
  ["fc", "fc"],
  ["finally", "try"],
  ["given", "switch"],
  ["isa", "isa"],
  ["method", "class"],
  ["say", "say"],
  ["state", "state"],
  ["try", "try"],
  ["when", "switch"],
]);

export function isQuoteOperator(word: string): boolean {
  return QUOTE_OPERATORS.has(word);
}

export function isInfixWord(p: Parser, word: string): boolean {
  return INFIX.has(word) || ((word === "isa" || word === "when") && isEnabled(p, word));
}

/** Whether `CORE::word` means anything. */
export function isCoreWord(word: string): boolean {
  return (
    FIXED.has(word) || builtinSignature(word) !== undefined || SPECIAL.has(word) || INFIX.has(word)
  );
}

export function featureOfKeyword(word: string): Feature | undefined {
  return FEATURES.get(word);
}

function isEnabled(p: Parser, word: string): boolean {
  const feature = FEATURES.get(word);
  return !feature || p.has(feature);
}

export function isKeyword(p: Parser, word: string): boolean {
  return isCoreWord(word) && isEnabled(p, word);
}

export function isOverridable(word: string): boolean {
  return !FIXED.has(word);
}

/** The full name of the sub that stands in for a keyword here, if one does. */
export function overrideOf(p: Parser, word: string): string | undefined {
  if (FIXED.has(word)) return undefined;
  const own = p.qualify(word);
  const sub = p.lookUpSub(own);
  // `lock` came late to the language, so any sub of that name wins.
  if (sub && (sub.imported || word === "lock")) return own;
  const global = `CORE::GLOBAL::${word}`;
  const replacement = p.lookUpSub(global);
  return replacement && (replacement.imported || !p.host.isOnlyDeclared?.(global))
    ? global
    : undefined;
}
