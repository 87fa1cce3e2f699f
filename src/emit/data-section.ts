// DATA is a handle on the whole source file, so a program that moves about in it can read its own text.
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";

/** These go only forwards from where the handle is. */
function onlyReads(node: P.Node): boolean {
  if (node.type === "Builtin") return /^(?:readline|read|getc|eof|binmode|close)$/.test(node.name);
  return node.type === "Readline";
}

/** Whether the text before a unit's DATA may be read, by the unit or by whoever it leaves the handle to. */
export function mayReadBeforeData(ast: P.Program): boolean {
  let isRead = false;
  let escapes = false;
  const pending: P.Node[] = [ast];
  for (let node; (node = pending.pop()) !== undefined;) {
    const reads = onlyReads(node);
    forEachChild(node, (child) => {
      if (child.type !== "Glob" || !child.name.endsWith("::DATA")) pending.push(child);
      else if (reads) isRead = true;
      else escapes = true;
    });
  }
  // What follows `__END__` is mostly POD, but `__DATA__` is there to be read by someone.
  return escapes || (!isRead && ast.data?.marker === "__DATA__");
}
