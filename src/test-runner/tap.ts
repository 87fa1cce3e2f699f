// Reads the Test Anything Protocol by the rules of TAP::Parser, whose wording the errors keep.

const TEST = /^(not )?ok\b\s*(\d+)?\s*(.*)$/s;
/** A `#` that is not escaped starts a directive. */
const DIRECTIVE = /^(?:[^\\#]|\\.)*#\s*(SKIP|TODO)\b/is;
const PLAN = /^1\.\.(\d+)\s*(.*)$/s;
const BAIL_OUT = /^\s*Bail out!\s*(.*)/s;
const VERSION = /^TAP\s+version\s+(\d+)\s*$/i;
const KNOWN_VERSIONS = [13, 14];

/** What one test file has printed so far. */
export class Tap {
  planned: number | undefined;
  run = 0;
  skipped = 0;
  /** The numbers of the tests that failed, and of those that were expected to and did not. */
  readonly failed: number[] = [];
  readonly todoPassed: number[] = [];
  readonly errors: string[] = [];
  /** The reason, if the whole file was skipped. */
  skipAll: string | undefined;
  /** The reason, if the file asked for testing to stop. */
  bailOut: string | undefined;
  private hasVersion = false;
  /** Set while a plan that followed tests is the last thing read. */
  private isPlanLast = false;

  read(line: string): void {
    let match: RegExpExecArray | null;
    if ((match = TEST.exec(line))) this.readTest(match[1] === undefined, match[2], match[3]);
    else if ((match = PLAN.exec(line))) this.readPlan(Number(match[1]), match[2]);
    else if ((match = BAIL_OUT.exec(line))) this.bailOut ??= match[1].trim();
    else if ((match = VERSION.exec(line))) this.readVersion(Number(match[1]));
  }

  finish(): void {
    if (this.planned === undefined) this.errors.push("No plan found in TAP output");
    else if (this.planned !== this.run)
      this.errors.push(`Bad plan.  You planned ${this.planned} tests but ran ${this.run}.`);
  }

  private readTest(isOk: boolean, written: string | undefined, description: string): void {
    if (this.isPlanLast)
      this.errors.push(
        `Plan (1..${this.planned}) must be at the beginning or end of the TAP output`,
      );
    this.isPlanLast = false;
    const number = Number(written ?? this.run + 1);
    if (number !== ++this.run)
      this.errors.push(`Tests out of sequence.  Found (${number}) but expected (${this.run})`);
    const directive = DIRECTIVE.exec(description)?.[1].toUpperCase();
    if (directive === "SKIP") this.skipped++;
    if (directive === "TODO" && isOk) this.todoPassed.push(number);
    const isUnplanned = this.run > (this.planned ?? Infinity);
    if (isUnplanned || !(isOk || directive === "TODO")) this.failed.push(number);
  }

  private readPlan(count: number, rest: string): void {
    if (count > 0 && rest !== "" && !rest.startsWith("#")) return;
    if (this.planned !== undefined) {
      this.errors.push("More than one plan found in TAP output");
      return;
    }
    this.planned = count;
    this.isPlanLast = this.run > 0;
    if (count === 0)
      this.skipAll = /^#\s*SKIP\S*\s+(.*)/is.exec(rest)?.[1].trim() || "(no reason given)";
  }

  private readVersion(version: number): void {
    if (this.hasVersion || this.run > 0 || this.planned !== undefined)
      this.errors.push("If TAP version is present it must be the first line of output");
    else if (!KNOWN_VERSIONS.includes(version))
      this.errors.push(`TAP version ${version} is not known`);
    this.hasVersion = true;
  }
}
