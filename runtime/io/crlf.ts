import type { Filter } from "./stream.ts";

/** `:crlf` */
export class CrlfFilter implements Filter {
  /** A carriage return at the end of the input, whose line feed may follow. */
  private held = "";
  /** The last two pieces of input, which cover whatever has not been consumed. */
  private recent = ["", ""];

  decode(bytes: string, atEnd: boolean): string {
    let source = this.held + bytes;
    this.held = !atEnd && source.endsWith("\r") ? "\r" : "";
    if (this.held !== "") source = source.slice(0, -1);
    if (source !== "") this.recent = [this.recent[1], source];
    return source.replaceAll("\r\n", "\n");
  }

  encode(bytes: string): string {
    return bytes.replaceAll("\n", "\r\n");
  }

  sourceOf(unread: string): string {
    const source = this.recent.join("");
    let start = source.length;
    let left = unread.length;
    for (; left > 0 && source[start - 1] === unread[left - 1]; left--)
      start -= source[start - 1] === "\n" && source[start - 2] === "\r" ? 2 : 1;
    // Anything left was pushed back by the program.
    return unread.slice(0, left) + source.slice(start) + this.held;
  }

  reset(): void {
    this.held = "";
    this.recent = ["", ""];
  }
}
