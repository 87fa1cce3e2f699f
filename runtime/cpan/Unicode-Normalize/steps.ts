// The steps and properties of Unicode normalization. JavaScript offers only the whole forms, so the
// rest is deduced from what those do.

/** Each combining class, with a mark that has it. */
const CLASS_EXAMPLES = [
  [1, 0x334],
  [6, 0x16ff0],
  [7, 0x93c],
  [8, 0x3099],
  [9, 0x94d],
  [10, 0x5b0],
  [11, 0x5b1],
  [12, 0x5b2],
  [13, 0x5b3],
  [14, 0x5b4],
  [15, 0x5b5],
  [16, 0x5b6],
  [17, 0x5b7],
  [18, 0x5b8],
  [19, 0x5b9],
  [20, 0x5bb],
  [21, 0x5bc],
  [22, 0x5bd],
  [23, 0x5bf],
  [24, 0x5c1],
  [25, 0x5c2],
  [26, 0xfb1e],
  [27, 0x64b],
  [28, 0x64c],
  [29, 0x64d],
  [30, 0x618],
  [31, 0x619],
  [32, 0x61a],
  [33, 0x651],
  [34, 0x652],
  [35, 0x670],
  [36, 0x711],
  [84, 0xc55],
  [91, 0xc56],
  [103, 0xe38],
  [107, 0xe48],
  [118, 0xeb8],
  [122, 0xec8],
  [129, 0xf71],
  [130, 0xf72],
  [132, 0xf74],
  [202, 0x321],
  [214, 0x1dce],
  [216, 0x31b],
  [218, 0x1dfa],
  [220, 0x316],
  [222, 0x59a],
  [224, 0x302e],
  [226, 0x1d16d],
  [228, 0x5ae],
  [230, 0x300],
  [232, 0x315],
  [233, 0x35c],
  [234, 0x35d],
  [240, 0x345],
];

/** Characters that decompose all lie below this. */
const LAST_DECOMPOSABLE = 0x2fa1d;

const classes = /* @__PURE__ */ new Map<string, number>();

function swaps(first: string, second: string): boolean {
  return first !== second && (first + second).normalize("NFD") === second + first;
}

export function combiningClass(character: string): number {
  if (character < "\u0300") return 0;
  let known = classes.get(character);
  if (known === undefined) {
    // A mark moves in front of those of a higher class, and no starter moves at all.
    const mark = String.fromCodePoint(character.normalize("NFD").codePointAt(0)!);
    const isMark = swaps("\u0345", mark) || mark === "\u0345";
    const found =
      isMark && CLASS_EXAMPLES.find(([, code]) => !swaps(mark, String.fromCodePoint(code)));
    // These Tibetan vowels are starters that decompose into marks.
    known = found && !/[\u0f73\u0f75\u0f81]/.test(character) ? found[0] : 0;
    classes.set(character, known);
  }
  return known;
}

export function decompose(chars: string, form: "NFD" | "NFKD"): string {
  return chars.replace(/[^\0-\x9f]/gu, (character) => character.normalize(form));
}

export function reorder(chars: string): string {
  let starters = 0;
  return Array.from(chars, (character) => {
    const order = combiningClass(character);
    return { character, run: order === 0 ? ++starters : starters, order };
  })
    .sort((left, right) => left.run - right.run || left.order - right.order)
    .map(({ character }) => character)
    .join("");
}

function isOneCharacter(chars: string): boolean {
  return chars.length === (chars.codePointAt(0)! > 0xffff ? 2 : 1);
}

export function isSingleton(character: string): boolean {
  const composed = character.normalize("NFC");
  return composed !== character && isOneCharacter(composed);
}

export function startsWithNonStarter(character: string): boolean {
  const [first, second] = character.normalize("NFD");
  return second !== undefined && combiningClass(first) !== 0;
}

/** Whether it is in Unicode's list of composition exclusions. */
export function isExcluded(character: string): boolean {
  return (
    character.normalize("NFC") !== character &&
    !isSingleton(character) &&
    !startsWithNonStarter(character)
  );
}

interface Pairs {
  /** By the two characters that they decompose into, excluded ones too. */
  composites: Map<string, string>;
  seconds: Set<string>;
}

let knownPairs: Pairs | undefined;

function findPairs(): Pairs {
  const pairs: Pairs = { composites: new Map(), seconds: new Set() };
  const byDecomposition = new Map<string, string>();
  for (let code = 0xc0; code <= LAST_DECOMPOSABLE; code++) {
    const character = String.fromCodePoint(code);
    const parts = character.normalize("NFD");
    if (parts !== character && !isSingleton(character)) byDecomposition.set(parts, character);
  }
  for (const [decomposition, character] of byDecomposition) {
    const parts = [...decomposition];
    const second = parts.pop()!;
    const first = byDecomposition.get(parts.join("")) ?? parts.join("");
    pairs.composites.set(first + second, character);
    if (character.normalize("NFC") === character) pairs.seconds.add(second);
  }
  return pairs;
}

export function composite(first: string, second: string): string | undefined {
  return (knownPairs ??= findPairs()).composites.get(first + second);
}

export function isSecondOfPair(character: string): boolean {
  return character >= "\u0300" && (knownPairs ??= findPairs()).seconds.has(character);
}

export function compose(chars: string, onlyContiguous: boolean): string {
  const result: string[] = [];
  let starter = -1;
  for (const character of chars) {
    const order = combiningClass(character);
    const isAdjacent = starter === result.length - 1;
    const isReachable =
      starter >= 0 && (isAdjacent || (!onlyContiguous && combiningClass(result.at(-1)!) < order));
    const joined =
      isReachable && isSecondOfPair(character) ? composite(result[starter], character) : undefined;
    if (joined !== undefined && joined.normalize("NFC") === joined) {
      result[starter] = joined;
    } else {
      if (order === 0) starter = result.length;
      result.push(character);
    }
  }
  return result.join("");
}
