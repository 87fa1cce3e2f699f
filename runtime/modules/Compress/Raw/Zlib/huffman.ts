// Choosing code lengths. Ties are broken as zlib breaks them, so that output is the same as perl's.

interface TreeNode {
  readonly weight: number;
  readonly height: number;
  /** -1 for an inner node. */
  readonly symbol: number;
  parent?: TreeNode;
  depth: number;
}

function comesFirst(left: TreeNode, right: TreeNode): boolean {
  return (
    left.weight < right.weight || (left.weight === right.weight && left.height <= right.height)
  );
}

function sink(heap: TreeNode[], from: number): void {
  const node = heap[from];
  let at = from;
  for (let child = 2 * at + 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && comesFirst(heap[child + 1], heap[child])) child++;
    if (comesFirst(node, heap[child])) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = node;
}

function leavesFor(counts: Uint32Array): TreeNode[] {
  const leaves: TreeNode[] = [];
  counts.forEach((weight, symbol) => {
    if (weight > 0) leaves.push({ weight, height: 0, symbol, depth: 0 });
  });
  // Some inflaters insist on two codes.
  while (leaves.length < 2) {
    const highest = leaves.at(-1)?.symbol ?? -1;
    leaves.push({ weight: 1, height: 0, symbol: highest < 2 ? highest + 1 : 0, depth: 0 });
  }
  return leaves;
}

/** Joins the nodes into one tree, and gives all but the root, lightest first. */
function buildTree(heap: TreeNode[]): TreeNode[] {
  const joined: TreeNode[] = [];
  for (let at = (heap.length >> 1) - 1; at >= 0; at--) sink(heap, at);
  while (heap.length > 1) {
    const lightest = heap[0];
    heap[0] = heap.pop()!;
    sink(heap, 0);
    const next = heap[0];
    joined.push(lightest, next);
    const height = Math.max(lightest.height, next.height) + 1;
    heap[0] =
      lightest.parent =
      next.parent =
        { weight: lightest.weight + next.weight, height, symbol: -1, depth: 0 };
    sink(heap, 0);
  }
  return joined;
}

/** Makes room for the leaves that were too deep by moving shallower ones down. */
function rebalance(leaves: TreeNode[], tooDeep: number, maxBits: number): void {
  const atDepth = new Uint32Array(maxBits + 1);
  for (const leaf of leaves) atDepth[leaf.depth]++;
  for (let left = tooDeep; left > 0; left -= 2) {
    const depth = atDepth.subarray(0, maxBits).findLastIndex((count) => count > 0);
    atDepth[depth]--;
    atDepth[depth + 1] += 2;
    atDepth[maxBits]--;
  }
  let depth = maxBits;
  for (const leaf of leaves) {
    while (atDepth[depth] === 0) depth--;
    atDepth[depth]--;
    leaf.depth = depth;
  }
}

/** The code length for each symbol up to the last that has a code. */
export function codeLengths(counts: Uint32Array, maxBits: number): Uint8Array {
  const nodes = buildTree(leavesFor(counts));
  let tooDeep = 0;
  for (const node of nodes.toReversed()) {
    if (node.parent!.depth === maxBits) tooDeep++;
    node.depth = Math.min(node.parent!.depth + 1, maxBits);
  }
  const leaves = nodes.filter((node) => node.symbol >= 0);
  if (tooDeep > 0) rebalance(leaves, tooDeep, maxBits);
  const lengths = new Uint8Array(Math.max(...leaves.map((leaf) => leaf.symbol)) + 1);
  for (const leaf of leaves) lengths[leaf.symbol] = leaf.depth;
  return lengths;
}
