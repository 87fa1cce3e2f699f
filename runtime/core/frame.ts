import { PerlArray } from "./array.ts";
import type { Code } from "./code.ts";
import { type Counted, Referent } from "./counted.ts";
import { arrayOf, hashOf } from "./dereference.ts";
import type { PerlHash } from "./hash.ts";
import { hold, release, renewStacks, retain, scopeStack, temporary } from "./lifetime.ts";
import { lend, type Loan } from "./loans.ts";
import { numberIn } from "./numerals.ts";
import { myScalar, readOnly, Scalar, valueOf } from "./scalar.ts";
import { frames, state, temporaries } from "./state.ts";
import { listOfLength, type Slot, type Value, VOID, type Want } from "./values.ts";

/** What `caller` says of an eval, `require` or `do FILE`. */
export interface EvalDetails {
  /** The source of a string eval, or the name of the file. */
  readonly text?: Value;
  readonly isRequire?: boolean;
}

/** The `literals` of a call that passes values, as output 1 does to a sub that only copies them. */
const ALL_BY_VALUE = -1;

/** Searching more for each of a long list of arguments would take quadratic time. */
const MOST_SEARCHED = 32;

/**
 * One call of a sub, or one eval. A body knows it as `args`, and reads its arguments through it in
 * place. A real `@_` is built only when `array` asks for one.
 */
export class Frame {
  /** Its place in `frames`. */
  readonly depth: number;
  /** Undefined for an eval. */
  code: Code | undefined;
  want: Want;
  /** The arguments as they were passed, up to `end`. */
  items: Slot[];
  /** How many have been shifted. */
  start: number;
  /** Zero once `@_` has been built, which sends every read to that. */
  end: number;
  /** A bit for each argument that is a literal, and so read-only. */
  literals: number;
  /** A bit for each that is the value of a variable with no cell yet: see loans.ts. */
  lent: number;
  /** `@_`, once it has been built. It then replaces `items`. */
  built: PerlArray | undefined;
  /** The caller's registers. */
  position: number;
  scope: number;
  temporariesFloor: number;
  lastMatch: object | undefined;
  /** What few frames need, kept out of the rest. */
  extras: FrameExtras | undefined;
  /** Room for the arguments of a call that passes them one by one. */
  readonly spare: Slot[];
  /** How many more calls it may serve. */
  usesLeft: number;

  constructor(code: Code | undefined, items: Slot[], want: Want, literals: number) {
    this.depth = state.depth + 1;
    this.code = code;
    this.want = want;
    this.items = items;
    this.start = 0;
    this.end = items.length;
    this.literals = literals;
    this.lent = 0;
    this.built = undefined;
    this.position = state.position;
    this.scope = scopeStack.length;
    this.temporariesFloor = state.temporariesFloor;
    this.lastMatch = state.lastMatch;
    this.extras = undefined;
    this.spare = items;
    this.usesLeft = 0;
  }

  /** The caller's frame, for as long as that call runs. */
  get parent(): Frame | undefined {
    return frames[this.depth - 1];
  }

  get length(): number {
    return this.built === undefined ? this.end - this.start : this.built.length;
  }

  get lastIndex(): number {
    return this.length - 1;
  }

  /** `$_[index]`, for an index that is not negative. */
  get(index: number): Value {
    const at = this.start + index;
    return at < this.end ? valueOf(this.items[at]) : this.built?.get(index);
  }

  /** `my $x = $_[index]`, as a cell. */
  copy(index: number): Scalar {
    return myScalar(this.get(index));
  }

  /** The same for a variable that needs no cell. */
  hold(index: number): Value {
    return hold(this.get(index));
  }

  /** `my $x = shift`, as a cell. */
  shiftCopy(): Scalar {
    return myScalar(this.shift());
  }

  shiftAndHold(): Value {
    return hold(this.shift());
  }

  /** `$_[index]`, for an operator that is about to read it as a number. */
  number(index: number): Value {
    const at = this.start + index;
    if (at >= this.end) return this.built?.number(index);
    return typeof this.items[at] === "string" ? this.cellAt(at).number() : numberIn(this.items[at]);
  }

  /** `$_[index]` as an operand that is read late. */
  slot(index: number): Slot {
    const at = this.start + index;
    return at < this.end ? this.cellAt(at) : this.built?.existing(index);
  }

  /** `$_[index]` as a reference to follow. If it is undefined, its cell, to be given one. */
  reference(index: number): Slot {
    const at = this.start + index;
    return (at < this.end ? this.items[at] : undefined) ?? this.cell(index);
  }

  /** `@_` in a list whose later items may change it. */
  operands(): Slot[] {
    this.borrowAll();
    return this.built?.cells() ?? this.items.slice(this.start, this.end);
  }

  set<T extends Value>(index: number, value: T): T {
    return this.cell(index).set(value);
  }

  shift(): Value {
    return this.start < this.end ? valueOf(this.items[this.start++]) : this.built?.shift();
  }

  /** `shift` as an argument, which stays an alias for what the caller passed. */
  shiftSlot(): Slot {
    if (this.start < this.end)
      return this.isLent(this.start) ? this.cellAt(this.start++) : this.items[this.start++];
    return this.built !== undefined && this.built.length > 0 ? shiftCell(this.built) : undefined;
  }

  /** Shifts off the arguments that have become parameters. */
  drop(count: number): void {
    for (let dropped = 0; dropped < count; dropped++) {
      if (this.start < this.end) this.start++;
      else if (this.built !== undefined) this.built.replace(0, Math.min(this.built.length, 1), []);
    }
  }

  /** The values of the arguments from `index` on, in a new list. */
  values(index: number = 0): Value[] {
    if (this.built !== undefined)
      return index === 0 ? this.built.values() : this.built.values().slice(index);
    const { items } = this;
    const first = this.start + index;
    if (first >= this.end) return [];
    const values = listOfLength<Value>(this.end - first);
    for (let at = 0; at < values.length; at++) values[at] = valueOf(items[first + at]);
    return values;
  }

  /** `$_[index]` as an lvalue, for an index that is not negative. */
  cell(index: number): Scalar {
    if (this.start + index < this.end) return this.cellAt(this.start + index);
    return this.array().cell(index);
  }

  /** `$_[index]` as an argument, for an index that is not negative. */
  argument(index: number): Scalar {
    if (this.start + index < this.end) return this.cellAt(this.start + index);
    return this.array().argument(index);
  }

  arrayAt(index: number): PerlArray {
    const value = this.get(index);
    return value === undefined ? this.cellToVivify(index).array() : arrayOf(value);
  }

  hashAt(index: number): PerlHash {
    const value = this.get(index);
    return value === undefined ? this.cellToVivify(index).hash() : hashOf(value);
  }

  /** A sub that only reads through its arguments is given values, and an undefined one is no error. */
  private cellToVivify(index: number): Scalar {
    return this.literals === ALL_BY_VALUE ? temporary(new Scalar().own()) : this.cell(index);
  }

  /** Aliases for the arguments, in a new list. */
  cells(): Scalar[] {
    if (this.built !== undefined) return this.built.cells();
    const cells = listOfLength<Scalar>(this.end - this.start);
    for (let at = 0; at < cells.length; at++) cells[at] = this.cellAt(this.start + at);
    return cells;
  }

  private cellAt(at: number): Scalar {
    const slot = this.items[at];
    if (slot instanceof Scalar) return slot;
    if (this.isLent(at)) return (this.extras?.borrower ?? this).borrow(at, slot);
    const isLiteral = ((this.literals >> Math.min(at, 31)) & 1) === 1;
    const cell = (this.items[at] = isLiteral ? readOnly(slot) : new Scalar(slot));
    // The cell takes over a temporary, so that `undef $_[0]` frees it.
    const owner = slot instanceof Referent ? this.placeOfTemporary(slot) : -1;
    if (owner >= 0) {
      cell.owners = 1;
      temporaries[owner] = cell;
    }
    return cell;
  }

  private isLent(at: number): boolean {
    return at < 31 && ((this.lent >> at) & 1) === 1;
  }

  private borrow(at: number, value: Value): Scalar {
    const loan = lend(value, at, this.scope);
    (this.extend().loans ??= []).push(loan);
    return (this.items[at] = loan.cell);
  }

  private borrowAll(): void {
    if (this.lent === 0) return;
    for (let at = 0; at < this.end; at++) if (this.isLent(at)) this.cellAt(at);
  }

  /** Where a value is among the newest temporaries of the caller's statement, or -1. */
  private placeOfTemporary(value: Referent): number {
    const first = Math.max(this.temporariesFloor, temporaries.length - MOST_SEARCHED);
    let place = temporaries.length - 1;
    while (place >= first && temporaries[place] !== value) place--;
    return place >= first ? place : -1;
  }

  /** `@_` as a real array. */
  array(): PerlArray {
    if (this.built !== undefined) return this.built;
    const cells = this.cells();
    for (let at = 0; at < cells.length; at++) cells[at].own();
    this.extend().builtItems = cells;
    return this.adopt(new PerlArray(cells));
  }

  /** The arguments as they were passed, shifted or not. */
  passed(): Slot[] {
    this.borrowAll();
    const isPartOfSpare = this.built === undefined && this.end < this.items.length;
    return isPartOfSpare ? this.items.slice(0, this.end) : this.items;
  }

  private adopt(array: PerlArray): PerlArray {
    this.items = this.passed();
    this.end = 0;
    return (this.built = array);
  }

  /** Makes `@_` another array. */
  replace(array: PerlArray): void {
    const old = this.built;
    retain(array);
    this.adopt(array);
    release(old);
  }

  releaseContents(): void {
    // A destructor's call may take this frame over.
    const { built, extras } = this;
    release(built);
    extras?.owned?.forEach(release);
  }

  extend(): FrameExtras {
    return (this.extras ??= {});
  }
}

/**
 * A call reuses the last frame of its depth, so that it allocates nothing. Each is replaced long
 * before V8 would move it to the old generation, where every store of a new object is slow.
 */
const USES_OF_A_FRAME = 250;

/** How many idle frames are kept after deep recursion. */
const MOST_IDLE_FRAMES = 2000;

const RENEWALS_PER_STACK = 32;
let renewals = 0;

function renewFrame(depth: number): Frame {
  if (state.counts && (renewals = (renewals + 1) % RENEWALS_PER_STACK) === 0) renewStacks();
  if (frames.length > depth + MOST_IDLE_FRAMES) frames.length = depth + 1;
  const frame = new Frame(undefined, [undefined, undefined, undefined, undefined], VOID, 0);
  frame.usesLeft = USES_OF_A_FRAME;
  return (frames[depth] = frame);
}

/** Starts a call or an eval. The caller must then set the frame's `items` and `end`. */
export function openFrame(code: Code | undefined, want: Want, literals: number): Frame {
  const depth = state.depth + 1;
  let frame = depth < frames.length ? frames[depth] : undefined;
  if (frame === undefined || frame.usesLeft === 0) frame = renewFrame(depth);
  frame.usesLeft--;
  // Storing an object costs more than comparing it.
  if (frame.code !== code) frame.code = code;
  frame.want = want;
  frame.start = 0;
  frame.literals = literals;
  frame.lent = 0;
  frame.built = undefined;
  frame.position = state.position;
  frame.scope = scopeStack.length;
  if (frame.lastMatch !== state.lastMatch) frame.lastMatch = state.lastMatch;
  frame.extras = undefined;
  state.depth = depth;
  if (state.counts) {
    frame.temporariesFloor = state.floor;
    state.floor = temporaries.length;
    if (!state.watchesSignals) state.isUnsettled = undefined;
  }
  return frame;
}

/** Shifts an array, and gives the element's cell, which lives until the statement ends. */
function shiftCell(array: PerlArray): Scalar {
  const cell = array.cell(0);
  array.shift();
  return cell;
}

export interface FrameExtras {
  /** Set for an eval. */
  eval?: EvalDetails;
  /** Called as `&name;`, or as a sort sub: `@_` is the caller's. */
  sharesArguments?: boolean;
  isComparator?: boolean;
  /** The caller will write to the result, so an lvalue sub's cells stay cells. */
  wantsCells?: boolean;
  loans?: Loan[];
  /** The frame whose arguments these are, if that is another. */
  borrower?: Frame;
  /** The list that `@_` was built around. */
  builtItems?: readonly Slot[];
  /** What is released when the call ends. */
  owned?: Counted[];
  /** The result is assigned to, so an array or hash is returned whole. */
  isAssigned?: boolean;
}

let mainArguments: Frame | undefined;

/** The frame that `@_` belongs to. */
export function currentArguments(): Frame {
  let frame = state.frame;
  while (frame !== undefined && (frame.code === undefined || frame.code.traits.native))
    frame = frame.parent;
  return frame ?? (mainArguments ??= new Frame(undefined, [], VOID, 0));
}
