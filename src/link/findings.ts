// What a build has to say about the user's own code, beyond errors in compiling it.
import { fromBytes, toBytes } from "../../runtime/host/node/builtins.ts";
import { type Problem, problemIn } from "../diagnostics/problem.ts";
import { type Explanation, problemsOf } from "./failures.ts";
import { absolutePath } from "./places.ts";
import type { Site } from "./scan.ts";
import { sizeOfFile } from "./search-path.ts";
import type { Failure, ParsedFile, Session } from "./session.ts";

export const RUN_TIME_LOAD: Explanation = {
  id: "run-time-load",
  message: "what this loads is known only at run time",
  hint: "name the modules that it may load with --include",
};

export function tooMuchData(bytes: number): Explanation {
  return {
    id: "data-left-out",
    message: `the files at this path are not carried, as they take ${(bytes / 1e6).toFixed(1)} MB`,
    hint: "name those that the program reads with --asset",
  };
}

export class Findings {
  readonly problems: Problem[] = [];

  constructor(private readonly session: Session) {}

  report({ file, text }: ParsedFile, { node: { start, end } }: Site, finding: Explanation): void {
    this.problems.push(
      problemIn(this.session.shownName(file), text, {
        ...finding,
        severity: "warning",
        start,
        end,
      }),
    );
  }

  /** A path from the current folder may mean the user's input, so its file is not carried unasked. */
  reportUncarried(parsed: ParsedFile, carried: readonly string[]): void {
    for (const read of parsed.scan.reads) {
      const { path } = read;
      const isThere = /^[\w.][^\0]*$/.test(path) && sizeOfFile(path) !== undefined;
      if (!isThere || this.session.isExcluded(path)) continue;
      if (carried.some((each) => absolutePath(toBytes(each)) === absolutePath(path))) continue;
      const name = fromBytes(path);
      this.report(parsed, read, {
        id: "data-left-out",
        message: `${name} is not carried, so it must be in the folder where the program runs`,
        hint: `carry it with --asset ${name}, or silence this with --exclude ${name}`,
      });
    }
  }

  /** A glob over the library may well match a module that the program never loads. */
  reportIncluded(failure: Failure): void {
    const severity = this.session.isOwn(failure.file) ? "error" : "warning";
    this.problems.push(...problemsOf(failure, this.session, severity));
  }
}
