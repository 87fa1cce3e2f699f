// Source maps for the ES modules of the runtime. Each maps a file to itself, line by line: its purpose
// is its `ignoreList`, which has a debugger step over the runtime wherever the package is installed.
import { basename } from "node:path";
import { writeOutput } from "./output.ts";

export function writeIgnoredModule(path: string, code: string): void {
  const name = basename(path);
  const mappings = `AAAA${";AACA".repeat(code.split("\n").length - 1)}`;
  const map = { version: 3, sources: [name], names: [], mappings, ignoreList: [0] };
  writeOutput(path, `${code}//# sourceMappingURL=${name}.map\n`);
  writeOutput(`${path}.map`, JSON.stringify(map));
}
