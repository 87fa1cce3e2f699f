// The Chinese, Japanese and Korean encodings as the engine's own decoders have them, for a program
// that does not carry perl's tables.
import { fail } from "../../core/index.ts";
import { REPLACEMENT } from "./codec.ts";
import { codePage, type Table } from "./table-codec.ts";

interface Source {
  /** The name that `TextDecoder` knows. */
  label: string;
  /** Picks the sequences of the standard, where the engine has a vendor's larger set. */
  within?: RegExp;
  /** Where the engine has a vendor's choice of character, that of the standard. */
  corrections?: Readonly<Record<string, string>>;
}

const JIS_X_0208 = {
  "\u2225": "\u2016",
  "\uff0d": "\u2212",
  "\uff5e": "\u301c",
  "\uffe0": "\xa2",
  "\uffe1": "\xa3",
  "\uffe2": "\xac",
};

export const EAST_ASIAN: Readonly<Record<string, Source>> = {
  shiftjis: { label: "shift_jis", within: /^[\x81-\x84\x88-\xea]/, corrections: JIS_X_0208 },
  cp932: { label: "shift_jis" },
  "euc-jp": {
    label: "euc-jp",
    within: /^(\x8e[\xa1-\xdf]|[\x8f\xa1-\xa8\xb0-\xf4])/,
    corrections: JIS_X_0208,
  },
  "euc-cn": {
    label: "gbk",
    within: /^[\xa1-\xa9\xb0-\xf7][\xa1-\xfe]/,
    corrections: { "\xb7": "\u30fb", "\u2014": "\u2015" },
  },
  cp936: { label: "gbk" },
  "euc-kr": { label: "euc-kr", within: /^[\xa1-\xfe]{2}/ },
  cp949: { label: "euc-kr" },
  "big5-eten": { label: "big5", within: /^[\xa1-\xf9]/ },
  cp950: { label: "big5" },
};

function bytesBetween(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

function candidates(label: string): number[][] {
  const high = bytesBetween(0x80, 0xfe);
  const trails = bytesBetween(0x40, 0xfe);
  const pairs = high.flatMap((lead) => trails.map((trail) => [lead, trail]));
  const triples = label === "euc-jp" ? pairs.map((pair) => [0x8f, ...pair]) : [];
  return [
    ...(label === "shift_jis" ? bytesBetween(0xa1, 0xdf).map((byte) => [byte]) : []),
    ...pairs,
    ...triples,
  ];
}

/** Windows gives the syllables that EUC-KR lacks the codes below it, in Unicode's order. */
function addUnifiedHangul(table: Table): void {
  const present = new Set(table.values());
  const missing = bytesBetween(0xac00, 0xd7a3)
    .map((code) => String.fromCharCode(code))
    .filter((syllable) => !present.has(syllable));
  const trails = [
    ...bytesBetween(0x41, 0x5a),
    ...bytesBetween(0x61, 0x7a),
    ...bytesBetween(0x81, 0xfe),
  ];
  const codes = bytesBetween(0x81, 0xc6).flatMap((lead) =>
    trails
      .filter((trail) => lead < 0xa1 || trail < 0xa1)
      .map((trail) => String.fromCharCode(lead, trail)),
  );
  missing.forEach((syllable, index) => table.set(codes[index], syllable));
}

export function eastAsianTable(name: string): Table {
  const { label, within, corrections } = EAST_ASIAN[name];
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(label);
  } catch {
    return fail(
      `The encoding ${name} is not available: this JavaScript engine has no table for it`,
    );
  }
  const table = codePage(0x80, REPLACEMENT.repeat(128));
  for (const bytes of candidates(label)) {
    const sequence = String.fromCharCode(...bytes);
    if (bytes.length > 1 && within?.test(sequence) === false) continue;
    const character = decoder.decode(Uint8Array.from(bytes));
    const isPrivate = within !== undefined && character >= "\ue000" && character < "\uf900";
    if (character.length === 1 && character !== REPLACEMENT && !isPrivate)
      table.set(sequence, corrections?.[character] ?? character);
  }
  // Of two codes for one character, Windows writes IBM's rather than NEC's copy of it.
  for (const [sequence, character] of name === "cp932" ? [...table] : [])
    if (/^[\xed\xee]/.test(sequence) && table.delete(sequence)) table.set(sequence, character);
  if (label === "euc-kr") table.set("\xa2\xe6", "\u20ac").set("\xa2\xe7", "\xae");
  if (name === "cp936") table.set("\x80", "\u20ac");
  if (name === "cp949") addUnifiedHangul(table);
  return table;
}
