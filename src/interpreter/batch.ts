// Several calls of one sub in one message, since waking a thread costs more than a short call does.
// Each result but the last is left in shared memory, so a call that hangs or ends the thread takes no
// other with it: the application can stop the batch, and have the results so far, at any time.

export const LARGEST_BATCH = 32;
const RESULT_BYTES = 1 << 17;
/** The first word holds the number of the call that is running, or this. */
const STOPPED = -1;
const WORD_BYTES = (LARGEST_BATCH + 1) * Int32Array.BYTES_PER_ELEMENT;

export class Batch {
  /** After the first, word N says where the text of N results ends. */
  private readonly words: Int32Array;
  private readonly text: Buffer;

  constructor(
    readonly memory: Uint8Array = new Uint8Array(new SharedArrayBuffer(WORD_BYTES + RESULT_BYTES)),
  ) {
    this.words = new Int32Array(memory.buffer, 0, LARGEST_BATCH + 1);
    this.text = Buffer.from(memory.buffer, WORD_BYTES);
  }

  /** For the application, before it sends the calls. */
  begin(): void {
    Atomics.store(this.words, 0, 0);
  }

  /** For the application, once. Gives the results of the calls before the one that is, or was, the last to run. */
  stop(): string[] {
    const results: string[] = [];
    const finished = Atomics.exchange(this.words, 0, STOPPED);
    for (let index = 1, start = 0; index <= finished; start = this.words[index++])
      results.push(this.text.toString("latin1", start, this.words[index]));
    return results;
  }

  /** For Perl's thread. `args` has `width` arguments for each call. Gives the result of the last that is made. */
  run(sub: (...args: unknown[]) => unknown, width: number, args: unknown[]): unknown {
    for (let index = 0, end = 0; ; index++) {
      const result = sub(...args.slice(index * width, (index + 1) * width));
      if ((index + 1) * width === args.length) return result;
      if (typeof result !== "string" || end + result.length > RESULT_BYTES) return result;
      this.words[index + 1] = end += this.text.write(result, end, "latin1");
      if (Atomics.compareExchange(this.words, 0, index, index + 1) === STOPPED) return result;
    }
  }
}
