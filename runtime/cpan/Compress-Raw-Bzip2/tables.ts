// Choosing a block's Huffman tables. The method follows bzip2's compress.c and huffman.c, so that
// the bytes are the same.
import { GROUP_SIZE } from "./format.ts";

const LONGEST_CODE = 17;
const ROUNDS = 4;
/** A block has two tables, and one more for each of these counts of symbols that it reaches. */
const TABLE_THRESHOLDS = [200, 600, 1200, 2400];
const COSTLY = 15;

export interface Tables {
  /** The length of each symbol's code, for each table. */
  lengths: number[][];
  /** The table of each group of symbols. */
  selectors: number[];
}

/** A binary heap of the nodes of a tree, lightest first. */
class Heap {
  readonly nodes = [-1];
  private readonly weights: number[];

  constructor(weights: number[]) {
    this.weights = weights;
  }

  add(node: number): void {
    const { nodes, weights } = this;
    let at = nodes.length;
    for (; at > 1 && weights[node] < weights[nodes[at >> 1]]; at >>= 1) nodes[at] = nodes[at >> 1];
    nodes[at] = node;
  }

  take(): number {
    const { nodes, weights } = this;
    const [lightest, last] = [nodes[1], nodes.pop()!];
    let at = 1;
    for (let child = 2; child < nodes.length; at = child, child *= 2) {
      if (child + 1 < nodes.length && weights[nodes[child + 1]] < weights[nodes[child]]) child++;
      if (weights[last] < weights[nodes[child]]) break;
      nodes[at] = nodes[child];
    }
    if (at < nodes.length) nodes[at] = last;
    return lightest;
  }
}

function codeLengths(counts: readonly number[]): number[] {
  // The low byte of a weight is the node's height, so that of two equal trees the flatter is taken.
  const weights = counts.map((count) => Math.max(count, 1) * 256);
  const heap = new Heap(weights);
  const parents: number[] = [];
  counts.forEach((_, symbol) => heap.add(symbol));
  while (heap.nodes.length > 2) {
    const [left, right] = [heap.take(), heap.take()];
    const height = 1 + Math.max(weights[left] & 0xff, weights[right] & 0xff);
    parents[left] = parents[right] = weights.length;
    weights.push((weights[left] & ~0xff) + (weights[right] & ~0xff) + height);
    heap.add(weights.length - 1);
  }
  const depth = (node: number): number => (node in parents ? 1 + depth(parents[node]) : 0);
  const lengths = counts.map((_, symbol) => depth(symbol));
  return Math.max(...lengths) <= LONGEST_CODE
    ? lengths
    : codeLengths(counts.map((count) => 1 + (count >> 1)));
}

/** To start with, each table is cheap for one stretch of the alphabet, with an equal share of the symbols. */
function firstGuess(symbols: Uint16Array, alphabetSize: number): number[][] {
  const counts = new Array<number>(alphabetSize).fill(0);
  for (const symbol of symbols) counts[symbol]++;
  const total = 2 + TABLE_THRESHOLDS.filter((least) => symbols.length >= least).length;
  const lengths: number[][] = [];
  for (let left = total, remaining = symbols.length, start = 0; left > 0; left--) {
    let [end, share] = [start, 0];
    while (share < Math.floor(remaining / left) && end < alphabetSize) share += counts[end++];
    if (end > start + 1 && left !== total && left !== 1 && (total - left) % 2 === 1)
      share -= counts[--end];
    lengths[left - 1] = counts.map((_, symbol) => (symbol >= start && symbol < end ? 0 : COSTLY));
    start = end;
    remaining -= share;
  }
  return lengths;
}

function cheapestTable(lengths: readonly number[][], group: Uint16Array): number {
  const costs = lengths.map((table) => {
    let cost = 0;
    for (let at = 0; at < group.length; at++) cost += table[group[at]];
    return cost;
  });
  return costs.indexOf(Math.min(...costs));
}

export function chooseTables(symbols: Uint16Array, alphabetSize: number): Tables {
  let lengths = firstGuess(symbols, alphabetSize);
  const selectors: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const counts = lengths.map(() => new Array<number>(alphabetSize).fill(0));
    for (let start = 0; start < symbols.length; start += GROUP_SIZE) {
      const group = symbols.subarray(start, start + GROUP_SIZE);
      const chosen = (selectors[start / GROUP_SIZE] = cheapestTable(lengths, group));
      for (let at = 0; at < group.length; at++) counts[chosen][group[at]]++;
    }
    lengths = counts.map(codeLengths);
  }
  return { lengths, selectors };
}
