// Compiles one file for a build.
import { checkpoint, Death, Exit, str, type SubBody, unwindTo } from "../../runtime/index.ts";
import type { SourceToCompile } from "../../runtime/core/compiler-hook.ts";
import { compileUnit } from "../compile/compilation.ts";
import type { CompileTime } from "../compile/compile-time.ts";
import { type CompilerOptions, FrontEnd } from "../compile/index.ts";
import type { Channel } from "../compile/protocol.ts";
import type * as P from "../parse/ast.ts";
import { readsInput } from "./input-checks.ts";

export interface BuildOptions extends CompilerOptions {
  /** Hears of a BEGIN block that failed for want of the program's input, and was passed over. */
  onInputCheck(block: P.Node): void;
  /** Lower the main code only if it comes to run. */
  defersMain: boolean;
}

/** A missing module is missing whatever the input. */
function mayFollowFromInput(error: unknown): boolean {
  return (
    error instanceof Exit ||
    (error instanceof Death && !/^Can't locate \S+ in /.test(str(error.value)))
  );
}

function passingInputChecks(
  compileTime: CompileTime,
  frontEnd: FrontEnd,
  options: BuildOptions,
): Channel {
  const subs = new Map<string, P.Node>();
  return {
    ask: (question) => compileTime.ask(question),
    perform(action) {
      if (action.kind === "sub" && typeof action.target === "string")
        subs.set(action.target, frontEnd.partOf(action.body));
      if (action.kind !== "begin") return compileTime.perform(action);
      const start = checkpoint();
      try {
        return compileTime.perform(action);
      } catch (error) {
        const block = frontEnd.partOf(action.body);
        if (!mayFollowFromInput(error) || !readsInput(block, subs)) throw error;
        unwindTo(start);
        options.onInputCheck(block);
        compileTime.goTo(action.place);
        return { ...compileTime.unit.begin(() => undefined), filtered: false };
      }
    },
  };
}

export function compileForBuild(request: SourceToCompile, options: BuildOptions): SubBody {
  return compileUnit(
    request,
    (compileTime) => {
      const frontEnd = new FrontEnd(request, compileTime, options);
      return {
        parse: () => frontEnd.parse(passingInputChecks(compileTime, frontEnd, options)),
        translate: (key) => frontEnd.translate(key),
      };
    },
    options.defersMain,
  );
}
