/** What `\N{name}` means under `use charnames`, which keeps its options in `%^H`. */
import { callCode, Code, codePointAt, fromChars, SCALAR, str } from "../core/index.ts";
import { lookupCharName } from "./names.ts";

export const CHARNAMES_HINT = "charnames_options";

/** Held in `%^H` as JSON, since compiled code keeps only plain values from there. */
export interface CharnamesOptions {
  full: boolean;
  short: boolean;
  loose: boolean;
  scripts: string[];
  /** Each stands for a code point or for another name. */
  aliases: [name: string, meaning: number | string][];
}

type Hints = Readonly<Record<string, unknown>> | undefined;

export function charnamesOptions(hintHash: Hints): CharnamesOptions {
  const stored = hintHash?.[CHARNAMES_HINT];
  if (typeof stored === "string") return JSON.parse(stored) as CharnamesOptions;
  return { full: true, short: true, loose: false, scripts: [], aliases: [] };
}

/** `greek:Sigma`: a capital in the letter's name asks for the capital letter. */
function letterOf(script: string, letter: string, loose: boolean): number[] | undefined {
  const size = /[A-Z]/.test(letter) ? "CAPITAL" : "SMALL";
  return (
    lookupCharName(`${script} ${size} LETTER ${letter}`.toUpperCase(), loose) ??
    lookupCharName(`${script} LETTER ${letter}`.toUpperCase(), loose)
  );
}

/** A module may take over the naming of characters, with a sub in `$^H{charnames}`. */
function translate(name: string, translator: Code): number[] | undefined {
  const result = callCode(translator, [fromChars(name)], SCALAR);
  return result === undefined
    ? undefined
    : Array.from(str(result), (char) => Number(codePointAt(char, 0)));
}

/** The code points that `\N{name}` stands for; undefined for an unknown name. */
export function characterByName(name: string, hintHash?: Hints): number[] | undefined {
  if (hintHash?.charnames instanceof Code) return translate(name, hintHash.charnames);
  const { full, short, loose, scripts, aliases } = charnamesOptions(hintHash);
  const alias = aliases.findLast(([each]) => each === name)?.[1];
  if (typeof alias === "number") return [alias];
  const wanted = alias ?? name;
  let codes = full || loose || alias !== undefined ? lookupCharName(wanted, loose) : undefined;
  const qualified = short ? /^\s*(.+?)\s*:\s*(.+?)\s*$/.exec(wanted) : null;
  if (qualified !== null) codes ??= letterOf(qualified[1], qualified[2], loose);
  for (const script of scripts) codes ??= letterOf(script, wanted, loose);
  return codes;
}
