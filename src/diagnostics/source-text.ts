// A unit's source as its author sees it: characters rather than bytes, and without the lines that
// stand for its `#!` switches.

/** As source maps count: lines from 1, and columns from 0 in UTF-16 units. */
export interface Place {
  line: number;
  column: number;
}

const SWITCH_PRELUDE = /^#line 0\n.*\n#line 1\n/;
/** The lines that close the loop of `-n` or `-p`. */
const LOOP_END = /(?<=\n)(?:;\n=pod\n\n=cut\n)?#line \d+\n;\}(?: continue .*)?\n(?=__[A-Z]+__|$)/;

export function decodeIfUtf8(bytes: string): string {
  if (!/[^\0-\x7f]/.test(bytes) || /[^\0-\xff]/.test(bytes)) return bytes;
  try {
    const array = Uint8Array.from(bytes, (byte) => byte.charCodeAt(0));
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(array);
  } catch {
    return bytes;
  }
}

export class SourceText {
  /** Without their line ends. */
  readonly lines: string[];
  private readonly source: string;
  private readonly loopEnd: [start: number, end: number];
  private readonly starts: number[] = [];
  private readonly isDecoded: boolean[] = [];

  constructor(source: string) {
    this.source = source;
    const prelude = SWITCH_PRELUDE.exec(source)?.[0] ?? "";
    const closing = prelude.includes("LINE: while") ? LOOP_END.exec(source) : null;
    this.loopEnd = closing ? [closing.index, closing.index + closing[0].length] : [0, 0];
    this.lines = [];
    let start = prelude.length;
    for (const raw of source.slice(start).split("\n")) {
      if (start < this.loopEnd[0] || start >= this.loopEnd[1]) {
        const line = decodeIfUtf8(raw);
        this.lines.push(line);
        this.starts.push(start);
        this.isDecoded.push(line.length !== raw.length);
      }
      start += raw.length + 1;
    }
  }

  /** Whether an offset is in the code that stands for a switch. */
  isAdded(offset: number): boolean {
    return offset < this.starts[0] || (offset >= this.loopEnd[0] && offset < this.loopEnd[1]);
  }

  get text(): string {
    return this.lines.join("\n");
  }

  placeOf(offset: number): Place {
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    const start = this.starts[low];
    const column = this.isDecoded[low] ? this.slice(start, offset).length : offset - start;
    return { line: low + 1, column: Math.min(Math.max(column, 0), this.lines[low].length) };
  }

  /** The offset of the start of a line. */
  offsetOf(line: number): number {
    return this.starts[Math.min(Math.max(line, 1), this.starts.length) - 1];
  }

  slice(start: number, end: number): string {
    return decodeIfUtf8(this.source.slice(start, end));
  }
}
