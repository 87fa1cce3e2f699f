/** The record of a successful match. */
import { detached, type PerlString, state, type Value } from "../core/index.ts";
import { charactersBefore } from "../ops/offsets.ts";
import type { Pattern } from "./pattern.ts";
import type { Program } from "./program.ts";

export function lastMatch(): Match | undefined {
  return state.lastMatch as Match | undefined;
}

export function matchOf(
  pattern: Pattern,
  program: Program,
  subject: string,
  spans: number[],
): Match {
  return new Match(pattern, program, subject, spans[0] | 0, spans[1] | 0, null, spans);
}

/** A successful match. Offsets are into the JS string. It never changes, but fills in lazily. */
export class Match {
  /** For a wide subject, the value that it came from, which knows where its characters are. */
  text: PerlString | undefined = undefined;

  constructor(
    /** The pattern that matched, for the empty pattern to stand for. */
    readonly pattern: Pattern,
    readonly program: Program,
    readonly subject: string,
    /** Where the successful attempt began; or, until that is known, the complement of where the search did. */
    private origin: number,
    readonly end: number,
    private readonly groups: RegExpExecArray | null,
    private knownSpans: number[] | undefined,
  ) {}

  get start(): number {
    if (this.origin < 0) this.origin = this.program.findStart(this.subject, ~this.origin);
    if (this.groups === null) return this.origin;
    const { keptGroup } = this.program.translation!;
    return keptGroup === 0 ? this.origin : this.end - this.groups[keptGroup].length;
  }

  /** The text of a group; 0 is the whole match. */
  group(index: number): string | undefined {
    const chars = this.slice(index);
    return chars === undefined ? undefined : detached(chars, this.subject.length);
  }

  private slice(index: number): string | undefined {
    if (index === 0) return this.subject.slice(this.start, this.end);
    if (index > this.program.groupCount) return undefined;
    if (this.groups !== null) {
      const { groupNumbers } = this.program.translation!;
      return this.groups[groupNumbers === undefined ? index : groupNumbers[index]];
    }
    if (this.knownSpans === undefined) {
      const margins = this.program.margins!;
      return this.subject.slice(this.origin + margins[0], this.end - margins[1]);
    }
    const spans = this.knownSpans;
    return spans[index * 2] < 0
      ? undefined
      : this.subject.slice(spans[index * 2], spans[index * 2 + 1]);
  }

  get isEmpty(): boolean {
    return this.program.mayBeEmpty && this.start === this.end;
  }

  /** Part of the subject, with the subject's UTF-8 flag. */
  flagged(chars: string): PerlString {
    return this.program.flagged(chars);
  }

  value(index: number): Value {
    const chars = this.group(index);
    return chars === undefined ? undefined : this.flagged(chars);
  }

  /** The values of all groups, in a new list. */
  captures(): Value[] {
    const { groupCount } = this.program;
    const values = new Array<Value>(groupCount);
    for (let index = 0; index < groupCount; index++) values[index] = this.value(index + 1);
    return values;
  }

  /** An element of `@-` or `@+`. */
  characterOffset(index: number, atEnd: boolean): number | undefined {
    const offset = this.offset(index, atEnd);
    if (offset < 0) return undefined;
    return this.program.wide
      ? charactersBefore((this.text ??= this.flagged(this.subject)), offset)
      : offset;
  }

  private get spans(): number[] {
    return (this.knownSpans ??= this.program.spansAt(this.subject, this.origin, this.end)!);
  }

  /** Where a group starts or ends; -1 if it is not set. */
  offset(index: number, atEnd: boolean): number {
    if (index === 0) return atEnd ? this.end : this.start;
    return index > this.program.groupCount ? -1 : this.spans[index * 2 + Number(atEnd)];
  }

  /** The highest-numbered group that is set, or 0. */
  get lastSet(): number {
    let index = this.program.groupCount;
    while (index > 0 && this.group(index) === undefined) index--;
    return index;
  }

  /** The group that was closed last, or 0. */
  get lastClosed(): number {
    if (this.program.groupCount === 0) return 0;
    // An automaton does not keep track of that.
    if (this.spans.at(-1)! < 0) this.knownSpans = undefined;
    return this.spans.at(-1)!;
  }
}
