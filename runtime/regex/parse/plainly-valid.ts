/**
 * Recognises everyday patterns that can cause neither an error nor a warning, so that compiling a
 * program need not parse the thousands that it may never run.
 */

const DEEPEST_NESTING = 3;
const LONGEST_SOURCE = 1000;

let grammar: RegExp | undefined;

function buildGrammar(): RegExp {
  const escape = String.raw`\\(?:[dswDSWnrtfe]|x[\da-fA-F]{2}|0(?!\d)|[ -/:-@[-\x60{-~])`;
  const member = String.raw`\w(?!-)|a-[fz]|A-[FZ]|[01]-9|${escape}|[^-\w[\]\\:;=]`;
  const set = String.raw`\[\^?(?![.^])-?(?:${member})+-?\]`;
  const atom = String.raw`${escape}|${set}|[^\\[(){|*+?^$]`;
  const quantifier = String.raw`(?:[*+?]\??|\{[1-9]\d?,?\})?`;
  const simple = String.raw`(?:${atom})${quantifier}|[$^|]|\\[AzZGbB]`;
  let items = `(?:${simple})*`;
  // A group must start with something that has a width, since repeating an empty one warns.
  for (let depth = 0; depth < DEEPEST_NESTING; depth++) {
    items = String.raw`(?:${simple}|\((?:\?:)?(?![$^|)]|\\[AzZGbB])${items}\)${quantifier})*`;
  }
  return new RegExp(`^${items}$`);
}

/** Holds for any modifiers but `/x`, and not under `use re 'strict'`. */
export function isPlainlyValid(source: string): boolean {
  return source.length <= LONGEST_SOURCE && (grammar ??= buildGrammar()).test(source);
}
