/**
 * Joins the pieces of a global substitution. Each `+` on strings allocates, and leaves a tree to be
 * flattened later; copying a few bytes costs less than either.
 */
import { copyBytes, stringOfBytes } from "../core/index.ts";

const CAPACITY = 4096;
/** From this length on, a piece is copied by the host; and then joined as it is. */
const LONG = 20;
const TOO_LONG = 200;
/** A long result is made flat in runs of this many pieces, while they are cheap to collect. */
const RUN = 256;

const bytes = /* @__PURE__ */ new Uint8Array(CAPACITY + TOO_LONG);
/** A replacement may run a substitution of its own, which takes `bytes` over. */
let owner: Builder | undefined;

export class Builder {
  /** How many of `bytes` are its own. They follow `settled` and `recent`. */
  pending = 0;
  private settled = "";
  private recent = "";
  private pieces = 0;

  /** Adds part of a string with nothing above 255. */
  addBytes(string: string, start: number, end: number): void {
    if (end - start >= TOO_LONG) return this.add(string.slice(start, end));
    if (owner !== this || this.pending > CAPACITY) Builder.handOver(this);
    let to = this.pending | 0;
    this.pending = to + end - start;
    if (end - start >= LONG) copyBytes(string.slice(start, end), bytes, to);
    else for (let from = start | 0; from < end; from++) bytes[to++] = string.charCodeAt(from);
  }

  add(string: string): void {
    this.flush();
    this.recent += string;
    if (++this.pieces < RUN) return;
    this.recent.charCodeAt(0);
    this.settled += this.recent;
    this.recent = "";
    this.pieces = 0;
  }

  finish(): string {
    this.flush();
    if (owner === this) owner = undefined;
    return this.settled + this.recent;
  }

  private static handOver(next: Builder): void {
    owner?.flush();
    owner = next;
  }

  private flush(): void {
    if (this.pending === 0) return;
    this.recent += stringOfBytes(bytes, this.pending);
    this.pending = 0;
  }
}
