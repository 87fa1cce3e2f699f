// `map` and `grep`. Where nothing else can see `$_`, the block takes it as a parameter.
import {
  cellOf,
  enter,
  type Glob,
  leave,
  listOfLength,
  saveScalar,
  scopeStack,
  type Slot,
  state,
  temporaries,
  topicGlob,
  truthy,
  type Value,
  valueOf,
} from "../core/index.ts";
import { flat, holdAll, keepResult } from "./lists.ts";

/** Makes `$name` an alias for an item of a loop. */
export function aliasScalar(glob: Glob, slot: Slot): void {
  glob.setScalar(cellOf(slot));
}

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
