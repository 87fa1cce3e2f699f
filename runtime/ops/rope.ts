// A long string as a balanced tree of pieces. V8 has such trees too, but copies one whole as soon as
// any part of it is read. Here each node also holds V8's string for all that lies below it, so the
// root's can be stored in a variable while the pieces are read and replaced one at a time.

/** Pieces up to this long are copied rather than cut. */
const PIECE = 512;

export class Rope {
  constructor(
    readonly chars: string,
    readonly left: Rope | undefined = undefined,
    readonly right: Rope | undefined = undefined,
    readonly height: number = 0,
  ) {}

  slice(start: number, end: number): string {
    const { chars, left, right } = this;
    if (start === 0 && end === chars.length) return chars;
    if (left === undefined) return chars.slice(start, end);
    const middle = left.chars.length;
    if (end <= middle) return left.slice(start, end);
    if (start >= middle) return right!.slice(start - middle, end - middle);
    return left.slice(start, middle) + right!.slice(0, end - middle);
  }

  /** A rope with `more` in place of what lies from `start` to `end`. */
  replaced(start: number, end: number, more: string): Rope {
    const { chars, left, right } = this;
    if (start === 0 && end === chars.length) return new Rope(more);
    if (left === undefined) return replacedInPiece(chars, start, end, more);
    const middle = left.chars.length;
    if (start >= middle)
      return joinRopes(left, right!.replaced(start - middle, end - middle, more));
    if (end <= middle) return joinRopes(left.replaced(start, end, more), right!);
    return joinRopes(left.replaced(start, middle, more), right!.replaced(0, end - middle, ""));
  }
}

function replacedInPiece(chars: string, start: number, end: number, more: string): Rope {
  const isTrimming = more === "" && (start === 0 || end === chars.length);
  if (isTrimming || chars.length - (end - start) + more.length <= PIECE)
    return new Rope(chars.slice(0, start) + more + chars.slice(end));
  // The new piece takes in its surroundings, so that edits close together make no crumbs.
  const margin = more.length > PIECE / 2 ? 0 : PIECE / 4;
  const from = Math.max(start - margin, 0);
  const middle = new Rope(chars.slice(from, start) + more + chars.slice(end, end + margin));
  const before = joinRopes(new Rope(chars.slice(0, from)), middle);
  return joinRopes(before, new Rope(chars.slice(end + margin)));
}

function pair(left: Rope, right: Rope): Rope {
  return new Rope(left.chars + right.chars, left, right, Math.max(left.height, right.height) + 1);
}

/** Pairs two ropes whose heights differ by two at most, with the rotations of an AVL tree. */
function balancedPair(left: Rope, right: Rope): Rope {
  if (left.height > right.height + 1) {
    const inner = left.right!;
    return inner.height > left.left!.height
      ? pair(pair(left.left!, inner.left!), pair(inner.right!, right))
      : pair(left.left!, pair(inner, right));
  }
  if (right.height > left.height + 1) {
    const inner = right.left!;
    return inner.height > right.right!.height
      ? pair(pair(left, inner.left!), pair(inner.right!, right.right!))
      : pair(pair(left, inner), right.right!);
  }
  return pair(left, right);
}

export function joinRopes(left: Rope, right: Rope): Rope {
  if (left.chars.length === 0) return right;
  if (right.chars.length === 0) return left;
  if (left.height > right.height + 1)
    return balancedPair(left.left!, joinRopes(left.right!, right));
  if (right.height > left.height + 1)
    return balancedPair(joinRopes(left, right.left!), right.right!);
  return pair(left, right);
}
