// One line on a terminal that says what a long build is doing.

/** A build that ends sooner than this shows nothing. */
const PATIENCE = 500;

export class Progress {
  private readonly start = performance.now();
  private count = 0;
  private isShown = false;

  /** Compiling is synchronous, so the line is redrawn for each file rather than by a timer. */
  readonly onFile = (file: string): void => {
    this.count++;
    const { isTTY, columns } = process.stderr;
    if (!isTTY || process.env.TERM === "dumb" || performance.now() - this.start < PATIENCE) return;
    const label = `Compiling [${this.count}] `;
    const room = Math.max((columns || 80) - label.length - 1, 1);
    process.stderr.write(`\r\x1b[K${label}${file.slice(-room)}`);
    this.isShown = true;
  };

  clear(): void {
    if (this.isShown) process.stderr.write("\r\x1b[K");
    this.isShown = false;
  }
}
