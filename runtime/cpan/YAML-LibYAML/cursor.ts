// A place in a YAML text, and the errors that point at one.

export interface Mark {
  readonly line: number;
  readonly column: number;
}

/** What was being read, and where it started. */
export type Context = readonly [what: string, start: number];

/** The words are libyaml's, which programs show and match. Places are offsets into the text. */
export class Problem {
  readonly problem: string;
  readonly at: number;
  readonly context: Context | undefined;

  constructor(problem: string, at: number = 0, context?: Context) {
    this.problem = problem;
    this.at = at;
    this.context = context;
  }
}

export function isBreak(code: number): boolean {
  return code === 10 || (code | 1) === 0x2029;
}

export function isBlank(code: number): boolean {
  return code === 32 || code === 9;
}

/** Past the end of the text, a code is NaN. */
export function endsWord(code: number): boolean {
  return !(code > 32) || isBreak(code);
}

/** Counted from 1. An offset past the end stands for the start of one more line. */
export function markAt(text: string, offset: number): Mark {
  const lines = text.slice(0, offset).split(/[\n\u2028\u2029]/);
  if (offset > text.length) return { line: lines.length + 1, column: 1 };
  return { line: lines.length, column: [...lines.at(-1)!].length + 1 };
}

export class Cursor {
  protected readonly text: string;
  protected at = 0;
  protected lineStart = 0;

  /** Line endings in `text` are "\n". */
  constructor(text: string) {
    this.text = text;
  }

  protected get column(): number {
    return this.at - this.lineStart;
  }

  protected code(ahead: number = 0): number {
    return this.text.charCodeAt(this.at + ahead);
  }

  protected get isAtEnd(): boolean {
    return this.at >= this.text.length;
  }

  protected refuse(problem: string, context?: Context): never {
    throw new Problem(problem, this.at, context);
  }

  /** `pattern` is sticky. */
  protected take(pattern: RegExp): string {
    const start = (pattern.lastIndex = this.at);
    if (pattern.test(this.text)) this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  protected takeBreak(): string {
    this.lineStart = this.at + 1;
    return this.text[this.at++];
  }

  protected skipBlanks(): void {
    while (isBlank(this.code())) this.at++;
  }

  protected skipComment(): void {
    if (this.code() === 0x23) while (!this.isAtEnd && !isBreak(this.code())) this.at++;
  }

  /** Nothing but a comment may follow on the line. */
  protected endLine(context: Context): void {
    this.skipBlanks();
    this.skipComment();
    if (isBreak(this.code())) this.takeBreak();
    else if (!this.isAtEnd) this.refuse("did not find expected comment or line break", context);
  }

  protected get isAtDocumentMarker(): boolean {
    const { text, at } = this;
    if (at !== this.lineStart) return false;
    return (text.startsWith("---", at) || text.startsWith("...", at)) && endsWord(this.code(3));
  }
}
