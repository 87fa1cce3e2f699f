/** Character names, for `\N{...}` and charnames. Beyond the commonest, they need a Perl library. */
import { readUnicodeFile } from "./library.ts";

/** Runs of consecutive characters. Names are split by commas, and a character's aliases by bars. */
const COMMON: readonly (readonly [first: number, names: string])[] = [
  [
    0x00,
    "NULL|NUL,START OF HEADING|SOH,START OF TEXT|STX,END OF TEXT|ETX,END OF TRANSMISSION|EOT," +
      "ENQUIRY|ENQ,ACKNOWLEDGE|ACK,ALERT|BEL,BACKSPACE|BS,CHARACTER TABULATION|TAB|HT," +
      "LINE FEED|LF|NL|NEW LINE|LINE FEED (LF),LINE TABULATION|VT,FORM FEED|FF|FORM FEED (FF)," +
      "CARRIAGE RETURN|CR|CARRIAGE RETURN (CR)",
  ],
  [0x1b, "ESCAPE|ESC"],
  [
    0x20,
    "SPACE|SP,EXCLAMATION MARK,QUOTATION MARK,NUMBER SIGN,DOLLAR SIGN,PERCENT SIGN,AMPERSAND," +
      "APOSTROPHE,LEFT PARENTHESIS,RIGHT PARENTHESIS,ASTERISK,PLUS SIGN,COMMA,HYPHEN-MINUS,FULL STOP," +
      "SOLIDUS,DIGIT ZERO,DIGIT ONE,DIGIT TWO,DIGIT THREE,DIGIT FOUR,DIGIT FIVE,DIGIT SIX," +
      "DIGIT SEVEN,DIGIT EIGHT,DIGIT NINE,COLON,SEMICOLON,LESS-THAN SIGN,EQUALS SIGN," +
      "GREATER-THAN SIGN,QUESTION MARK,COMMERCIAL AT",
  ],
  [
    0x5b,
    "LEFT SQUARE BRACKET,REVERSE SOLIDUS,RIGHT SQUARE BRACKET,CIRCUMFLEX ACCENT,LOW LINE,GRAVE ACCENT",
  ],
  [0x7b, "LEFT CURLY BRACKET,VERTICAL LINE,RIGHT CURLY BRACKET,TILDE,DELETE|DEL"],
  [0x85, "NEXT LINE|NEL|NEXT LINE (NEL)"],
  [
    0xa0,
    "NO-BREAK SPACE|NBSP,INVERTED EXCLAMATION MARK,CENT SIGN,POUND SIGN,CURRENCY SIGN,YEN SIGN," +
      "BROKEN BAR,SECTION SIGN,DIAERESIS,COPYRIGHT SIGN",
  ],
  [0xad, "SOFT HYPHEN|SHY,REGISTERED SIGN,MACRON,DEGREE SIGN,PLUS-MINUS SIGN"],
  [0xb5, "MICRO SIGN,PILCROW SIGN,MIDDLE DOT"],
  [0xd7, "MULTIPLICATION SIGN"],
  [0xdf, "LATIN SMALL LETTER SHARP S"],
  [0x200b, "ZERO WIDTH SPACE|ZWSP,ZERO WIDTH NON-JOINER|ZWNJ,ZERO WIDTH JOINER|ZWJ"],
  [0x2013, "EN DASH,EM DASH"],
  [0x2018, "LEFT SINGLE QUOTATION MARK,RIGHT SINGLE QUOTATION MARK"],
  [0x201c, "LEFT DOUBLE QUOTATION MARK,RIGHT DOUBLE QUOTATION MARK"],
  [0x2022, "BULLET"],
  [0x2026, "HORIZONTAL ELLIPSIS"],
  [0x20ac, "EURO SIGN"],
  [0x2122, "TRADE MARK SIGN"],
  [0x2190, "LEFTWARDS ARROW,UPWARDS ARROW,RIGHTWARDS ARROW,DOWNWARDS ARROW"],
  [0x2603, "SNOWMAN"],
  [0x263a, "WHITE SMILING FACE"],
  [0x2713, "CHECK MARK"],
  [0xfeff, "ZERO WIDTH NO-BREAK SPACE|BOM|BYTE ORDER MARK"],
  [0xfffd, "REPLACEMENT CHARACTER"],
];

const GREEK =
  "ALPHA,BETA,GAMMA,DELTA,EPSILON,ZETA,ETA,THETA,IOTA,KAPPA,LAMDA,MU,NU,XI,OMICRON,PI,RHO," +
  "FINAL SIGMA,SIGMA,TAU,UPSILON,PHI,CHI,PSI,OMEGA";

const ACCENTS = {
  GRAVE: 0x300,
  ACUTE: 0x301,
  CIRCUMFLEX: 0x302,
  TILDE: 0x303,
  DIAERESIS: 0x308,
  "RING ABOVE": 0x30a,
  CARON: 0x30c,
  CEDILLA: 0x327,
};

let commonNames: Map<string, number> | undefined;

function common(): Map<string, number> {
  if (commonNames !== undefined) return commonNames;
  const names = (commonNames = new Map<string, number>());
  for (const [first, list] of COMMON) {
    list.split(",").forEach((aliases, index) => {
      for (const name of aliases.split("|")) names.set(name, first + index);
    });
  }
  for (const [size, latin, greek] of [
    ["CAPITAL", 0x41, 0x391],
    ["SMALL", 0x61, 0x3b1],
  ] as const) {
    GREEK.split(",").forEach((name, index) => {
      if (greek + index !== 0x3a2) names.set(`GREEK ${size} LETTER ${name}`, greek + index);
    });
    for (let index = 0; index < 26; index++) {
      const letter = `LATIN ${size} LETTER ${String.fromCharCode(0x41 + index)}`;
      names.set(letter, latin + index);
      for (const [accent, mark] of Object.entries(ACCENTS)) {
        const composed = String.fromCharCode(latin + index, mark).normalize("NFC");
        if (composed.length === 1) names.set(`${letter} WITH ${accent}`, composed.charCodeAt(0));
      }
    }
  }
  return names;
}

const FIRST_SYLLABLE = 0xac00;
const SYLLABLE_COUNT = 11172;

function syllableName(index: number): string {
  const lead = "G,GG,N,D,DD,R,M,B,BB,S,SS,,J,JJ,C,K,T,P,H".split(",")[Math.floor(index / 588)];
  const vowel = "A,AE,YA,YAE,EO,E,YEO,YE,O,WA,WAE,OE,YO,U,WEO,WE,WI,YU,EU,YI,I".split(",")[
    Math.floor(index / 28) % 21
  ];
  const tail = ",G,GG,GS,N,NJ,NH,D,L,LG,LM,LB,LS,LT,LP,LH,M,B,BS,S,SS,NG,J,C,K,T,P,H".split(",")[
    index % 28
  ];
  return `HANGUL SYLLABLE ${lead}${vowel}${tail}`;
}

function hex(code: number, width: number): string {
  return code.toString(16).toUpperCase().padStart(width, "0");
}

/** The name of a character that is named by rule rather than listed. */
function derivedName(code: number): string | undefined {
  if (code >= FIRST_SYLLABLE && code < FIRST_SYLLABLE + SYLLABLE_COUNT)
    return syllableName(code - FIRST_SYLLABLE);
  if (code > 0x10ffff || !/(?=\p{sc=Han})\p{Lo}/u.test(String.fromCodePoint(code)))
    return undefined;
  const isCompatibility = (code >= 0xf900 && code < 0xfb00) || (code >= 0x2f800 && code < 0x2fb00);
  return `CJK ${isCompatibility ? "COMPATIBILITY" : "UNIFIED"} IDEOGRAPH-${hex(code, 4)}`;
}

function squeeze(name: string): string {
  return name.toUpperCase().replace(/[ _]|(?<=\w)-(?=\w)/g, "");
}

function findDerived(
  name: string,
  isNamed: (other: string | undefined) => boolean,
): number | undefined {
  if (squeeze(name).startsWith("HANGULSYLLABLE")) {
    for (let index = 0; index < SYLLABLE_COUNT; index++) {
      if (isNamed(syllableName(index))) return FIRST_SYLLABLE + index;
    }
  }
  const code = parseInt(/IDEOGRAPH([\dA-F]+)$/.exec(squeeze(name))?.[1] ?? "0", 16);
  return isNamed(derivedName(code)) ? code : undefined;
}

function findLoosely(table: string, name: string): number {
  const letters = Array.from(squeeze(name), (letter) => letter.replace(/\W/, "\\$&"));
  return table.search(new RegExp(`\n${letters.join("[ -]?")}\n\n`));
}

/** The table is a megabyte, and a program that asks for many names asks for neighbours. */
let lastFound = 0;

function findExactly(table: string, name: string): number {
  const lines = `\n${name}\n\n`;
  const later = table.indexOf(lines, lastFound - 2000);
  return (lastFound = later >= 0 ? later : table.indexOf(lines));
}

/** The library lists a line of code points, then a line with their name. */
function findListed(name: string, loose: boolean): number[] | undefined {
  const table = readUnicodeFile("Name.pl") ?? "";
  const at = loose ? findLoosely(table, name) : findExactly(table, name);
  if (at < 0) return undefined;
  const codes = table.slice(table.lastIndexOf("\n", at - 1) + 1, at);
  return /^[\dA-F ]+$/.test(codes)
    ? codes.split(" ").map((digits) => parseInt(digits, 16))
    : undefined;
}

/** The code points that a name stands for. `loose` ignores case, spaces and medial hyphens. */
export function lookupCharName(name: string, loose = false): number[] | undefined {
  const isNamed = (other: string | undefined): boolean =>
    other !== undefined && (loose ? squeeze(other) === squeeze(name) : other === name);
  const known = loose ? [...common().keys()].find(isNamed) : name;
  const code = common().get(known ?? name) ?? findDerived(name, isNamed);
  return code === undefined ? findListed(name, loose) : [code];
}

export function charNameOf(code: number): string | undefined {
  const table = readUnicodeFile("Name.pl") ?? "";
  const key = `\n${hex(code, 5)}\n`;
  const at = table.indexOf(key);
  if (at >= 0) return table.slice(at + key.length, table.indexOf("\n", at + key.length));
  return derivedName(code) ?? [...common()].find(([, other]) => other === code)?.[0];
}
