/** Full case folding, worked out from the host's case mappings. */

const DOTLESS_I = "\u0131";

/** The blocks that hold letters with case, as an inversion list. */
const CASED_BLOCKS = [
  0x41, 0x590, 0x10a0, 0x1100, 0x13a0, 0x1400, 0x1c80, 0x2000, 0x2120, 0x2190, 0x24b0, 0x24f0,
  0x2c00, 0x2d30, 0xa640, 0xa800, 0xab50, 0xabc0, 0xfb00, 0xfb20, 0xff20, 0xff60, 0x10400, 0x105c0,
  0x10c80, 0x10d00, 0x118a0, 0x118e0, 0x16e40, 0x16e80, 0x1e900, 0x1e950,
];

/** A string that two characters share exactly when they are equal ignoring case. */
export function foldKey(char: string): string {
  return char === DOTLESS_I ? char : char.toLowerCase().toUpperCase().toLowerCase();
}

/** For each fold key, the characters that have it. */
export type FoldIndex = ReadonlyMap<string, readonly number[]>;

function buildIndex(blocks: readonly number[]): FoldIndex {
  const index = new Map<string, number[]>();
  for (let block = 0; block < blocks.length; block += 2) {
    for (let code = blocks[block]; code < blocks[block + 1]; code++) {
      const char = String.fromCodePoint(code);
      if (char.toLowerCase() === char && char.toUpperCase() === char) continue;
      const key = foldKey(char);
      const codes = index.get(key);
      if (codes === undefined) index.set(key, [code]);
      else codes.push(code);
    }
  }
  return index;
}

let latin1Index: FoldIndex | undefined;
let fullIndex: FoldIndex | undefined;

/** The index of all characters if `wide`, else the much cheaper one of those below 256. */
export function foldIndex(wide: boolean): FoldIndex {
  if (wide) return (fullIndex ??= buildIndex(CASED_BLOCKS));
  return (latin1Index ??= buildIndex([0x41, 0x7b, 0xb5, 0x100]));
}
