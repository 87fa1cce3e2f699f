import { PERL_ERROR } from "../host/marks.ts";

/** How many of the innermost JavaScript frames belong to the runtime rather than to the caller. */
const OWN_FRAMES = 3;

/** A `die` that reached JavaScript. */
export class PerlError extends Error {
  /** What Perl died with: a string, a copy of plain data, or a handle for an object. */
  readonly value: unknown;

  /** `frames` are the lines of the Perl calls, which go on top of the JavaScript ones. */
  constructor(message: string, value: unknown, frames: readonly string[] = []) {
    super(message);
    this.name = "PerlError";
    this.value = value;
    Object.defineProperty(this, PERL_ERROR, { value: true });
    const trace = this.stack?.slice(this.stack.indexOf(message) + message.length);
    const callers = trace?.match(/^ +at .*/gm)?.slice(OWN_FRAMES) ?? [];
    this.stack = [`PerlError: ${message}`, ...frames, ...callers].join("\n");
  }

  /** Each bundle has a copy of this class, and any of them should recognize the others' errors. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === "object" && value !== null && PERL_ERROR in value;
  }
}
