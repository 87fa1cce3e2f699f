// The other names of the encodings.

export const LIBRARY_TABLE_FOLDER = "auto/Encode";

/** The encodings whose tables are files in that folder of the library. */
export const LIBRARY_TABLES =
  `AdobeStandardEncoding AdobeSymbol AdobeZdingbat symbol dingbats ascii-ctrl null
  MacArabic MacDingbats MacFarsi MacHebrew MacRumanian MacSami MacSymbol MacThai MacUkrainian
  shiftjis cp932 euc-jp MacJapanese jis0201-raw jis0208-raw jis0212-raw
  euc-cn cp936 iso-ir-165 MacChineseSimp gb12345-raw gb2312-raw
  euc-kr cp949 johab MacKorean ksc5601-raw big5-eten big5-hkscs cp950 MacChineseTrad`.split(/\s+/);

/** The part of ISO 8859 that each of Latin-1 to Latin-10 is. */
export const LATIN_PARTS = [1, 2, 3, 4, 9, 10, 13, 14, 15, 16];
const SCRIPT_PARTS: Readonly<Record<string, number>> = {
  cyrillic: 5,
  arabic: 6,
  greek: 7,
  hebrew: 8,
  thai: 11,
  tis620: 11,
  "tis-620": 11,
};
export const WINDOWS_PAGES = [
  "latin2",
  "cyrillic",
  "latin1",
  "greek",
  "turkish",
  "hebrew",
  "arabic",
  "baltic",
  "vietnamese",
];

/** The first rule that matches a name in lower case gives the canonical name, in any case. */
const RULES: readonly (readonly [RegExp, string | ((part: string) => string)])[] = [
  [/^utf8$/, "utf8"],
  [/\butf[-_]8$|^cp65001$/, "utf-8-strict"],
  [/^(?:unicode-1-1-)?utf-?7$|^cp65000$/, "UTF-7"],
  [/^ucs-?2-?le$/, "UCS-2LE"],
  [/^ucs-?2-?(?:be)?$|^iso-10646-1$/, "UCS-2BE"],
  [/^ucs-?4-?([bl]e|)$/, "UTF-32$1"],
  [/^utf-?(16|32)-?([bl]e|)$/, "UTF-$1$2"],
  [/^(?:(?:us-?)?ascii|c|646|ansi_x3\.4-1968)$|\b(?:iso[-_]?)?646(?:[-_]?us)?$/, "ascii"],
  [/\biso[-_]?8859[-_]?(\d+)(?::\d+)?$/, "iso-8859-$1"],
  [
    /^win(latin[12]|cyrillic|baltic|greek|turkish|hebrew|arabic|vietnamese)$/,
    (page): string => `cp${1250 + WINDOWS_PAGES.indexOf(page)}`,
  ],
  [
    /\b(?:iso[-_ ]?)?latin[-_ ]?(\d+)$/,
    (number): string => `iso-8859-${LATIN_PARTS[Number(number) - 1]}`,
  ],
  [
    /^(cyrillic|arabic|greek|hebrew|thai|tis-?620)$/,
    (script): string => `iso-8859-${SCRIPT_PARTS[script]}`,
  ],
  [/\b(?:cp|ibm|ms|windows)[-_ ]?(\d{2,4})$/, "cp$1"],
  [/^macintosh$/, "MacRoman"],
  [/^(?:x[-_])?mac[-_]?ce$/, "MacCentralEurRoman"],
  [/^(?:x[-_])?mac[-_](.+)$/, "Mac$1"],
  [/\bkoi8[-_ ]*([ru])$/, "koi8-$1"],
  [/^jis$/, "7bit-jis"],
  [/\beuc.*jp$|(?:\b|_)jp.*euc$|\bujis$/, "euc-jp"],
  [/\bshift.*jis$|\bsjis$/, "shiftjis"],
  [/\bwindows-31j$/, "cp932"],
  [/\beuc.*cn$|(?:\b|_)cn.*euc$|\bgb[-_ ]?2312(?!-?raw)/, "euc-cn"],
  [/\bgbk$/, "cp936"],
  [/\beuc.*kr$|(?:\b|_)kr.*euc$/, "euc-kr"],
  [/(?:x-)?uhc$|(?:x-)?windows-949$|\bks_c_5601-1987$/, "cp949"],
  [/\bbig5-?hk(?:scs)?$|\bhk(?:scs)?[-_]?big5$/, "big5-hkscs"],
  [/\bbig-?5(?:-?et(?:en)?)?$|\btca[-_]?big5$/, "big5-eten"],
  [/\bhz-gb-2312$/, "hz"],
  [/\bgb[-_ ]?2312-?raw$/, "gb2312-raw"],
];

export function canonicalName(name: string): string {
  const lower = name.toLowerCase().replace(/@euro$/, "");
  for (const [pattern, canonical] of RULES) {
    const match = pattern.exec(lower);
    if (match === null) continue;
    return typeof canonical === "string"
      ? canonical.replace(/\$(\d)/g, (_, group) => match[Number(group)])
      : canonical(match[1]);
  }
  return lower.replace(/[\s_]+/g, "-");
}

const MIME_NAMES: Readonly<Record<string, string>> = {
  ascii: "US-ASCII",
  utf8: "UTF-8",
  "utf-8-strict": "UTF-8",
  shiftjis: "Shift_JIS",
  cp936: "GBK",
  cp37: "IBM037",
  "hp-roman8": "hp-roman8",
  AdobeStandardEncoding: "Adobe-Standard-Encoding",
  AdobeSymbol: "Adobe-Symbol-Encoding",
  "big5-hkscs": "Big5-HKSCS",
  hz: "HZ-GB-2312",
};

/** The name that IANA has registered, if any. */
export function mimeName(name: string): string | undefined {
  if (Object.hasOwn(MIME_NAMES, name)) return MIME_NAMES[name];
  if (/^cp125\d$/.test(name)) return `windows-${name.slice(2)}`;
  if (/^cp(4\d\d|500|775|85[0257]|86\d|1026|1047)$/.test(name)) return `IBM${name.slice(2)}`;
  return /^(UTF-|iso-8859-(?!11)|iso-2022-|euc-|koi8-[ru]|viscii)/.test(name)
    ? name.toUpperCase()
    : undefined;
}
