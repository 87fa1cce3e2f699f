// What `pl2js/runtime/modules/File/Basename` and its kin now are: package.json sends here each module
// that was native in an earlier release and is Perl's own today. Only output of that release imports it.
import { natives } from "pl2js/runtime/all-modules";
import { installBuiltins, requireFile, unregisterNative } from "../../runtime/index.ts";
import { registerNatives } from "../../runtime/program/standalone.ts";
import { attachCompiler } from "../link/attach-compiler.ts";
import { attachLibrary } from "../link/attach-library.ts";

/** `name` is as in %INC. The output knew nothing of what Perl's own module needs, so it gets all. */
export function install(name: string): void {
  installBuiltins();
  registerNatives(natives);
  attachCompiler();
  attachLibrary();
  unregisterNative(name);
  requireFile(name);
}
