/**
 * The inside of a quoted construct. Perl finds where such a construct ends before it reads what is in
 * it, dropping escaped delimiters and heredoc indentation on the way; a fragment remembers what was
 * dropped, so that positions in it lead back to the source.
 */
export class Fragment {
  text = "";
  /** Where each piece starts, here and in the enclosing text. */
  private readonly pieceStarts: number[] = [];
  private readonly pieceOrigins: number[] = [];

  /** `outer` is undefined when the enclosing text is the source itself. */
  constructor(private readonly outer: Fragment | undefined) {}

  append(outerText: string, from: number, to: number): this {
    this.pieceStarts.push(this.text.length);
    this.pieceOrigins.push(from);
    this.text += outerText.slice(from, to);
    return this;
  }

  sourceOffset(position: number): number {
    let low = 0;
    let high = this.pieceStarts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.pieceStarts[middle] <= position) low = middle;
      else high = middle - 1;
    }
    const inOuter = this.pieceOrigins[low] + position - this.pieceStarts[low];
    return this.outer ? this.outer.sourceOffset(inOuter) : inOuter;
  }
}
