// `map` and `grep`. Each pass of the block is a scope, whose temporaries go when it ends.
import {
  cellOf,
  endStatement,
  enter,
  type Glob,
  leave,
  listOfLength,
  noteGrowth,
  type PerlArray,
  readAll,
  releaseLater,
  retain,
  scopeStack,
  type Slot,
  state,
  temporaries,
  truthy,
  type Value,
} from "../core/index.ts";
import { eachAsTopic } from "./loops.ts";

/** Makes `$name` an alias for a value, as `given` does. */
export function aliasScalar(glob: Glob, slot: Slot): void {
  glob.setScalar(cellOf(slot));
}

export function mapItems(items: readonly Slot[] | PerlArray, body: () => Value | Value[]): Value[] {
  const { position, lastMatch } = state;
  const outer = enter();
  const loop = eachAsTopic(items);
  const results = listOfLength<Value>(0);
  while (loop.advance()) {
    const first = results.length;
    const result = body();
    if (!Array.isArray(result)) results.push(result);
    else for (let index = 0; index < result.length; index++) results.push(result[index]);
    for (let index = first; index < results.length; index++) retain(results[index]);
    noteGrowth(results.length - first);
    endPass(outer + 1, position, lastMatch);
    // The results belong to the statement around the `map`.
    for (let index = first; index < results.length; index++) releaseLater(results[index]);
    state.temporariesFloor = temporaries.length;
  }
  leave(outer);
  return results;
}

function endPass(scope: number, position: number, lastMatch: object | undefined): void {
  if (scopeStack.length > scope) leave(scope);
  state.position = position;
  if (state.lastMatch !== lastMatch) state.lastMatch = lastMatch;
  endStatement();
}

export function grepAliases(items: readonly Slot[] | PerlArray, test: () => Value): Slot[] {
  const kept: Slot[] = [];
  const { position, lastMatch } = state;
  const outer = enter();
  const loop = eachAsTopic(items);
  while (loop.advance()) {
    // What the block does to `$_` shows in the result.
    if (truthy(test())) kept.push(loop.isLent ? loop.item!.get() : loop.item);
    endPass(outer + 1, position, lastMatch);
  }
  leave(outer);
  return kept;
}

export function grepItems(items: readonly Slot[] | PerlArray, test: () => Value): Value[] {
  return readAll(grepAliases(items, test));
}
