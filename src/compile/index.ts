// The compiler that the runtime calls: parses a unit, running `use` and BEGIN on the way, then lowers
// it and makes it ready to run.
import type { Compiler } from "../../runtime/core/compiler-hook.ts";
import { compileUnit } from "./compilation.ts";
import { type CompilerOptions, FrontEnd } from "./front-end.ts";

export { type CompiledUnit, type CompilerOptions, FrontEnd } from "./front-end.ts";

export function createCompiler(options: CompilerOptions = {}): Compiler {
  return {
    compile: (request) =>
      compileUnit(request, (compileTime) => new FrontEnd(request, compileTime, options)),
  };
}
