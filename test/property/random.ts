/** A seeded source of choices, so that a failure can be made again. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed, 0x9e3779b1) || 1;
  }

  /** An integer from 0 up to, but not including, `limit`. */
  below(limit: number) {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.floor(((this.state >>> 0) / 2 ** 32) * limit);
  }

  pick<T>(choices: readonly T[]) {
    return choices[this.below(choices.length)];
  }
}

/** For each symbol, the texts that it may become. A text names other symbols as `‹name›`. */
export type Grammar = Record<string, readonly string[]>;

/** Expands a symbol. Once `depth` is spent, it takes the rules of `name.leaf` if there are any. */
export function expand(grammar: Grammar, symbol: string, random: Random, depth: number): string {
  const leaves = grammar[`${symbol}.leaf`];
  const rules = leaves && (depth <= 0 || random.below(4) === 0) ? leaves : grammar[symbol];
  return random
    .pick(rules)
    .replace(/‹(\w+)›/g, (_, inner: string) => expand(grammar, inner, random, depth - 1));
}

export function words(text: string) {
  return text.trim().split(/\s+/);
}
