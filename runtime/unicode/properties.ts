/**
 * `\p{...}` under perl's loose spellings. Categories, scripts and most binary properties come from
 * the host's RegExp; the others, such as blocks and ages, from an installed Perl library.
 */
import { ALL_CHARS, type CharSet, charRange, complement, difference, hostSet } from "./charset.ts";
import { libraryProperty } from "./library.ts";
import { lookupCharName } from "./names.ts";
import { asciiClass, posixNames, unicodeClass, verticalSpace } from "./posix.ts";
import { scriptNames } from "./scripts.ts";
import { standIns } from "./stored.ts";

// In these lists, each entry is the host's name followed by other names for the same thing.
const CATEGORIES =
  "L,Letter LC,Cased_Letter,L& Lu,Uppercase_Letter Ll,Lowercase_Letter Lt,Titlecase_Letter " +
  "Lm,Modifier_Letter Lo,Other_Letter M,Mark,Combining_Mark Mn,Nonspacing_Mark Mc,Spacing_Mark " +
  "Me,Enclosing_Mark N,Number Nd,Decimal_Number,Digit Nl,Letter_Number No,Other_Number " +
  "P,Punctuation,Punct Pc,Connector_Punctuation Pd,Dash_Punctuation Ps,Open_Punctuation " +
  "Pe,Close_Punctuation Pi,Initial_Punctuation Pf,Final_Punctuation Po,Other_Punctuation " +
  "S,Symbol Sm,Math_Symbol Sc,Currency_Symbol Sk,Modifier_Symbol So,Other_Symbol Z,Separator " +
  "Zs,Space_Separator Zl,Line_Separator Zp,Paragraph_Separator C,Other Cc,Control,Cntrl " +
  "Cf,Format Cs,Surrogate Co,Private_Use Cn,Unassigned";

const BINARY =
  "ASCII Assigned ASCII_Hex_Digit,AHex Alphabetic,Alpha Bidi_Control,BidiC Bidi_Mirrored,BidiM " +
  "Case_Ignorable,CI Cased Changes_When_Casefolded,CWCF Changes_When_Casemapped,CWCM " +
  "Changes_When_Lowercased,CWL Changes_When_NFKC_Casefolded,CWKCF Changes_When_Titlecased,CWT " +
  "Changes_When_Uppercased,CWU Dash Default_Ignorable_Code_Point,DI Deprecated,Dep Diacritic,Dia " +
  "Emoji Emoji_Component,EComp Emoji_Modifier,EMod Emoji_Modifier_Base,EBase " +
  "Emoji_Presentation,EPres Extended_Pictographic,ExtPict Extender,Ext Grapheme_Base,GrBase " +
  "Grapheme_Extend,GrExt Hex_Digit,Hex IDS_Binary_Operator,IDSB IDS_Trinary_Operator,IDST " +
  "ID_Continue,IDC ID_Start,IDS Ideographic,Ideo Join_Control,JoinC Logical_Order_Exception,LOE " +
  "Lowercase,Lower Math Noncharacter_Code_Point,NChar Pattern_Syntax,PatSyn " +
  "Pattern_White_Space,PatWS Quotation_Mark,QMark Radical Regional_Indicator,RI " +
  "Sentence_Terminal,STerm Soft_Dotted,SD Terminal_Punctuation,Term Unified_Ideograph,UIdeo " +
  "Uppercase,Upper Variation_Selector,VS White_Space,WSpace,Space,SpacePerl,XPerlSpace " +
  "XID_Continue,XIDC XID_Start,XIDS";

/** The blocks most asked for, which work without a Perl library. */
const BLOCKS: Record<string, readonly [number, number] | undefined> = {
  basiclatin: [0, 0x7f],
  ascii: [0, 0x7f],
  latin1: [0x80, 0xff],
  latin1supplement: [0x80, 0xff],
  latinextendeda: [0x100, 0x17f],
  latinextendedb: [0x180, 0x24f],
  combiningdiacriticalmarks: [0x300, 0x36f],
  greek: [0x370, 0x3ff],
  cyrillic: [0x400, 0x4ff],
  hebrew: [0x590, 0x5ff],
  arabic: [0x600, 0x6ff],
  thai: [0xe00, 0xe7f],
  generalpunctuation: [0x2000, 0x206f],
  cjksymbolsandpunctuation: [0x3000, 0x303f],
  hiragana: [0x3040, 0x309f],
  katakana: [0x30a0, 0x30ff],
  cjkunifiedideographs: [0x4e00, 0x9fff],
  hangulsyllables: [0xac00, 0xd7af],
  halfwidthandfullwidthforms: [0xff00, 0xffef],
};

/** What the case properties become under `/i`. */
const CASELESS: Record<string, string | undefined> = {
  Lu: "LC",
  Ll: "LC",
  Lt: "LC",
  Lowercase: "Cased",
  Uppercase: "Cased",
};

function loosen(name: string): string {
  return name
    .toLowerCase()
    .replace(/^\s*(is)?_?l_\s*$/, "lc")
    .replace(/[ \t_]|(?<=\S)\s*-/g, "")
    .trim();
}

function hostName(list: string, name: string): string | undefined {
  const loose = list.toLowerCase().replaceAll("_", "").split(" ");
  const index = loose.findIndex((entry) => entry.split(",").includes(name));
  return index < 0 ? undefined : list.split(" ")[index].split(",")[0];
}

function fromList(list: string, name: string, ignoreCase: boolean): CharSet | undefined {
  const found = hostName(list, name);
  if (found === undefined) return undefined;
  if (found === "Cs") return standIns().surrogates;
  return hostSet(`[\\p{${(ignoreCase && CASELESS[found]) || found}}]`);
}

function script(property: "sc" | "scx", name: string): CharSet | undefined {
  const code = /^[a-z]{4}$/.test(name) ? name[0].toUpperCase() + name.slice(1) : undefined;
  const found = hostName(scriptNames().join(" "), name) ?? code;
  try {
    return found === undefined ? undefined : hostSet(`[\\p{${property}=${found}}]`);
  } catch {
    return undefined;
  }
}

function block(name: string): CharSet | undefined {
  return Object.hasOwn(BLOCKS, name) ? charRange(...BLOCKS[name]!) : undefined;
}

/** The properties that perl adds to Unicode's. */
function perlProperty(name: string, ignoreCase: boolean): CharSet | undefined {
  if (name === "all") return ALL_CHARS;
  if (name === "any" || name === "unicode") return difference(ALL_CHARS, standIns().beyond);
  if (name === "vertspace") return verticalSpace();
  if (name === "horizspace") return unicodeClass("blank");
  if (name === "title" || name === "titlecase")
    return hostSet(ignoreCase ? "[\\p{Cased}]" : "[\\p{Lt}]");
  const [, prefix, base] = /^(xposix|posix|perl(?=word|space))?(.*)/s.exec(name)!;
  if (!posixNames().includes(base) || (prefix === undefined && base === "punct")) return undefined;
  const posix = ignoreCase && (base === "upper" || base === "lower") ? "cased" : base;
  return prefix === "posix" || prefix === "perl" ? asciiClass(posix) : unicodeClass(posix);
}

function singleForm(name: string, ignoreCase: boolean): CharSet | undefined {
  return (
    perlProperty(name, ignoreCase) ??
    fromList(CATEGORIES, name, ignoreCase) ??
    fromList(BINARY, name, ignoreCase) ??
    script("scx", name)
  );
}

function compoundForm(name: string, value: string, ignoreCase: boolean): CharSet | undefined {
  if (/^(gc|generalcategory|category)$/.test(name)) return fromList(CATEGORIES, value, ignoreCase);
  if (name === "sc" || name === "script") return script("sc", value);
  if (name === "scx" || name === "scriptextensions") return script("scx", value);
  if (name === "blk" || name === "block") return block(value);
  const set = fromList(BINARY, name, ignoreCase);
  if (set === undefined) return undefined;
  if (/^(y|yes|t|true)$/.test(value)) return set;
  return /^(n|no|f|false)$/.test(value) ? complement(set) : undefined;
}

function resolve(text: string, ignoreCase: boolean): CharSet | undefined {
  const compound = /^([^=:]*)[=:](.*)$/s.exec(text);
  const name = loosen(compound?.[1] ?? text);
  const bare = name.replace(/^is/, "");
  if (compound === null) {
    const inBlock = name.startsWith("in") ? block(name.slice(2)) : undefined;
    return singleForm(bare, ignoreCase) ?? inBlock ?? libraryProperty(name, undefined);
  }
  if (bare === "na" || bare === "name") {
    const codes = lookupCharName(compound[2], true);
    return codes?.length === 1 ? charRange(codes[0]) : undefined;
  }
  const value = loosen(compound[2]);
  return compoundForm(bare, value, ignoreCase) ?? libraryProperty(name, value);
}

const resolved = /* @__PURE__ */ new Map<string, CharSet>();

/** The built-in property that `\p{text}` names. */
export function lookupProperty(text: string, ignoreCase: boolean): CharSet | undefined {
  const key = `${Number(ignoreCase)}${text}`;
  const set = resolved.get(key) ?? resolve(text.replace(/^utf8::/, ""), ignoreCase);
  if (set !== undefined) resolved.set(key, set);
  return set;
}

/** Whether a sub could define the property, in which case that wins over a built-in one. */
export function isUserPropertyName(name: string): boolean {
  return /^(?!utf8::)(\w*::)*I[ns]\w+$/.test(name);
}
