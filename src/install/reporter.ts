// What an install says as it goes, on standard error.

export class Reporter {
  private readonly isTerminal = process.stderr.isTTY && process.env.TERM !== "dumb";
  private hasStatus = false;

  constructor(readonly isVerbose: boolean) {}

  say(line: string): void {
    this.clear();
    console.error(line);
  }

  warn(text: string): void {
    this.say(`pl2js: warning: ${text}`);
  }

  /** What is going on now. A terminal shows it until the next line; a log has it under `-v`. */
  status(text: string): void {
    if (this.isVerbose) this.say(text);
    else this.draw(text);
  }

  progress(name: string, bytes: number, total: number): void {
    const share = total > 0 ? ` (${Math.floor((100 * bytes) / total)}%)` : "";
    this.draw(`Fetching ${name}: ${Math.round(bytes / 1000)} KB${share}`);
  }

  clear(): void {
    if (this.hasStatus) process.stderr.write("\r\x1b[K");
    this.hasStatus = false;
  }

  private draw(text: string): void {
    if (!this.isTerminal) return;
    process.stderr.write(`\r\x1b[K${text.slice(0, (process.stderr.columns || 80) - 1)}`);
    this.hasStatus = true;
  }
}
