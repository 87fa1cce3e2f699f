/** `[:name:]` inside a class, and the warnings for what only looks like one. */
import { type CharSet, complement } from "../../unicode/charset.ts";
import { posixNames } from "../../unicode/posix.ts";
import type { Reader } from "./reader.ts";

const RESERVED = /\[([=.])(?:[\w-]*|.)\1\]/sy;
const WELL_FORMED = /\[:(\^?)([^\s:;A-Z[\]\\]{3,14}):\]/y;
const NEAR_MISS =
  /(?<open>\[?)(?<blank1>[ \t]*)(?<caret>\^?)(?<blank2>[ \t]*)(?<colon>[:;]?)(?<blank3>[ \t]*)\^?(?<name>[a-zA-Z#][a-zA-Z# \t]{2,13})(?<closingColon>[:;]?)[ \t]*(?<close>\]?)/dy;

/** Reads a POSIX class if one starts here. */
export function readPosixClass(reader: Reader): CharSet | undefined {
  const reserved = reader.take(RESERVED)?.[1];
  if (reserved !== undefined) {
    reader.fail(`POSIX syntax [${reserved} ${reserved}] is reserved for future extensions`);
  }
  const found = reader.take(WELL_FORMED);
  if (found === null) return undefined;
  const [text, caret, name] = found;
  if (!posixNames().includes(name)) reader.fail(`POSIX class ${text} unknown`);
  const isCase = name === "upper" || name === "lower";
  const set = reader.posixClass(isCase && reader.modifiers.ignoreCase ? "cased" : name);
  return caret === "" ? set : complement(set);
}

function isOneEditAway(left: string, right: string): boolean {
  let same = 0;
  while (same < left.length && left[same] === right[same]) same++;
  const [leftRest, rightRest] = [left.slice(same + 1), right.slice(same + 1)];
  return leftRest === rightRest || leftRest === right.slice(same) || left.slice(same) === rightRest;
}

function resemblesName(name: string): boolean {
  const plain = name.replace(/[ \t]/g, "").toLowerCase();
  return posixNames().some((known) => isOneEditAway(plain, known));
}

/** Warns if a misspelt POSIX class starts here, and tells where it ends. */
export function warnOfNearMiss(reader: Reader): number {
  const found = reader.lookingAt(NEAR_MISS);
  if (found === null || !resemblesName(found.groups!.name)) return reader.position;
  const { open, blank1, caret, blank2, colon, blank3, name, closingColon, close } = found.groups!;
  if (open === "" && (closingColon === "" || close === "")) return reader.position;
  const end = reader.position + found[0].length;
  const after = (part: string): number => found.indices!.groups![part][1];
  const warn = (applies: unknown, reason: string, at: number): void => {
    if (applies) reader.warn(`Assuming NOT a POSIX class since ${reason}`, at);
  };
  const blanks = "no blanks are allowed in one";
  const semicolon = "a semi-colon was found instead of a colon";
  warn(!open, "it doesn't start with a '['", reader.position);
  warn(blank1, blanks, after("blank1"));
  warn(caret, "the '^' must come after the colon", after("caret"));
  warn(blank2, blanks, after("blank2"));
  warn(!colon, "there must be a starting ':'", after("colon"));
  warn(colon === ";", semicolon, after("colon"));
  warn(blank3, blanks, after("blank3"));
  const nameEnd = closingColon && close ? end : after("name");
  warn(/[ \t]/.test(name), blanks, nameEnd);
  warn(/[A-Z]/.test(name), "the name must be all lowercase letters", nameEnd);
  warn(closingColon === ";", semicolon, end);
  warn(!closingColon, "there is no terminating ':'", nameEnd);
  warn(closingColon && !close, "there is no terminating ']'", after("closingColon"));
  return end;
}

/** Warns of `[:alpha:]` written with no class around it. The reader is just past the `[`. */
export function warnOfBarePosix(reader: Reader): void {
  const found = reader.lookingAt(/([:=.])\^?(\w{3,})(\1\])?/y);
  if (found === null) return;
  const [text, mark, name, closing] = found;
  if (closing === undefined && (mark !== ":" || !resemblesName(name))) return;
  const isValid = closing !== undefined && posixNames().includes(name);
  const fault = mark === ":" ? "fully valid" : "implemented";
  const remark = mark === ":" && isValid ? "" : ` (but this one isn't ${fault})`;
  const message = `POSIX syntax [${mark} ${mark}] belongs inside character classes${remark}`;
  reader.warn(message, reader.position + text.length);
}
