/**
 * A deterministic automaton for a pattern in frequent use. Calling a RegExp costs as much as a dozen
 * steps here, and several dozen if it must give captures, so this is the quicker for short matches.
 * Its table fills in as subjects call for it, and it may give up on any search.
 */
import { latin1Table } from "../../unicode/charset.ts";
import {
  AT_START,
  behindBits,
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

// An entry holds the offset of the next state's row, then the numbers of its writes and its outcome.
const ROW_BITS = 0xffff;
const WRITES_SHIFT = 16;
const OUTCOME_SHIFT = 23;
const MOST_NUMBERED = 0x7f;
const UNKNOWN = -1;

/** The row of the state with no threads. */
const DEAD = 0;
const MOST_STATES = 120;
const MOST_WIDE_ENTRIES = 20000;

/** How many steps it may be ahead of a RegExp, or behind, over its recent searches. */
const MOST_CREDIT = 2000;

const NEWLINE = 0x0a;

/** Numbers the bytes so that those which no set tells apart have the same number. */
function byteClasses({ sets }: Graph): Uint8Array {
  const classes = new Uint8Array(0x100);
  const renumbered = new Int16Array(0x200);
  for (const members of new Set(sets.map(latin1Table))) {
    let count = 0;
    renumbered.fill(-1);
    for (let byte = 0; byte < 0x100; byte++) {
      const part = classes[byte] * 2 + members[byte];
      if (renumbered[part] < 0) renumbered[part] = count++;
      classes[byte] = renumbered[part];
    }
  }
  return classes;
}

export class Automaton {
  /** Where the match that was found last starts. */
  start = 0;
  private outcome = 0;
  private credit = MOST_CREDIT;
  private table = new Int32Array(COLUMNS * 4).fill(UNKNOWN);
  private readonly registers: Int32Array;
  /** The row to start in: at the start of the subject, and after any character if that is all one. */
  private readonly firstRow: number;
  private readonly laterRow: number;
  /** Otherwise, the row by the byte before. */
  private readonly rowsAfter: Int32Array | undefined;
  private readonly states: State[] = [{ threads: [], behind: 0 }];
  private readonly rows = new Map<string, number>([["0", DEAD]]);
  /** By the numbers that entries give them, of which 0 means none. */
  private readonly writes = [0];
  private readonly outcomes: Outcome[] = [{ written: 0, atEnd: 0, isLost: false }];
  private readonly wideEntries = new Map<number, number>();
  private readonly classes: Uint8Array;

  constructor(
    private readonly graph: Graph,
    private readonly groupCount: number,
    private readonly isAnchored: boolean,
    /** See `startTable`. */
    private readonly firstChars: Uint8Array | undefined,
    /** How many steps cost as much as the other way to search. */
    private readonly worth: number,
  ) {
    this.registers = new Int32Array(groupCount * 2);
    this.classes = byteClasses(graph);
    this.firstRow = this.startRow(AT_START);
    this.laterRow = this.startRow(0);
    this.rowsAfter = graph.behindSets.length > 0 ? new Int32Array(0x100).fill(UNKNOWN) : undefined;
  }

  /** Whether its searches have lately been too long. It is then given a fresh start. */
  hasFallenBehind(): boolean {
    if (this.credit > -MOST_CREDIT) return false;
    this.credit = -MOST_CREDIT / 2;
    return true;
  }

  /** Where the first match from `from` on ends. */
  find(subject: string, from: number): number {
    const { length } = subject;
    const { registers, isAnchored, firstChars, worth } = this;
    let { table } = this;
    let stepsLeft = this.credit > -MOST_CREDIT ? worth * 4 : 0;
    let end = NO_MATCH;
    let start = from;
    search: for (; ; start++) {
      if (!isAnchored && firstChars !== undefined) {
        const skipped = start;
        const limit = Math.min(length, start + stepsLeft);
        for (; start < limit; start++) {
          const unit = subject.charCodeAt(start);
          if (unit > 0xff || firstChars[unit] === 1) break;
        }
        stepsLeft -= start - skipped;
        if (start === length) break;
      }
      let row = this.laterRow;
      if (start === 0) row = this.firstRow;
      else if (this.rowsAfter !== undefined) {
        row = this.rowAfter(subject.charCodeAt(start - 1));
        table = this.table;
      }
      for (let at = start; row !== DEAD; at++) {
        let column = END;
        if (at < length) {
          column = subject.charCodeAt(at);
          if (column > 0xff) column = ABOVE_255;
          else if (column === NEWLINE && at === length - 1) column = FINAL_NEWLINE;
        }
        let entry = --stepsLeft < 0 || row < 0 ? GAVE_UP : table[row + column];
        if (entry < 0) {
          if (entry === UNKNOWN) entry = this.learn(row, column, subject, at);
          if (entry < 0) {
            end = GAVE_UP;
            break search;
          }
          table = this.table;
        }
        if (entry > ROW_BITS) {
          if (entry >> OUTCOME_SHIFT !== 0) {
            this.outcome = entry >> OUTCOME_SHIFT;
            end = at;
          }
          const writes = (entry >> WRITES_SHIFT) & MOST_NUMBERED;
          if (writes !== 0) {
            for (let bits = this.writes[writes]; bits !== 0; bits &= bits - 1)
              registers[31 - Math.clz32(bits & -bits)] = at;
          }
        }
        row = entry & ROW_BITS;
      }
      if (end !== NO_MATCH || isAnchored || start >= length) break;
    }
    const gain = end === GAVE_UP ? -4 * worth : stepsLeft - 3 * worth;
    this.credit = Math.min(this.credit + gain, MOST_CREDIT);
    this.start = start;
    return end;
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
    if (isSound) return spans;
    this.credit -= 2 * this.worth;
    return undefined;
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
    if (this.states.length === MOST_STATES) return GAVE_UP;
    row = (this.states.push(state) - 1) * COLUMNS;
    this.rows.set(key, row);
    if (row === this.table.length) {
      const table = new Int32Array(row * 2).fill(UNKNOWN);
      table.set(this.table);
      this.table = table;
    }
    return row;
  }

  private learn(row: number, column: number, subject: string, at: number): number {
    const code = column === END ? NO_CHARACTER : subject.charCodeAt(at);
    if (column === ABOVE_255) return this.wideEntry(row, code);
    const entry = this.entryFor(row, code, column === FINAL_NEWLINE);
    const { table, classes } = this;
    if (column >= END) return (table[row + column] = entry);
    for (let byte = 0; byte < 0x100; byte++)
      if (classes[byte] === classes[column]) table[row + byte] = entry;
    return entry;
  }

  private wideEntry(row: number, unit: number): number {
    const key = (row / COLUMNS) * 0x10000 + unit;
    let entry = this.wideEntries.get(key);
    if (entry !== undefined) return entry;
    if ((unit & 0xf800) === 0xd800 || this.wideEntries.size > MOST_WIDE_ENTRIES) return GAVE_UP;
    this.wideEntries.set(key, (entry = this.entryFor(row, unit, false)));
    return entry;
  }

  private entryFor(row: number, code: number, isLast: boolean): number {
    const { state, writes, outcome } = move(this.graph, this.states[row / COLUMNS], code, isLast);
    const next = this.rowOf(state);
    const writesNumber = numberIn(this.writes, writes, (known) => known === writes);
    const outcomeNumber =
      outcome === undefined
        ? 0
        : numberIn(this.outcomes, outcome, (known, index) => index > 0 && isSame(known, outcome));
    if (next < 0 || writesNumber > MOST_NUMBERED || outcomeNumber > MOST_NUMBERED) return GAVE_UP;
    return next | (writesNumber << WRITES_SHIFT) | (outcomeNumber << OUTCOME_SHIFT);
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
