// The compiler that the runtime calls: parses a unit, running `use` and BEGIN on the way, then lowers
// it and makes it ready to run.
import type { Compiler } from "../../runtime/core/compiler-hook.ts";
import { compileUnit } from "./compilation.ts";
import { type CompilerOptions, FrontEnd } from "./front-end.ts";
import { EvalTemplates } from "../cache/eval-templates.ts";

export { type CompiledUnit, type CompilerOptions, FrontEnd } from "./front-end.ts";

export function createCompiler(options: CompilerOptions = {}): Compiler {
  const templates = new EvalTemplates((...settings) => new FrontEnd(...settings));
  return {
    compile: (request) =>
      // One who listens for units wants each as it was written.
      (options.onUnit === undefined ? templates.compile(request) : undefined) ??
      compileUnit(request, (compileTime) => new FrontEnd(request, compileTime, options)),
  };
}
