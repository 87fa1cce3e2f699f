import { warn } from "../errors.ts";
import type { Parser } from "../parser.ts";

/** Warns of a prototype that cannot mean what it says. */
export function checkPrototype(p: Parser, name: string, written: string): void {
  const prototype = written.replace(/\s+/g, "");
  const complain = (fault: string): void =>
    warn(p, "illegalproto", `${fault} for ${name} : ${written}`);
  const greedy = /([@%])./.exec(prototype.replace(/\[[^\]]*\]?|\\[@%]/g, "$"));
  if (greedy) complain(`Prototype after '${greedy[1]}'`);
  if (/\[[^\]]*$/.test(prototype)) complain("Missing ']' in prototype");
  if (/[^$@%*;[\]&\\_+]/.test(prototype)) complain("Illegal character in prototype");
  if (/_[^;@%_]/.test(prototype)) complain("Illegal character after '_' in prototype");
}
