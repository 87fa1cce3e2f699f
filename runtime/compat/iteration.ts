// `map` and `grep` of output 1. Where nothing else can see `$_`, the block takes it as a parameter.
import {
  cellOf,
  Counted,
  enter,
  type Glob,
  leave,
  listOfLength,
  release,
  retain,
  saveScalar,
  Scalar,
  scoped,
  scopeStack,
  type Slot,
  state,
  temporaries,
  topicGlob,
  truthy,
  type Value,
  valueOf,
} from "../core/index.ts";
import { aliasScalar, flat, keepResult } from "../language/index.ts";
import { enterSort, signOf } from "../ops/index.ts";

/** Each pass of a block is a scope, and its statements must not free what the statement around it has made. */
export function map<T extends Slot>(
  items: readonly T[],
  body: (item: T) => Value | Value[],
): Value[] {
  const { temporariesFloor, position } = state;
  const scope = enter();
  const results = flat(mapEach(items, body, scope));
  state.temporariesFloor = temporariesFloor;
  state.position = position;
  return results;
}

function mapEach<T extends Slot>(
  items: readonly T[],
  body: (item: T) => Value | Value[],
  scope: number,
): (Value | Value[])[] {
  const { lastMatch } = state;
  const results = listOfLength<Value | Value[]>(items.length);
  for (let index = 0; index < results.length; index++) {
    if (state.counts) state.temporariesFloor = temporaries.length;
    results[index] = keepResult(body(items[index]));
    if (scopeStack.length > scope) leave(scope);
    if (state.lastMatch !== lastMatch) state.lastMatch = lastMatch;
  }
  return results;
}

function select<T extends Slot>(items: readonly T[], test: (item: T) => Value): T[] {
  const { temporariesFloor, position, lastMatch } = state;
  const scope = enter();
  const results: T[] = [];
  state.temporariesFloor = temporaries.length;
  for (let index = 0; index < items.length; index++) {
    if (truthy(test(items[index]))) results.push(items[index]);
    if (scopeStack.length > scope) leave(scope);
    if (state.lastMatch !== lastMatch) state.lastMatch = lastMatch;
  }
  state.temporariesFloor = temporariesFloor;
  state.position = position;
  return results;
}

export function grep<T extends Slot>(items: readonly T[], test: (value: Value) => Value): T[] {
  return select(items, (item) => test(valueOf(item)));
}

/** Runs `iterate` with a body that first makes `$_` an alias for its item. */
function withTopic<R, L>(
  items: Slot[],
  body: () => R,
  iterate: (cells: Slot[], body: (cell: Slot) => R) => L,
): L {
  const topic = topicGlob();
  const scope = enter();
  // The block may empty the array that an item belongs to.
  const cells = holdAll(items);
  saveScalar(topic);
  const result = iterate(cells, (cell) => {
    aliasScalar(topic, cell);
    return body();
  });
  leave(scope);
  return result;
}

export function mapTopic(items: Slot[], body: () => Value | Value[]): Value[] {
  return withTopic(items, body, map);
}

export function grepTopic(items: Slot[], test: () => Value): Slot[] {
  // What the block does to `$_` shows in the result.
  return withTopic(items.map(cellOf), test, select);
}

/** Makes `$name` the next number of a range. As in perl, a cell that nothing else took serves again. */
export function countScalar(glob: Glob, number: Value): void {
  const cell = glob.scalar;
  if (cell.owners === 1 && cell.extras === undefined) cell.set(number);
  else aliasScalar(glob, number);
}

class HeldList extends Counted {
  private readonly slots: readonly Slot[];

  constructor(slots: readonly Slot[]) {
    super();
    this.slots = slots;
  }

  override free(): void {
    for (let index = 0; index < this.slots.length; index++) release(this.slots[index]);
  }
}

/** Keeps the items of a `foreach` alive until the scope ends. */
export function holdAll<T extends Slot>(slots: T[]): T[] {
  if (!state.counts) return slots;
  for (const slot of slots as Slot[]) {
    if (slot instanceof Scalar) slot.own();
    else retain(slot);
  }
  scoped(new HeldList(slots));
  return slots;
}

/** For a comparator that takes `$a` and `$b` as parameters. */
export function sortWith<T extends Slot>(
  slots: readonly T[],
  compare: (a: Value, b: Value) => Value,
): T[] {
  const scope = enterSort();
  const sorted = [...slots].sort((left, right) => signOf(compare(valueOf(left), valueOf(right))));
  leave(scope);
  return sorted;
}

/** The key that output 1 also passes only made it faster. */
export const sortByKey = sortWith;
