// The memory that all threads have in common, and its allocator. An address is an index of `words`.
// Nothing here may be read or written outside `locked`.
import { fail } from "../../core/index.ts";
import type { SharedMemory } from "../../host/fork-types.ts";
import { loadHost } from "../../modules/Internals/Fork.ts";

export type Address = number;

/** Only the part in use takes memory. */
const SIZE = 1 << 30;
const WORD = 4;

/** The first words: the end of what has been handed out, and then the fields that others keep here. */
const TOP = 0;
export const FIRST_THREAD = 1;
export const LAST_THREAD_ID = 2;
export const DEFAULT_STACK_SIZE = 3;
/** Then the first free block of each size. A block has 2 ** n words, of which the first holds n. */
const FREE_LISTS = 4;
const START = 64;
/** Two words, so that what follows is aligned for a float. */
const HEADER = 2;

class Heap {
  readonly words: Int32Array;
  readonly floats: Float64Array;

  constructor(readonly memory: SharedMemory) {
    this.words = new Int32Array(memory.buffer);
    this.floats = new Float64Array(memory.buffer);
  }
}

let current: Heap | undefined;

export function heap(): Heap {
  if (current === undefined) {
    current = new Heap(loadHost("threads").shareMemory(SIZE));
    current.words[TOP] = START;
  }
  return current;
}

export function hasHeap(): boolean {
  return current !== undefined;
}

class HeapIsFull {}

/** `action` must run no Perl code. */
export function locked<T>(action: (words: Int32Array) => T): T {
  const { memory, words } = heap();
  memory.lock();
  try {
    return action(words);
  } catch (error) {
    if (!(error instanceof HeapIsFull)) throw error;
  } finally {
    memory.unlock();
  }
  return fail("Out of memory: threads can share 1 GB");
}

/** At least that many words, all 0. */
export function allocate(count: number): Address {
  const { words } = current!;
  const order = 32 - Math.clz32(count + HEADER - 1);
  const used = words[FREE_LISTS + order];
  if (used !== 0) {
    words[FREE_LISTS + order] = words[used];
    words.fill(0, used, used + capacityOf(used));
    return used;
  }
  const block = words[TOP];
  if (block + 2 ** order > words.length) throw new HeapIsFull();
  words[TOP] += 2 ** order;
  words[block] = order;
  return block + HEADER;
}

export function capacityOf(address: Address): number {
  return address === 0 ? 0 : 2 ** current!.words[address - HEADER] - HEADER;
}

export function free(address: Address): void {
  if (address === 0) return;
  const { words } = current!;
  const list = FREE_LISTS + words[address - HEADER];
  words[address] = words[list];
  words[list] = address;
}

export function byteOffset(address: Address): number {
  return address * WORD;
}

/** A real `fork` shares nothing, so its child gets a copy. Gives what to do after the fork. */
export function copyForChild(): (isChild: boolean) => void {
  const copy = new Heap(loadHost("fork").shareMemory(SIZE));
  locked((words) => copy.words.set(words.subarray(0, words[TOP])));
  return (isChild) => {
    (isChild ? current! : copy).memory.close();
    if (isChild) current = copy;
  };
}
