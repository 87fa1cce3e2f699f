// The one way in which the runtime reaches the compiler. The launcher or the bundler fills it.
import type { Code, Counted, Pragmas, SubBody } from "./index.ts";

export interface SourceToCompile {
  /** Bytes, or characters where `isText`. */
  source: string;
  isText?: boolean;
  /** For `evalbytes`. */
  isBytes?: boolean;
  /** `perl -c`, which words the last line of its errors differently. */
  checkOnly?: boolean;
  /** The name for `__FILE__` and messages. */
  file: string;
  kind: "main" | "file" | "eval";
  /** For a file, the package that it starts in. */
  package?: string;
  /** For a string eval in scalar context, which decides on some warnings. */
  isScalar?: boolean;
  /** For a string eval, the pragmas and the lexical variables around it. */
  pragmas?: Pragmas;
  variables?: Record<string, Counted | string>;
}

export interface Compiler {
  /**
   * Compiles a unit, running its `use` and BEGIN, and gives its main code. A compile error is a
   * `die`. Call the result as `body(currentArguments(), want)` inside the unit's frame.
   */
  compile(source: SourceToCompile): SubBody;
  /** Stores what it has compiled, for later runs. */
  save?(): void;
}

/** B::Deparse's switches. */
export interface DeparseOptions {
  parenthesizes?: boolean;
  ignoresPrototypes?: boolean;
  expandsQuotes?: boolean;
  marksLines?: boolean;
  cuddles?: boolean;
  usesTabs?: boolean;
  indent: number;
  /** What is written for a constant in void context. */
  uselessConstant: string;
  /** The pragmas that the text may take for granted. */
  ambient: { hints: number; hintHash: Record<string, string>; warnings: string | undefined };
}

export interface Deparser {
  sub(code: Code, options: DeparseOptions): string;
  /** The main program, as bytes. */
  program(options: DeparseOptions): string;
}

export const compilerHook: { compiler: Compiler | undefined; deparser?: () => Deparser } = {
  compiler: undefined,
};
