/** Scripts, and the test behind `(*script_run:...)`. */

const SCRIPTS =
  "Adlam Ahom Anatolian_Hieroglyphs Arabic Armenian Avestan Balinese Bamum Bassa_Vah Batak " +
  "Bengali Bhaiksuki Bopomofo Brahmi Braille Buginese Buhid Canadian_Aboriginal Carian " +
  "Caucasian_Albanian Chakma Cham Cherokee Chorasmian Common Coptic Cuneiform Cypriot " +
  "Cypro_Minoan Cyrillic Deseret Devanagari Dives_Akuru Dogra Duployan Egyptian_Hieroglyphs " +
  "Elbasan Elymaic Ethiopic Georgian Glagolitic Gothic Grantha Greek Gujarati Gunjala_Gondi " +
  "Gurmukhi Han Hangul Hanifi_Rohingya Hanunoo Hatran Hebrew Hiragana Imperial_Aramaic " +
  "Inherited Inscriptional_Pahlavi Inscriptional_Parthian Javanese Kaithi Kannada Katakana " +
  "Kayah_Li Kharoshthi Khitan_Small_Script Khmer Khojki Khudawadi Lao Latin Lepcha Limbu " +
  "Linear_A Linear_B Lisu Lycian Lydian Mahajani Makasar Malayalam Mandaic Manichaean Marchen " +
  "Masaram_Gondi Medefaidrin Meetei_Mayek Mende_Kikakui Meroitic_Cursive Meroitic_Hieroglyphs " +
  "Miao Modi Mongolian Mro Multani Myanmar Nabataean Nandinagari New_Tai_Lue Newa Nko Nushu " +
  "Nyiakeng_Puachue_Hmong Ogham Ol_Chiki Old_Hungarian Old_Italic Old_North_Arabian Old_Permic " +
  "Old_Persian Old_Sogdian Old_South_Arabian Old_Turkic Old_Uyghur Oriya Osage Osmanya " +
  "Pahawh_Hmong Palmyrene Pau_Cin_Hau Phags_Pa Phoenician Psalter_Pahlavi Rejang Runic " +
  "Samaritan Saurashtra Sharada Shavian Siddham SignWriting Sinhala Sogdian Sora_Sompeng " +
  "Soyombo Sundanese Syloti_Nagri Syriac Tagalog Tagbanwa Tai_Le Tai_Tham Tai_Viet Takri Tamil " +
  "Tangsa Tangut Telugu Thaana Thai Tibetan Tifinagh Tirhuta Toto Ugaritic Vai Vithkuqi Wancho " +
  "Warang_Citi Yezidi Yi Zanabazar_Square";

export function scriptNames(): string[] {
  return SCRIPTS.split(" ");
}

const DIGIT = "^\\p{Nd}$";

/** The zero of the ten digits that `code` belongs to; -1 if it is no digit. */
export function digitZero(code: number): number {
  const digit = new RegExp(DIGIT, "u");
  const isDigit = (other: number): boolean =>
    other < 0x110000 && digit.test(String.fromCodePoint(other));
  if (!isDigit(code)) return -1;
  let first = code;
  while (isDigit(first - 1)) first--;
  return code - ((code - first) % 10);
}

/** Writing systems that mix scripts. */
const MIXED = [
  ["Han", "Hiragana", "Katakana"],
  ["Han", "Hangul"],
  ["Han", "Bopomofo"],
];

let scriptRuns: RegExp[] | undefined;

/** Whether one script has all of `chars`, and its digits come from one set of ten. */
export function isScriptRun(chars: string): boolean {
  const codes = Array.from(chars, (char) => char.codePointAt(0)!);
  if (codes.length < 2 || codes.every((code) => code < 0x80)) return true;
  if (new Set(codes.map(digitZero).filter((zero) => zero >= 0)).size > 1) return false;
  scriptRuns ??= [...MIXED, ...scriptNames().map((name) => [name])].map((names) => {
    const members = [...names, "Common", "Inherited"].map((name) => `\\p{scx=${name}}`);
    return new RegExp(`^[${members.join("")}]*$`, "u");
  });
  return scriptRuns.some((run) => run.test(chars));
}
