// `use charnames`: options for `\N{...}`, and looking names up at run time.
import {
  charOf,
  fail,
  fromChars,
  HINT_LOCALIZE_HH,
  PerlHash,
  pragmasAt,
  str,
  Text,
  type Value,
  warnIf,
  warnText,
} from "../core/index.ts";
import { compiling, hintHash, snapshotHintHash } from "../core/compiling.ts";
import {
  characterByName,
  CHARNAMES_HINT,
  type CharnamesOptions,
  charnamesOptions,
} from "../unicode/charnames.ts";
import { charNameOf } from "../unicode/names.ts";
import { defineModule } from "./define.ts";

/** A code point written in decimal, or in hexadecimal with or without `U+` or `0x`. */
function parseCode(text: string): number | undefined {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  const digits = /^(?:U\+|0x)?([\da-f]+)$/i.exec(text)?.[1];
  return digits === undefined ? undefined : parseInt(digits, 16);
}

function readAliases(table: Value): CharnamesOptions["aliases"] {
  if (table === undefined) fail(":alias needs an argument in charnames");
  if (!(table instanceof PerlHash)) fail("Only HASH reference supported as argument to :alias");
  return table.keys().map((name) => {
    const meaning = str(table.get(name));
    return [str(name), parseCode(meaning) ?? meaning];
  });
}

function importOptions(values: Value[]): void {
  const { aliases } = charnamesOptions(snapshotHintHash());
  const options: CharnamesOptions = {
    full: false,
    short: false,
    loose: false,
    scripts: [],
    aliases,
  };
  while (values.length > 0) {
    const option = str(values.shift());
    if (option === ":alias") aliases.push(...readAliases(values.shift()));
    else if (option === ":full") options.full = true;
    else if (option === ":short") options.short = true;
    else if (option === ":loose") options.loose = true;
    else if (option.startsWith(":")) warnText(`unsupported special '${option}' in charnames`);
    else options.scripts.push(option);
  }
  if (!options.short && options.scripts.length === 0) options.full = true;
  const json = JSON.stringify(options).replace(
    /[^\0-\xff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  hintHash().set(CHARNAMES_HINT, json);
  hintHash().delete("charnames");
  compiling.hints |= HINT_LOCALIZE_HH;
}

function viacode(text: string): Value {
  const code = parseCode(text);
  if (code === undefined) return void warnText(`unexpected arg "${text}" to charnames::viacode()`);
  const alias = charnamesOptions(pragmasAt().hintHash).aliases.findLast(
    ([, meaning]) => meaning === code,
  )?.[0];
  const name = charNameOf(code) ?? alias;
  if (name === undefined && code > 0x10ffff) {
    warnIf(
      "non_unicode",
      `Unicode characters only allocated up to U+10FFFF (you asked for U+${code.toString(16).toUpperCase()})`,
    );
  }
  return name && fromChars(name);
}

function codesNamed(name: string): number[] | undefined {
  const digits = /^U\+([\dA-Fa-f]+)$/.exec(name)?.[1];
  return digits === undefined
    ? characterByName(name, pragmasAt().hintHash)
    : [parseInt(digits, 16)];
}

function stringVianame(name: string): Value {
  const codes = codesNamed(name);
  return codes && new Text(codes.map(charOf).join(""));
}

function vianame(name: string): Value {
  // For historical reasons this one form gives a character rather than its number.
  if (name.startsWith("U+")) return stringVianame(name);
  const codes = codesNamed(name);
  return codes?.length === 1 ? codes[0] : undefined;
}

export function install(): void {
  defineModule("charnames", {
    version: "1.50",
    subs: {
      import: (args) => importOptions(args.values(1)),
      viacode: (args) => viacode(str(args.get(0))),
      vianame: (args) => vianame(str(args.get(0))),
      string_vianame: (args) => stringVianame(str(args.get(0))),
    },
  });
}
