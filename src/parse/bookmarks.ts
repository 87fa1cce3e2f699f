/**
 * What a named sub's parse takes from the text before it. With that, the sub can be read again by
 * itself, when a later run is the first to call it.
 */
import type { Range, StatementBase, Variable } from "./ast.ts";
import type { Parser } from "./parser.ts";

export interface Bookmark extends Range {
  /** The declarations outside the sub that it uses or can see. */
  outer: Variable[];
  /** How many bareword handles and required packages had been met. */
  handles: number;
  packages: number;
  /** The host's `actionCount`. */
  actions: number;
}

export interface Bookmarks {
  subs: Bookmark[];
  /** In the order in which they were met. */
  handles: string[];
  packages: string[];
}

/** A heredoc's body may lie beyond the end of the sub that is on its line. */
function awaitsHeredoc(p: Parser): boolean {
  return p.frame.heredocNewline >= p.tokenEnd;
}

/** A lexical sub's prototype may have changed by the end of the file. */
function isLexicalSub({ sigil, kind }: Variable): boolean {
  return sigil === "&" && kind !== "our";
}

/** Reads a named sub with `read`. One that is inside another, or in a string, gets no bookmark. */
export function withBookmark<T>(p: Parser, { start }: StatementBase, read: () => T): T {
  const { bookmarks } = p.options;
  if (!bookmarks || p.scope.watch || p.frame.fragment || awaitsHeredoc(p)) return read();
  const [handles, packages] = [p.handles.size, p.requiredPackages.size];
  const actions = p.host.actionCount ?? 0;
  const found = new Set<Variable>();
  p.scope.watch = { before: start, found };
  const result = read();
  p.scope.watch = undefined;
  const outer = Array.from(found);
  if (!awaitsHeredoc(p) && !outer.some(isLexicalSub))
    bookmarks.subs.push({ start, end: p.end(), outer, handles, packages, actions });
  return result;
}
