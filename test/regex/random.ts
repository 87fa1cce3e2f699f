/** Seeded random patterns and subjects over a small alphabet, so that matches are common. */

export class Random {
  constructor(private state: number) {}

  below(limit: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  times(most: number, make: () => string): string {
    return Array.from({ length: this.below(most + 1) }, make).join("");
  }
}

const ATOMS =
  String.raw`a a a b b c s A . . \w \W \s \S \d \n \h \R \N [ab] [^a] [^\s] [^\w\n] [\Wa] \xe9 \xdf [[:upper:]]`.split(
    " ",
  );
const ASSERTIONS = String.raw`^ $ \A \z \Z \b \B`.split(" ");
const OPENERS = "( ( ( (?: (?: (?> (?= (?! (?i: (?|".split(" ");
const QUANTIFIERS = "* + ? *? +? ?? *+ ++ ?+ {2} {1,2} {0,2}? {2,}".split(" ");
const FLAGS = ["", "", "", "i", "m", "s", "ms", "a", "iu", "iaa"];
const LETTERS = Array.from("aaaabbbcsSA1 \n\n\r\xe9\xc9\xdf");
const WIDE_LETTERS = [...LETTERS, "\u017f", "\u2028", "\u03b1", "\u{1f600}", "\u{10400}"];

export function randomPattern(random: Random): { source: string; flags: string } {
  let groups = 0;
  const item = (depth: number): string => {
    const choice = random.below(20);
    if (choice < 2) return random.pick(ASSERTIONS);
    if (choice === 2)
      return `(?<${random.pick(["=", "!"])}${random.pick(["a", "\\w", "a|bc", "^"])})`;
    if (choice === 3 && groups > 0) return random.pick(["\\1", "\\1", "\\1*", "\\1+?"]);
    const atom = choice < 10 && depth > 0 ? group(depth - 1) : random.pick(ATOMS);
    const repeats = random.below(5) < 2 && !/^\(\?[=!]/.test(atom);
    return repeats ? atom + random.pick(QUANTIFIERS) : atom;
  };
  const branches = (depth: number): string => {
    const branch = (): string => item(depth) + random.times(2, () => item(depth));
    return random.below(4) === 0 ? `${branch()}|${random.times(1, branch)}` : branch();
  };
  const group = (depth: number): string => {
    const opener = random.pick(OPENERS);
    const body = branches(depth);
    if (opener === "(") groups++;
    return `${opener}${body})`;
  };
  const keep = random.below(15) === 0 ? `${item(1)}\\K` : "";
  const isFlat = keep === "" && random.below(4) === 0;
  const source = isFlat
    ? random.pick(["^", "\\G"]) + branches(random.below(2)) + random.pick(["", "$", "\\z"])
    : keep + branches(2);
  return { source, flags: random.pick(FLAGS) };
}

export function randomSubject(random: Random, wide: boolean): string {
  return random.times(10, () => random.pick(wide ? WIDE_LETTERS : LETTERS));
}
