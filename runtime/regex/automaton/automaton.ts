/**
 * A deterministic automaton for a pattern in frequent use. Calling a RegExp costs as much as several
 * steps here, and a few times that if it must give captures, so this is the quicker for short matches.
 * Its table fills in as subjects call for it, and it may give up on any search.
 */
import { byteClasses, endOfRun, findTwin, NO_TWIN } from "./characters.ts";
import {
  AT_START,
  behindBits,
  isSureToMatch,
  keyOfState,
  move,
  NO_CHARACTER,
  type Outcome,
  type State,
} from "./states.ts";
import type { Graph } from "./steps.ts";

export const NO_MATCH = -1;
export const GAVE_UP = -2;

// A state's row has a column for each byte, and then these.
const END = 0x100;
const FINAL_NEWLINE = 0x101;
const ABOVE_255 = 0x102;
const COLUMNS = 0x103;

// An entry holds the offset of the next state's row. Most hold no more; the rest also say that there
// is no next state, or hold the numbers of their writes and their outcome.
const ROW_BITS = 0xfffff;
const ENDS = 0x100000;
const WRITES_SHIFT = 21;
const OUTCOME_SHIFT = 26;
const MOST_NUMBERED = 0x1f;
const UNKNOWN = -1;

/** The row of the state with no threads. */
const DEAD = 0;
/** All automata share one table, since V8 reads a constant array the fastest. */
const table = /* @__PURE__ */ new Int32Array(COLUMNS * 2000);
let nextRow = COLUMNS;
const tenants: Automaton[] = [];
const MOST_STATES = 100;
const MOST_WIDE_ENTRIES = 20000;

/** It has fallen behind if it gives up this often within `TRIAL` searches. */
const MOST_FAILURES = 64;
const TRIAL = 512;

const NEWLINE = 0x0a;

export class Automaton {
  /** Where the match that was found last starts. */
  start = 0;
  private outcome = 0;
  /** Where the last attempt stopped. */
  private stop = 0;
  private searches = 0;
  private failures = 0;
  private readonly registers: Int32Array;
  /** The row to start in: at the start of the subject, and after any character if that is all one. */
  private firstRow: number;
  private laterRow: number;
  /** Otherwise, the row by the byte before. */
  private rowsAfter: Int32Array | undefined;
  private readonly states = new Map<number, State>();
  private readonly rows = new Map<string, number>([["0", DEAD]]);
  /** By the numbers that entries give them, of which 0 means none. */
  private readonly writes = [0];
  private readonly outcomes: Outcome[] = [{ written: 0, atEnd: 0, isLost: false }];
  private readonly wideEntries = new Map<number, number>();
  private twins: Int16Array | undefined = undefined;
  private readonly classes: Uint8Array;

  constructor(
    private readonly graph: Graph,
    private readonly groupCount: number,
    /** See `startTable`. */
    private readonly firstChars: Uint8Array | undefined,
    /** The members of its `leadingRun`. */
    private readonly runChars: Uint8Array | undefined,
    /** After how many steps it gives up. */
    private readonly reach: number,
  ) {
    if (nextRow > table.length - MOST_STATES * COLUMNS) Automaton.evictAll();
    tenants.push(this);
    this.registers = new Int32Array(groupCount * 2);
    this.classes = byteClasses(graph);
    this.firstRow = this.startRow(AT_START);
    this.laterRow = this.startRow(0);
    this.rowsAfter = graph.behindSets.length > 0 ? new Int32Array(0x100).fill(UNKNOWN) : undefined;
  }

  /** Empties the table. Those that had rows in it give up on every search from now on. */
  private static evictAll(): void {
    for (const tenant of tenants.splice(0)) {
      tenant.firstRow = tenant.laterRow = GAVE_UP;
      tenant.rowsAfter = undefined;
    }
    nextRow = COLUMNS;
  }

  get isEvicted(): boolean {
    return this.firstRow === GAVE_UP;
  }

  /** Notes that a search was left to other means, and says whether too many have been of late. */
  noteFailure(): boolean {
    if (++this.failures < MOST_FAILURES) return false;
    const hasFallenBehind = this.searches < TRIAL;
    this.searches = this.failures = 0;
    return hasFallenBehind;
  }

  /** Where the match that starts at `start` ends. */
  matchAt(subject: string, start: number): number {
    this.searches = (this.searches + 1) & 0xfffffff;
    this.start = start;
    return this.attempt(subject, start, start + this.reach);
  }

  /** Where the first match from `from` on ends. */
  find(subject: string, from: number): number {
    const { length } = subject;
    const { firstChars } = this;
    this.searches = (this.searches + 1) & 0xfffffff;
    for (let start = from | 0, limit = from + this.reach; start < limit; start++) {
      if (firstChars !== undefined) {
        if (start >= length) return NO_MATCH;
        const unit = subject.charCodeAt(start);
        if (unit <= 0xff && firstChars[unit] === 0) continue;
      }
      const end = this.attempt(subject, start, limit);
      this.start = start;
      if (end !== NO_MATCH || start >= length) return end;
      limit -= this.stop - start + 1;
      if (this.runChars !== undefined)
        start = Math.max(endOfRun(subject, start, this.runChars) - 1, start);
    }
    return GAVE_UP;
  }

  private attempt(subject: string, start: number, limit: number): number {
    let row = start === 0 ? this.firstRow : this.laterRow;
    if (this.rowsAfter !== undefined && start > 0) {
      row = this.rowAfter(subject.charCodeAt(start - 1));
    }
    if (row < 0) return GAVE_UP;
    const { length } = subject;
    const last = length - 1;
    let end = NO_MATCH;
    for (let at = start | 0; ; at++) {
      if (at >= limit) return GAVE_UP;
      let column = END;
      if (at < length) {
        column = subject.charCodeAt(at);
        if (column > 0xff) column = ABOVE_255;
      }
      // One test rather than two, since V8 discards optimized code when it first meets the second.
      if (((column ^ NEWLINE) | (at ^ last)) === 0) column = FINAL_NEWLINE;
      let entry = table[row + column];
      if ((entry & ~ROW_BITS) === 0) {
        row = entry;
        continue;
      }
      if (entry < 0) {
        if (entry === UNKNOWN) entry = this.learn(row, column, subject, at);
        if (entry < 0) return GAVE_UP;
      }
      if (entry >> OUTCOME_SHIFT !== 0) {
        this.outcome = entry >> OUTCOME_SHIFT;
        end = at;
      }
      if ((entry & ENDS) !== 0) {
        this.stop = at;
        return end;
      }
      let bits = this.writes[(entry >> WRITES_SHIFT) & MOST_NUMBERED];
      for (; bits !== 0; bits &= bits - 1) this.registers[31 - Math.clz32(bits & -bits)] = at;
      row = entry & ROW_BITS;
    }
  }

  /** The offsets of the match that was found last, as `Match` takes them; unless some were lost. */
  spans(end: number): number[] | undefined {
    const { registers } = this;
    const { written, atEnd, isLost } = this.outcomes[this.outcome];
    const count = this.groupCount * 2;
    const spans = new Array<number>(count + 3);
    let isSound = !isLost;
    spans[0] = this.start;
    spans[1] = end;
    for (let register = 0; register < count; register++) {
      let offset = ((atEnd >> register) & 1) === 1 ? end : -1;
      if (((written >> register) & 1) === 1) {
        offset = registers[register];
        // A thread that went further, and failed, has written here.
        if (offset >= end) isSound = false;
      }
      spans[register + 2] = offset;
    }
    spans[count + 2] = -1;
    return isSound ? spans : undefined;
  }

  private rowAfter(unit: number): number {
    if (unit <= 0xff && this.rowsAfter![unit] !== UNKNOWN) return this.rowsAfter![unit];
    if ((unit & 0xf800) === 0xd800) return GAVE_UP;
    const key = -unit;
    const row = this.wideEntries.get(key) ?? this.startRow(behindBits(this.graph, unit));
    if (unit <= 0xff) this.rowsAfter![unit] = row;
    else this.wideEntries.set(key, row);
    return row;
  }

  private startRow(behind: number): number {
    const thread = { step: this.graph.first, id: 0, written: 0, lost: 0 };
    return this.rowOf({ threads: [thread], behind });
  }

  private rowOf(state: State): number {
    const key = keyOfState(state);
    let row = this.rows.get(key);
    if (row !== undefined) return row;
    if (this.states.size === MOST_STATES || nextRow === table.length) return GAVE_UP;
    row = nextRow;
    nextRow += COLUMNS;
    table.fill(UNKNOWN, row, nextRow);
    this.states.set(row, state);
    this.rows.set(key, row);
    return row;
  }

  private learn(row: number, column: number, subject: string, at: number): number {
    const code = column === END ? NO_CHARACTER : subject.charCodeAt(at);
    return column === ABOVE_255 ? this.wideEntry(row, code) : this.fill(row, column, code);
  }

  private fill(row: number, column: number, code: number): number {
    const entry = this.entryFor(row, code, column === FINAL_NEWLINE);
    const { classes } = this;
    if (column >= END) return (table[row + column] = entry);
    for (let byte = 0; byte < 0x100; byte++)
      if (classes[byte] === classes[column]) table[row + byte] = entry;
    return entry;
  }

  private wideEntry(row: number, unit: number): number {
    const twin = this.twinOf(unit);
    if (twin !== NO_TWIN)
      return table[row + twin] === UNKNOWN ? this.fill(row, twin, twin) : table[row + twin];
    const key = (row / COLUMNS) * 0x10000 + unit;
    let entry = this.wideEntries.get(key);
    if (entry !== undefined) return entry;
    if ((unit & 0xf800) === 0xd800 || this.wideEntries.size > MOST_WIDE_ENTRIES) return GAVE_UP;
    this.wideEntries.set(key, (entry = this.entryFor(row, unit, false)));
    return entry;
  }

  private twinOf(unit: number): number {
    const twins = (this.twins ??= new Int16Array(0x10000).fill(UNKNOWN));
    if (twins[unit] === UNKNOWN) twins[unit] = findTwin(this.graph, unit);
    return twins[unit];
  }

  private entryFor(row: number, code: number, isLast: boolean): number {
    const { state, writes, outcome } = move(this.graph, this.states.get(row)!, code, isLast);
    const next = this.rowOf(state);
    const writesNumber = numberIn(this.writes, writes, (known) => known === writes);
    const outcomeNumber =
      outcome === undefined || isSureToMatch(state)
        ? 0
        : numberIn(this.outcomes, outcome, (known, index) => index > 0 && isSame(known, outcome));
    if (next < 0 || writesNumber > MOST_NUMBERED || outcomeNumber > MOST_NUMBERED) return GAVE_UP;
    return (
      (next === DEAD ? ENDS : next) |
      (writesNumber << WRITES_SHIFT) |
      (outcomeNumber << OUTCOME_SHIFT)
    );
  }
}

function isSame(left: Outcome, right: Outcome): boolean {
  return (
    left.written === right.written && left.atEnd === right.atEnd && left.isLost === right.isLost
  );
}

/** The index of an item, which is added if the list has none like it. */
function numberIn<T>(list: T[], item: T, isLike: (known: T, index: number) => boolean): number {
  const index = list.findIndex(isLike);
  return index >= 0 ? index : list.push(item) - 1;
}
