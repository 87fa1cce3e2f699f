// All but its text that the code of a string eval depends on, in a form that is quick to compare.
import type { SourceToCompile } from "../../runtime/core/compiler-hook.ts";

function packageOf(variable: unknown): string | undefined {
  return typeof variable === "string" ? variable : undefined;
}

export class EvalSetting {
  private readonly pragmas: SourceToCompile["pragmas"];
  private readonly flags: number;
  /** The name of each variable in sight, then its package if it is an `our`. */
  private readonly names: (string | undefined)[];

  private constructor(request: SourceToCompile) {
    this.pragmas = request.pragmas;
    this.flags = flagsOf(request);
    this.names = Object.entries(request.variables ?? {}).flatMap(([name, variable]) => [
      name,
      packageOf(variable),
    ]);
  }

  /** Undefined if a lexical sub is in sight, whose prototype may change. */
  static of(request: SourceToCompile): EvalSetting | undefined {
    const seesSub = Object.keys(request.variables ?? {}).some((name) => name[0] === "&");
    return seesSub ? undefined : new EvalSetting(request);
  }

  isThatOf(request: SourceToCompile): boolean {
    if (this.pragmas !== request.pragmas || this.flags !== flagsOf(request)) return false;
    const { names } = this;
    const { variables } = request;
    let at = 0;
    for (const name in variables) {
      if (names[at++] !== name || names[at++] !== packageOf(variables[name])) return false;
    }
    return at === names.length;
  }
}

function flagsOf({ isText, isBytes, isScalar }: SourceToCompile): number {
  return (isText ? 1 : 0) | (isBytes ? 2 : 0) | (isScalar ? 4 : 0);
}
