/** Group names and numbers, as backreferences, calls and conditions use them. */
import type { Node } from "../tree.ts";
import type { Reader } from "./reader.ts";

export const NAME_CLOSERS: Record<string, string | undefined> = { "<": ">", "'": "'", "{": "}" };

/** Reads a group's name and its `closer`. `opening` is how errors refer to the construct. */
export function readName(reader: Reader, closer: string, opening: string): string {
  if (closer === "}") reader.skipBlanks();
  // Two identifier starts of Unicode's are not word characters, so perl refuses them.
  const syntax = reader.options.isText
    ? /(?![\u2118\u212e])[\p{XID_Start}_]\p{XID_Continue}*/uy
    : /[a-z_]\w*/iy;
  const name = reader.take(syntax)?.[0];
  if (name === undefined && !reader.atEnd) {
    reader.next();
    reader.fail("Group name must start with a non-digit word character");
  }
  if (closer === "}") reader.skipBlanks();
  if (name === undefined || !reader.eat(closer))
    reader.fail(`Sequence ${opening}... not terminated`);
  return name;
}

/** Passes the numbers of a name to `use` once all groups are known. Its closer has been read. */
export function resolveName(reader: Reader, name: string, use: (groups: number[]) => void): void {
  const at = reader.position - 1;
  reader.deferred.push(() => {
    use(reader.names.get(name) ?? reader.fail("Reference to nonexistent named group", at));
  });
}

export function requireGroup(reader: Reader, group: number): void {
  const at = reader.position;
  reader.deferred.push(() => {
    if (group > reader.groupCount) reader.fail("Reference to nonexistent group", at);
  });
}

export function namedBackreference(reader: Reader, closer: string, opening: string): Node {
  const node: Node = { type: "backreference", groups: [], fold: reader.foldRule() };
  resolveName(reader, readName(reader, closer, opening), (groups) => (node.groups = groups));
  return node;
}

export function numberedBackreference(reader: Reader, group: number): Node {
  requireGroup(reader, group);
  return { type: "backreference", groups: [group], fold: reader.foldRule() };
}

export function namedCall(reader: Reader, opening: string): Node {
  const node: Node = { type: "call", group: 0 };
  resolveName(reader, readName(reader, ")", opening), (groups) => (node.group = groups[0]));
  return node;
}

/** Reads the rest of `(?1)`, `(?+1)` or `(?-1)`. */
export function numberedCall(reader: Reader): Node {
  const text = reader.take(/[-+]?\d+/y)![0];
  let group = Number(text);
  if (Math.abs(group) >= 2 ** 31) reader.fail("Invalid reference to group");
  if (!reader.eat(")")) reader.fail("Expecting close bracket");
  if (text[0] === "+") group += reader.lastGroup;
  if (text[0] === "-") group += reader.lastGroup + 1;
  if (group <= 0) reader.fail("Reference to nonexistent group");
  requireGroup(reader, group);
  return { type: "call", group };
}

/** Reads what follows `\g`. */
export function generalBackreference(reader: Reader): Node {
  const braced = reader.eat("{");
  const start = reader.position;
  const number = reader.take(braced ? /[ \t]*(-?)(\d+)/y : /(-?)(\d+)/y);
  if (number === null) {
    return braced
      ? namedBackreference(reader, "}", "\\g{")
      : reader.fail("Unterminated \\g... pattern");
  }
  if (braced && reader.take(/[ \t]*\}/y) === null) reader.fail("Unterminated \\g{...} pattern");
  const [, minus, digits] = number;
  if (digits === "0") reader.fail("Reference to invalid group 0", start);
  if (digits[0] === "0" || digits.length > 9) reader.fail("Reference to nonexistent group", start);
  const group = minus === "" ? Number(digits) : reader.lastGroup + 1 - Number(digits);
  if (group <= 0) reader.fail("Reference to nonexistent or unclosed group", start);
  return numberedBackreference(reader, group);
}
