// Random derivations of a grammar, as a fast-check arbitrary that shrinks them as trees.
import fc from "fast-check";

/**
 * For each symbol, the texts that it may become. A text names other symbols as `‹name›`. Deep in a
 * tree, a symbol takes the rules of `name.leaf` if there are any. Shrinking heads for the first.
 *
 * Flags say what is legal where. `‹statement +loop -top›` sets one and clears one for all that is
 * below it, and a text that starts with `?loop ` is used only where that flag is set.
 */
export type Grammar = Record<string, readonly string[]>;

type Flags = readonly string[];

interface Hole {
  symbol: string;
  sets: Flags;
  clears: Flags;
}

interface Rule {
  needs: Flags;
  /** The text before, between and after the holes. */
  texts: string[];
  holes: Hole[];
}

export interface Tree {
  symbol: string;
  rule: Rule;
  children: Tree[];
}

export function words(text: string) {
  return text.trim().split(/\s+/);
}

/** The same rules, for use only where a flag is set. */
export function where(flag: string, rules: readonly string[]) {
  return rules.map((rule) => `?${flag} ${rule}`);
}

export function textOf({ rule, children }: Tree): string {
  return children.reduce(
    (text, child, i) => text + textOf(child) + rule.texts[i + 1],
    rule.texts[0],
  );
}

function parseHole(text: string): Hole {
  const [symbol, ...changes] = words(text);
  const marked = (sign: string) =>
    changes.filter((change) => change[0] === sign).map((change) => change.slice(1));
  return { symbol, sets: marked("+"), clears: marked("-") };
}

function parseRule(text: string): Rule {
  const [conditions] = /^(\?\w+ )*/.exec(text)!;
  const pieces = text.slice(conditions.length).split(/‹(.*?)›/);
  return {
    needs: conditions.match(/\w+/g) ?? [],
    texts: pieces.filter((_, i) => i % 2 === 0),
    holes: pieces.filter((_, i) => i % 2 === 1).map(parseHole),
  };
}

function flagsIn({ sets, clears }: Hole, flags: Flags) {
  if (sets.length + clears.length === 0) return flags;
  return [...flags.filter((flag) => !clears.includes(flag)), ...sets];
}

function allows(flags: Flags, rule: Rule) {
  return rule.needs.every((flag) => flags.includes(flag));
}

function isLegal({ rule, children }: Tree, flags: Flags): boolean {
  return (
    allows(flags, rule) &&
    children.every((child, i) => isLegal(child, flagsIn(rule.holes[i], flags)))
  );
}

function descendants(tree: Tree): Tree[] {
  return tree.children.flatMap((child) => [child, ...descendants(child)]);
}

export class Derivations extends fc.Arbitrary<Tree> {
  private readonly rules = new Map<string, Rule[]>();

  /** Trees start at the symbol `program`, and turn to leaves at `depth`. */
  constructor(
    grammar: Grammar,
    private readonly depth: number,
    private readonly flags: Flags,
  ) {
    super();
    for (const [symbol, texts] of Object.entries(grammar))
      this.rules.set(symbol, texts.map(parseRule));
  }

  generate(random: fc.Random) {
    return new fc.Value(this.grow("program", this.flags, this.depth, random), 0);
  }

  canShrinkWithoutContext(_value: unknown): _value is Tree {
    return false;
  }

  /** The context is the place of the last change. Going on from there saves trying all again. */
  shrink(tree: Tree, context: unknown) {
    const all = [...this.simplifications(tree, this.flags, { next: 0 })];
    const ordered = [
      ...all.filter(({ place }) => place >= Number(context)),
      ...all.filter(({ place }) => place < Number(context)),
    ];
    return fc.Stream.of(...ordered.map(({ simpler, place }) => new fc.Value(simpler, place)));
  }

  private choices(symbol: string, flags: Flags, wantsLeaf: boolean) {
    const rules = (wantsLeaf && this.rules.get(`${symbol}.leaf`)) || this.rules.get(symbol);
    const legal = rules?.filter((rule) => allows(flags, rule));
    if (!legal?.length) throw new Error(`The grammar has no rule for ‹${symbol}›`);
    return legal;
  }

  private grow(symbol: string, flags: Flags, depth: number, random: fc.Random): Tree {
    const choices = this.choices(symbol, flags, depth <= 0 || random.nextInt(0, 3) === 0);
    const rule = choices[random.nextInt(0, choices.length - 1)];
    const children = rule.holes.map((hole) =>
      this.grow(hole.symbol, flagsIn(hole, flags), depth - 1, random),
    );
    return { symbol, rule, children };
  }

  private simplest(symbol: string, flags: Flags): Tree {
    const [rule] = this.choices(symbol, flags, true);
    const children = rule.holes.map((hole) => this.simplest(hole.symbol, flagsIn(hole, flags)));
    return { symbol, rule, children };
  }

  /** What may stand for a tree: the simplest of its symbol, or a part of it with that symbol. */
  private replacements(tree: Tree, flags: Flags) {
    const parts = descendants(tree);
    const legal = parts.filter((part) => part.symbol === tree.symbol && isLegal(part, flags));
    const simplest = this.simplest(tree.symbol, flags);
    const isSimpler =
      textOf(simplest) !== textOf(tree) && descendants(simplest).length <= parts.length;
    return isSimpler ? [simplest, ...legal] : legal;
  }

  private *simplifications(
    tree: Tree,
    flags: Flags,
    places: { next: number },
  ): Generator<{ simpler: Tree; place: number }> {
    const here = places.next++;
    for (const simpler of this.replacements(tree, flags)) yield { simpler, place: here };
    for (const [i, child] of tree.children.entries()) {
      const inner = flagsIn(tree.rule.holes[i], flags);
      for (const { simpler, place } of this.simplifications(child, inner, places))
        yield { simpler: { ...tree, children: tree.children.with(i, simpler) }, place };
    }
  }
}
