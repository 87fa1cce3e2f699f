// A unit's source as its author sees it: characters rather than bytes, and without the lines that
// stand for its `#!` switches.

/** As source maps count: lines from 1, and columns from 0 in UTF-16 units. */
export interface Place {
  line: number;
  column: number;
}

const SWITCH_PRELUDE = /^#line 0\n.*\n#line 1\n/;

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
  private readonly starts: number[] = [];
  private readonly isDecoded: boolean[] = [];

  constructor(source: string) {
    this.source = source;
    let start = SWITCH_PRELUDE.exec(source)?.[0].length ?? 0;
    this.lines = source
      .slice(start)
      .split("\n")
      .map((raw) => {
        const line = decodeIfUtf8(raw);
        this.starts.push(start);
        this.isDecoded.push(line.length !== raw.length);
        start += raw.length + 1;
        return line;
      });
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
    return { line: low + 1, column: Math.max(column, 0) };
  }

  /** The offset of the start of a line. */
  offsetOf(line: number): number {
    return this.starts[Math.min(Math.max(line, 1), this.starts.length) - 1];
  }

  slice(start: number, end: number): string {
    return decodeIfUtf8(this.source.slice(start, end));
  }
}
