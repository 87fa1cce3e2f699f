import type { Program } from "./ast.ts";
import type { Bookmark, Bookmarks } from "./bookmarks.ts";
import { forbidJumpsIn } from "./checks/jumps.ts";
import { checkScalarValue, lintBody } from "./checks/lint.ts";
import { checkEarlyCalls, checkSingleMentions } from "./checks/mentions.ts";
import { abortAfterErrors, report, syntaxError } from "./errors.ts";
import { leadJumpsIntoExpressions } from "./grammar/goto-into.ts";
import { markTrueModule } from "./grammar/newer-perl.ts";
import { parseLabelled, parseStatements } from "./grammar/statements.ts";
import { HINT } from "./hints.ts";
import type { ParseOptions } from "./host.ts";
import { Parser } from "./parser.ts";
import { transcodeUtf16 } from "./scan/encoding.ts";

export { NESTING_LIMIT, SIZE_LIMIT } from "./parser.ts";

const BYTE_ORDER_MARK = /\xef\xbb\xbf|\ufeff/y;

/** Parses a file or the text of a string `eval`. Throws a `CompileError` if it does not compile. */
export function parse(source: string, options: ParseOptions): Program {
  const transcoded = options.kind === "eval" ? undefined : transcodeUtf16(source);
  const p = new Parser(transcoded ?? source, options);
  if (transcoded !== undefined) p.setHints({ ...p.pragmas, hints: p.pragmas.hints | HINT.utf8 });
  p.take(BYTE_ORDER_MARK);
  p.pos = p.skipPod(p.pos);

  const body = parseStatements(p, 0);
  if (p.peek() === "}") {
    const at = { start: p.pos, end: p.pos + 1 };
    report(p, "unmatched-bracket", "Unmatched right curly bracket", { at }, ", at end of line");
    syntaxError(p);
  }
  if (p.errors.length > 0) abortAfterErrors(p);
  const isScript = (options.kind ?? "script") === "script";
  forbidJumpsIn(p, body);
  lintBody(p, body, isScript);
  leadJumpsIntoExpressions(p, body);
  const last = body.statements.at(-1);
  if (options.isScalar && last?.type === "ExpressionStatement")
    checkScalarValue(p, last.expression);
  checkEarlyCalls(p, 0);
  markTrueModule(p, body);
  if (isScript) checkSingleMentions(p);
  if (options.bookmarks) {
    options.bookmarks.handles = [...p.handles];
    options.bookmarks.packages = [...p.requiredPackages];
  }
  const { data, tokens } = p;
  return { type: "Program", start: 0, end: body.end, body, source: p.source, data, tokens };
}

/** Parses again a sub that an earlier parse has bookmarked. The host is told of its definition. */
export function parseBookmarked(
  source: string,
  bookmark: Bookmark,
  { handles, packages }: Bookmarks,
  options: ParseOptions,
): void {
  const p = new Parser(source, { ...options, outer: bookmark.outer, range: bookmark });
  for (const name of handles.slice(0, bookmark.handles)) p.handles.add(name);
  for (const name of packages.slice(0, bookmark.packages)) p.requiredPackages.add(name);
  p.pos = bookmark.start;
  parseLabelled(p, false);
}
