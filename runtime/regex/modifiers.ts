/** Pattern modifiers, and the way perl spells them in a stringified `qr//`. */

export type Charset = "d" | "u" | "a" | "aa" | "l";

export interface Modifiers {
  readonly ignoreCase: boolean;
  readonly multiline: boolean;
  readonly dotAll: boolean;
  /** The number of `x`s, up to two. */
  readonly extended: number;
  readonly noCapture: boolean;
  readonly charset: Charset;
}

/** Not one of perl's modifiers: this letter stands for `use re 'strict'`. */
export const STRICT_FLAG = "S";

const parsed = /* @__PURE__ */ new Map<string, Modifiers>();

export function parseModifiers(flags: string): Modifiers {
  let modifiers = parsed.get(flags);
  if (modifiers === undefined) parsed.set(flags, (modifiers = readModifiers(flags)));
  return modifiers;
}

function readModifiers(flags: string): Modifiers {
  const count = (letter: string): number => flags.split(letter).length - 1;
  const charset = count("a") > 1 ? "aa" : (/[alu]/.exec(flags)?.[0] ?? "d");
  return {
    ignoreCase: flags.includes("i"),
    multiline: flags.includes("m"),
    dotAll: flags.includes("s"),
    extended: Math.min(count("x"), 2),
    noCapture: flags.includes("n"),
    charset: charset as Charset,
  };
}

/** The letters other than the character set's, in perl's order. */
export function standardLetters(modifiers: Modifiers): string {
  return (
    (modifiers.multiline ? "m" : "") +
    (modifiers.dotAll ? "s" : "") +
    (modifiers.ignoreCase ? "i" : "") +
    "x".repeat(modifiers.extended) +
    (modifiers.noCapture ? "n" : "")
  );
}
