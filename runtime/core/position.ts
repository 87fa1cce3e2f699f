// Where the program is. Each run of statements with the same file, package and pragmas is given a
// range of integers, one per line, so that a statement records all of it with one store.
import { freeTemporaries } from "./lifetime.ts";
import { state } from "./state.ts";
import type { Value } from "./values.ts";

/** The bits of `$^H` that the runtime consults. */
export const HINT_INTEGER = 0x1;
export const HINT_STRICT_REFS = 0x2;
export const HINT_BYTES = 0x8;
export const HINT_STRICT_SUBS = 0x200;
export const HINT_STRICT_VARS = 0x400;
export const HINT_UNICODE_STRINGS = 0x800;
export const HINT_LOCALIZE_HH = 0x20000;
export const HINT_UTF8 = 0x800000;
export const HINT_NO_OVERLOADING = 0x1000000;

export interface Pragmas {
  file: string;
  package: string;
  /** `$^H` */
  hints?: number;
  /** `%^H` */
  hintHash?: Readonly<Record<string, Value>>;
  /** `${^WARNING_BITS}`; undefined where no `use warnings` or `no warnings` applies. */
  warnings?: string;
  /** Names the operands that may be undefined: see uninitialized.ts. */
  operands?: string | (() => string);
}

export interface Place {
  pragmas: Pragmas;
  line: number;
}

const starts: number[] = [0];
const regions: Place[] = [{ pragmas: { file: "-", package: "main" }, line: 0 }];
let nextPosition = 1;
let lastFound = 0;
/** The bits of `$^H` that any region has. Most programs never set `use bytes` and its like. */
let hintsInUse = 0;

/** Reserves positions for some lines. The position of a line is the result plus its number. */
export function reserveLines(pragmas: Pragmas, firstLine: number, lastLine: number): number {
  hintsInUse |= pragmas.hints ?? 0;
  starts.push(nextPosition);
  regions.push({ pragmas, line: firstLine });
  const base = nextPosition - firstLine;
  nextPosition += lastLine - firstLine + 1;
  return base;
}

/** Reserves the position of one line, whose place may be worked out when it is read. */
export function reservePlace(place: Place): number {
  starts.push(nextPosition);
  regions.push(place);
  return nextPosition++;
}

/** Tells `at` that the statement is inside another, whose temporaries must live on. */
export const KEEP = true;

/** What happens between two statements. */
export function endStatement(): void {
  if (state.isUnsettled !== undefined) settle();
}

function settle(position?: number, keepsTemporaries?: boolean): void {
  if (!keepsTemporaries) {
    freeTemporaries();
    if (!state.watchesSignals) state.isUnsettled = undefined;
  }
  if (position !== undefined) state.position = position;
  if (state.watchesSignals) state.betweenStatements?.();
}

/** Starts a statement. Its position is `base` plus its line. */
export interface At {
  (line: number, keeps?: boolean): void;
  base: number;
}

/** Makes the `at(line)` with which the statements of a region start. */
export function region(firstLine: number, lastLine: number, pragmas: Pragmas): At {
  const base = reserveLines(pragmas, firstLine, lastLine);
  function at(line: number, keeps?: boolean): void {
    if (state.isUnsettled === undefined) state.position = base + line;
    else settle(base + line, keeps);
  }
  at.base = base;
  return at;
}

export function regionCount(): number {
  return regions.length;
}

/** Forgets the latest regions, whose code can never run again. Their positions are not reused. */
export function keepRegions(count: number): void {
  while (regions.length > count) {
    starts.pop();
    regions.pop();
  }
  if (lastFound >= count) lastFound = 0;
}

function regionOf(position: number): number {
  if (position >= starts[lastFound] && position < (starts[lastFound + 1] ?? nextPosition)) {
    return lastFound;
  }
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= position) low = middle;
    else high = middle - 1;
  }
  return (lastFound = low);
}

export function placeAt(position: number = state.position): Place {
  const index = regionOf(position);
  return { pragmas: regions[index].pragmas, line: regions[index].line + position - starts[index] };
}

export function pragmasAt(position: number = state.position): Pragmas {
  return regions[regionOf(position)].pragmas;
}

/** Whether the running statement was compiled with a bit of `$^H` set. */
export function hasHint(bit: number): boolean {
  return (hintsInUse & bit) !== 0 && ((pragmasAt().hints ?? 0) & bit) !== 0;
}

export function currentPackage(): string {
  return pragmasAt().package;
}

/** The " at FILE line N.\n" that ends a message. */
export function whereAt(position: number = state.position): string {
  const { pragmas, line } = placeAt(position);
  const place = line === 0 ? "" : ` at ${pragmas.file} line ${line}`;
  const phase = state.phase === "DESTRUCT" ? " during global destruction" : "";
  return `${place}${state.describeInput?.() ?? ""}${phase}.\n`;
}
