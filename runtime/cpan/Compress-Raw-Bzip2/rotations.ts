/** The starts of a block's rotations in sorted order. Each round doubles the length that is compared. */
export function sortRotations(block: Uint8Array): Int32Array {
  const { length } = block;
  const order = new Int32Array(length);
  let rank = Int32Array.from(block);
  let spare = order.map((_, start) => start);
  let classes = 256;
  for (let width = 0; ; width = width * 2 || 1) {
    // `spare` is in the order of the rotations' second halves, so a stable sort by the first ends the round.
    const next = new Int32Array(classes + 1);
    for (let at = 0; at < length; at++) next[rank[at] + 1]++;
    for (let each = 0; each < classes; each++) next[each + 1] += next[each];
    for (let at = 0; at < length; at++) order[next[rank[spare[at]]]++] = spare[at];
    classes = 0;
    for (let at = 0, first = -1, second = -1; at < length; at++) {
      const start = order[at];
      const later = rank[start + width < length ? start + width : start + width - length];
      if (rank[start] !== first || later !== second) classes++;
      first = rank[start];
      second = later;
      spare[start] = classes - 1;
    }
    [rank, spare] = [spare, rank];
    const half = width * 2 || 1;
    if (classes === length || half >= length) return order;
    for (let at = 0; at < length; at++)
      spare[at] = order[at] - half + (order[at] < half ? length : 0);
  }
}
