interface Directive {
  /** The index of the first line it governs. */
  index: number;
  line: number;
}

/** Turns offsets into line numbers as perl counts them, `#line` included. */
export class LineMap {
  private readonly starts: number[];
  private readonly directives: Directive[];
  /** Lookups come nearly in order, so each starts from the last. */
  private cursor = 0;

  constructor(source: string, firstLine: number, start: number = 0) {
    this.starts = [start];
    this.directives = [{ index: 0, line: firstLine }];
    this.rescan(source, start);
  }

  /** Takes note that the source has changed from `offset` on. */
  rescan(source: string, offset: number): void {
    this.starts.length = this.indexAt(offset) + 1;
    let newline = source.indexOf("\n", offset);
    for (; newline >= 0; newline = source.indexOf("\n", newline + 1)) this.starts.push(newline + 1);
  }

  /** Gives a number to the line after the one that holds `offset`. */
  renumber(offset: number, line: number): void {
    this.directives.push({ index: this.indexAt(offset) + 1, line });
  }

  lineAt(offset: number): number {
    const index = this.indexAt(offset);
    let latest = this.directives.length - 1;
    while (this.directives[latest].index > index) latest--;
    const directive = this.directives[latest];
    return directive.line + index - directive.index;
  }

  private indexAt(offset: number): number {
    const { starts } = this;
    let index = this.cursor;
    while (index > 0 && starts[index] > offset) index--;
    while (index + 1 < starts.length && starts[index + 1] <= offset) index++;
    return (this.cursor = index);
  }
}
