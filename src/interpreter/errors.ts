/** Why an interpreter has ended. */
export type Ending = "exit" | "timeout" | "abort" | "memory" | "signal" | "crash" | "closed";

/** The interpreter is gone. Every call that it had not answered fails with this, and so does every later one. */
export class InterpreterError extends Error {
  readonly code: Ending;
  /** What Perl gave to `exit`. */
  readonly status: number | undefined;

  constructor(code: Ending, message: string, details: { status?: number; cause?: unknown } = {}) {
    super(message, "cause" in details ? { cause: details.cause } : undefined);
    this.name = code === "abort" ? "AbortError" : "InterpreterError";
    this.code = code;
    this.status = details.status;
  }
}
