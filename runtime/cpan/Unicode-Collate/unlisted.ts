// The characters that the table does not list: ideographs and Hangul. The ranges are Unicode's, by the
// revision of the collation algorithm (UTS #10) that first had them.
import { packElement } from "./elements.ts";

type Ranges = readonly (readonly [revision: number, first: number, last: number])[];

const UNIFIED: Ranges = [
  [0, 0x4e00, 0x9fa5],
  [14, 0x4e00, 0x9fbb],
  [18, 0x4e00, 0x9fc3],
  [20, 0x4e00, 0x9fcb],
  [24, 0x4e00, 0x9fcc],
  [32, 0x4e00, 0x9fd5],
  [36, 0x4e00, 0x9fea],
  [38, 0x4e00, 0x9fef],
  [43, 0x4e00, 0x9ffc],
  [0, 0xfa0e, 0xfa0f],
  [0, 0xfa11, 0xfa11],
  [0, 0xfa13, 0xfa14],
  [0, 0xfa1f, 0xfa1f],
  [0, 0xfa21, 0xfa21],
  [0, 0xfa23, 0xfa24],
  [0, 0xfa27, 0xfa29],
];
const EXTENSIONS: Ranges = [
  [0, 0x3400, 0x4db5],
  [43, 0x3400, 0x4dbf],
  [8, 0x20000, 0x2a6d6],
  [43, 0x20000, 0x2a6dd],
  [20, 0x2a700, 0x2b734],
  [22, 0x2b740, 0x2b81d],
  [32, 0x2b820, 0x2cea1],
  [36, 0x2ceb0, 0x2ebe0],
  [43, 0x30000, 0x3134a],
];
/** Tangut, Nushu and Khitan, whose first weights are FB00, FB01 and FB02. */
const SMALL_SCRIPTS: readonly Ranges[] = [
  [
    [34, 0x17000, 0x187ec],
    [38, 0x17000, 0x187f1],
    [40, 0x17000, 0x187f7],
    [34, 0x18800, 0x18af2],
    [43, 0x18800, 0x18aff],
    [43, 0x18d00, 0x18d08],
  ],
  [[36, 0x1b170, 0x1b2fb]],
  [[43, 0x18b00, 0x18cd5]],
];
const JAMO: Readonly<Record<string, Ranges>> = {
  L: [
    [0, 0x1100, 0x1159],
    [0, 0x115f, 0x115f],
    [20, 0x1100, 0x115f],
    [20, 0xa960, 0xa97c],
  ],
  V: [
    [0, 0x1160, 0x11a2],
    [20, 0x1160, 0x11a7],
    [20, 0xd7b0, 0xd7c6],
  ],
  T: [
    [0, 0x11a8, 0x11f9],
    [20, 0x11a8, 0x11ff],
    [20, 0xd7cb, 0xd7fb],
  ],
};

function isIn(ranges: Ranges, code: number, revision: number): boolean {
  return ranges.some(([since, first, last]) => revision >= since && code >= first && code <= last);
}

export function isUnifiedIdeograph(code: number, revision: number): boolean {
  return isIn(UNIFIED, code, revision) || isIn(EXTENSIONS, code, revision);
}

function derivedWeights(code: number, revision: number): [first: number, second: number] {
  const script = SMALL_SCRIPTS.findIndex((ranges) => isIn(ranges, code, revision));
  if (script >= 0) return [0xfb00 + script, code - SMALL_SCRIPTS[script][0][1]];
  let base = isIn(EXTENSIONS, code, revision) ? 0xfb80 : 0xfbc0;
  if (isIn(UNIFIED, code, revision)) base = 0xfb40;
  return [(revision === 8 ? 0xff80 : base) + (code >> 15), code & 0x7fff];
}

export function derivedElements(code: number, revision: number): string[] {
  const [first, second] = derivedWeights(code, revision);
  const lower = revision === 8 ? [0x2, 0x1] : [0x20, 0x2];
  return [
    packElement(false, [first, ...lower, code]),
    packElement(false, [second | 0x8000, 0, 0, code]),
  ];
}

export function hangulJamo(syllable: number): number[] {
  return Array.from(String.fromCharCode(syllable).normalize("NFD"), (jamo) => jamo.charCodeAt(0));
}

/** `L`, `V`, `T`, `LV`, `LVT`, or empty. */
export function hangulType(code: number, revision: number): string {
  if (code >= 0xac00 && code <= 0xd7a3) return "LVT".slice(0, hangulJamo(code).length);
  return Object.keys(JAMO).find((type) => isIn(JAMO[type], code, revision)) ?? "";
}
