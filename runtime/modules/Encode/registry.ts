// The encodings that a program can name: ours, those that it defines, and those that Perl's library
// writes in Perl.
import {
  bless,
  callCode,
  Code,
  fail,
  findMethod,
  fromChars,
  type Glob,
  globNamed,
  newHash,
  newScalarRef,
  type PerlHash,
  Referent,
  SCALAR,
  str,
  stringify,
  type Value,
} from "../../core/index.ts";
import { requireModule } from "../../program/require.ts";
import { matchList } from "../../regex/operators.ts";
import { patternOf } from "../../regex/qr.ts";
import { CODE_PAGES } from "./code-pages.ts";
import { type Codec, REPLACEMENT } from "./codec.ts";
import { EAST_ASIAN, eastAsianTable } from "./east-asian.ts";
import { canonicalName, LIBRARY_TABLES } from "./names.ts";
import { codePage, type Mapping, TableCodec } from "./table-codec.ts";
import { Utf8Codec, WideCodec } from "./unicode-codecs.ts";
import { readLibraryTable } from "./library-tables.ts";
import { evaluateSource } from "../../native/evaluate.ts";

const WIDE_NAMES = [
  "UCS-2BE",
  "UCS-2LE",
  "UTF-16",
  "UTF-16BE",
  "UTF-16LE",
  "UTF-32",
  "UTF-32BE",
  "UTF-32LE",
];

const LIBRARY_ENCODINGS: Readonly<Record<string, string>> = {
  "UTF-7": "Encode/Unicode/UTF7.pm",
  "MIME-Header": "Encode/MIME/Header.pm",
  "MIME-B": "Encode/MIME/Header.pm",
  "MIME-Q": "Encode/MIME/Header.pm",
  "MIME-Header-ISO_2022_JP": "Encode/MIME/Header/ISO_2022_JP.pm",
  hz: "Encode/CN/HZ.pm",
  "iso-2022-kr": "Encode/KR/2022_KR.pm",
  gsm0338: "Encode/GSM0338.pm",
  "7bit-jis": "Encode/JP/JIS7.pm",
  "iso-2022-jp": "Encode/JP/JIS7.pm",
  "iso-2022-jp-1": "Encode/JP/JIS7.pm",
};

const codecs = /* @__PURE__ */ new WeakMap<Referent, Codec>();

export function codecOf(object: Value): Codec | undefined {
  return object instanceof Referent ? codecs.get(object) : undefined;
}

/** `%Encode::Encoding`: the objects that have been made or defined, by name. */
export function definedEncodings(): PerlHash {
  return globNamed("Encode::Encoding").hash;
}

export function allEncodingNames(): string[] {
  return [
    "ascii",
    "iso-8859-1",
    "utf8",
    "utf-8-strict",
    ...WIDE_NAMES,
    ...LIBRARY_TABLES,
    ...[CODE_PAGES, LIBRARY_ENCODINGS].flatMap(Object.keys),
  ];
}

/** Where the library is not at hand, the engine's own decoders stand in for the commonest tables. */
function loadTable(name: string): Mapping {
  const table = readLibraryTable(name);
  if (table !== undefined) return table;
  if (name in EAST_ASIAN) return { characters: eastAsianTable(name) };
  return fail(`The encoding ${name} is not available: this program has no table for it`);
}

function makeCodec(name: string): Codec {
  if (name === "utf8" || name === "utf-8-strict") return new Utf8Codec(name !== "utf8");
  if (WIDE_NAMES.includes(name)) return new WideCodec(name);
  if (LIBRARY_TABLES.includes(name)) return new TableCodec(name, () => loadTable(name));
  const [first, characters] = CODE_PAGES[name] ?? [
    0x80,
    name === "ascii" ? REPLACEMENT.repeat(128) : "",
  ];
  return new TableCodec(name, () => {
    const table = codePage(first, characters);
    // This one page has a byte for U+FFFD itself.
    return { characters: name === "nextstep" ? table.set("\xff", REPLACEMENT) : table };
  });
}

/** A new Perl object, of the class that perl uses for this kind of encoding. */
export function objectFor(codec: Codec): Referent {
  let object: Referent;
  if (codec instanceof TableCodec) object = bless(newScalarRef(codec.name), "Encode::XS");
  else if (codec instanceof WideCodec)
    object = bless(newHash(["Name", codec.name, "size", codec.unitBytes]), "Encode::Unicode");
  else
    object = bless(
      newHash(["Name", codec.name, ...(codec.name === "utf8" ? [] : ["strict_utf8", 1])]),
      "Encode::utf8",
    );
  codecs.set(object, codec);
  return object;
}

let namesByLowerCase: Map<string, string> | undefined;

/** `undef_aliases` turns them off. */
export const standardAliases = { areInUse: true };

function findBuiltIn(alias: string): Value {
  const names = (namesByLowerCase ??= new Map(
    allEncodingNames().map((name) => [name.toLowerCase(), name]),
  ));
  const canonical = standardAliases.areInUse ? canonicalName(alias) : "";
  const name = names.get(alias.toLowerCase()) ?? names.get(canonical.toLowerCase());
  if (name === undefined) return undefined;
  const defined = definedEncodings();
  if (defined.exists(name)) return defined.get(name);
  if (name in LIBRARY_ENCODINGS) requireModule(LIBRARY_ENCODINGS[name]);
  else defined.set(name, objectFor(makeCodec(name)));
  return defined.get(name);
}

/** What one of the program's own aliases makes of a name: a name, an object or nothing. */
function applyAlias(alias: Value, target: Value, name: string): Value {
  if (alias instanceof Code) return callCode(alias, [name], SCALAR);
  const pattern = patternOf(alias);
  if (pattern === undefined)
    return str(alias).toLowerCase() === name.toLowerCase() ? target : undefined;
  const groups = matchList(name, pattern);
  if (groups.length === 0) return undefined;
  if (target instanceof Referent) return target;
  // The target of a pattern is Perl source: most often a quoted string that may use the groups.
  if (!/^\s*(["'])(?:[^"'\\$@]|\$\{?\d)*\1\s*$/.test(str(target)))
    return evaluateSource(stringify(target), "Encode needs the compiler for this alias");
  return str(target)
    .replace(/^\s*(["'])(.*)\1\s*$/, "$2")
    .replace(/\$\{?(\d)\}?/g, (_, group) => str(groups[Number(group) - 1]));
}

export function findAlias(name: string, depth: number = 0): Value {
  const aliases = globNamed("Encode::Alias::Alias").array.values();
  for (let at = 0; at < aliases.length && depth < 10; at += 2) {
    const target = applyAlias(aliases[at], aliases[at + 1], name);
    if (target instanceof Referent) return target;
    if (target === undefined || str(target) === name) continue;
    const found = definedEncodings().get(target) ?? findAlias(str(target), depth + 1);
    if (found !== undefined) return found;
  }
  return definedEncodings().get(fromChars(name.toLowerCase())) ?? findBuiltIn(name);
}

let cache: Glob | undefined;

/** `%Encode::Alias::Alias2Enc`, which whoever changes the aliases must empty. */
export function aliasCache(): PerlHash {
  return (cache ??= globNamed("Encode::Alias::Alias2Enc")).hash;
}

export function findEncoding(nameOrObject: Value): Value {
  const stash = nameOrObject instanceof Referent ? nameOrObject.stash : undefined;
  if (nameOrObject === undefined || (stash && findMethod(stash, "renew"))) return nameOrObject;
  const known = aliasCache().get(nameOrObject);
  if (known !== undefined) return known;
  const name = str(nameOrObject).replace(/\s+/g, "");
  const found = definedEncodings().get(fromChars(name)) ?? findAlias(name);
  return found === undefined ? undefined : aliasCache().set(nameOrObject, found);
}

export function defineAliases(pairs: readonly Value[]): void {
  for (let at = 0; at < pairs.length; at += 2)
    globNamed("Encode::Alias::Alias").array.unshiftAll([pairs[at], pairs[at + 1]]);
  aliasCache().undefine();
}
