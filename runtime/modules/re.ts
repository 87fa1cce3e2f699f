// `use re`: 'eval', 'strict', default modifiers, and the functions that look into patterns.
import {
  currentPackage,
  fromChars,
  HINT_LOCALIZE_HH,
  integer,
  isWarningEnabled,
  str,
  type Value,
  warnByDefault,
  warnText,
} from "../core/index.ts";
import { compiling, hintHash } from "../core/compiling.ts";
import { requiredLiterals } from "../regex/analysis.ts";

import { patternOf } from "../regex/qr.ts";
import { defineModule } from "./define.ts";
import { exportSymbols } from "./Exporter/exporting.ts";
import { ambientMask } from "./warnings.ts";
import { changeMask, ENABLED } from "./warnings/masks.ts";

const HINT_RE_FLAGS = 0x2000000;
const HINTS = new Map([
  ["taint", 0x100000],
  ["eval", 0x200000],
]);

/** The bits of `$^H{reflags}`, and the values of `$^H{reflags_charset}`. */
const FLAG_BITS = new Map([
  ["m", 1],
  ["s", 2],
  ["i", 4],
  ["x", 8],
  ["xx", 24],
  ["n", 32],
  ["p", 64],
]);
const STRICT_BIT = 1 << 10;
const CHARSETS = ["d", "l", "u", "a", "aa"];

const EXPORTS = ["is_regexp", "regexp_pattern", "regname", "regnames", "regnames_count", "regmust"];

function setFlagBits(bits: number, on: boolean): void {
  const old = integer(hintHash().get("reflags"));
  hintHash().set("reflags", on ? old | bits : old & ~bits);
}

/** It brings its warnings with it, and takes them away again if it did. */
function setStrict(on: boolean): void {
  setFlagBits(STRICT_BIT, on);
  if (on ? isWarningEnabled("regexp") : !hintHash().exists("re_strict")) return;
  const mask = compiling.warnings ?? ambientMask();
  compiling.warnings = changeMask(mask, "regexp", () => (on ? ENABLED : 0));
  if (on) hintHash().set("re_strict", 1);
}

function setCharset(charset: string, on: boolean): void {
  const value = CHARSETS.indexOf(charset);
  if (on) hintHash().set("reflags_charset", value);
  else if (hintHash().get("reflags_charset") === value) hintHash().delete("reflags_charset");
}

function charsetFault(charsets: string): string | undefined {
  const [first] = charsets;
  const other = [...charsets].find((letter) => letter !== first);
  if (other !== undefined) return `The "${first}" and "${other}" flags are exclusive`;
  if (first === "a")
    return charsets.length > 2 ? 'The "a" flag may only appear once or twice' : undefined;
  return charsets.length > 1 ? `The "${first}" flag may not appear twice` : undefined;
}

function setFlags(letters: string, on: boolean): void {
  const unknown = /[^msixnpadlu]/.exec(letters);
  if (unknown !== null) return warnText(`Unknown regular expression flag "${unknown[0]}"`);
  const extended = letters.replace(/[^x]/g, "");
  if (extended.length > 2) return warnText('The "x" flag may only appear a maximum of twice');
  for (const flag of [...letters, extended]) setFlagBits(FLAG_BITS.get(flag) ?? 0, on);
  const charsets = letters.replace(/[^adlu]/g, "");
  const fault = charsetFault(charsets);
  if (fault !== undefined) warnText(fault);
  else if (charsets !== "") setCharset(charsets, on);
}

function applyOptions(options: readonly string[], on: boolean): void {
  for (const option of options) {
    const hint = HINTS.get(option);
    // What follows "Debug" names parts of perl's own engine to trace.
    if (/^debug(color)?$/i.test(option))
      return on ? warnText(`"use re '${option}'" prints no trace under pl2js`) : undefined;
    if (hint !== undefined) {
      compiling.hints = on ? compiling.hints | hint : compiling.hints & ~hint;
    } else if (EXPORTS.includes(option)) {
      exportSymbols("re", currentPackage(), [option]);
    } else if (option === "strict" || option.startsWith("/")) {
      if (option === "strict" && on)
        warnByDefault("experimental::re_strict", `"use re 'strict'" is experimental`);
      if (option === "strict") setStrict(on);
      else setFlags(option.slice(1), on);
      compiling.hints |= HINT_RE_FLAGS | HINT_LOCALIZE_HH;
    } else {
      warnText(
        `Unknown "re" subpragma '${option}' (known ones are: 'debug', 'debugcolor', 'eval', 'taint')`,
      );
    }
  }
}

/** The longest literal that a match starts with, and the longest that it holds further on. */
function regmust(regex: Value): Value[] {
  const pattern = patternOf(regex);
  const literals = pattern === undefined ? [] : requiredLiterals(pattern.tree.root);
  if (literals.length === 0) return [undefined];
  literals.sort((left, right) => right.text.length - left.text.length);
  return [true, false].map((anchored) => {
    const literal = literals.find(({ leads }) => leads === anchored);
    return literal === undefined ? 0 : fromChars(`'${literal.text}'`);
  });
}

export function install(): void {
  const names = (values: Value[]): string[] => values.map((value) => str(value));
  defineModule("re", {
    version: "0.43",
    exportOk: EXPORTS,
    subs: {
      import: (args) => applyOptions(names(args.values(1)), true),
      unimport: (args) => applyOptions(names(args.values(1)), false),
      regmust: { prototype: "$", body: (args) => regmust(args.get(0)) },
    },
  });
}
