export interface Diagnostic {
  /** A stable name for the kind of problem, such as `syntax-error`. */
  id: string;
  severity: "error" | "warning";
  /** As perl words it, with its place and final newline. */
  message: string;
  /** The file and line as perl reports them, after `#line`. */
  file: string;
  line: number;
  /** Offsets into the source. */
  start: number;
  end: number;
  /** What to do about it. */
  hint?: string;
}

/** Source that does not compile. `message` is what perl prints, or leaves in `$@`. */
export class CompileError extends Error {
  override readonly name = "CompileError";

  constructor(
    readonly diagnostics: Diagnostic[],
    /** The text that the diagnostics' offsets point into. */
    readonly source: string,
    /** Perl's closing line, such as "Execution of x aborted due to compilation errors.\n". */
    summary = "",
  ) {
    super(diagnostics.map((diagnostic) => diagnostic.message).join("") + summary);
  }
}
