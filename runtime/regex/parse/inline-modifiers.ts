/** The modifiers of `(?i)` and `(?^x-s:...)`. */
import { type Charset, parseModifiers } from "../modifiers.ts";
import type { Reader } from "./reader.ts";

const SWITCHES: Record<string, "ignoreCase" | "multiline" | "dotAll" | "noCapture" | undefined> = {
  i: "ignoreCase",
  m: "multiline",
  s: "dotAll",
  n: "noCapture",
};

function nextCharset(reader: Reader, given: Charset | undefined, letter: string): Charset {
  if (given === undefined) return letter as Charset;
  if (given[0] !== letter) {
    reader.fail(`Regexp modifiers "${given[0]}" and "${letter}" are mutually exclusive`);
  }
  if (given === "aa") reader.fail('Regexp modifier "a" may appear a maximum of twice');
  return given === "a" ? "aa" : reader.fail(`Regexp modifier "${letter}" may not appear twice`);
}

/** Applies the modifiers just past a `(?`, and returns the `:` or `)` that ended them. */
export function readInlineModifiers(reader: Reader): string {
  const start = reader.position;
  const isReset = reader.eat("^");
  const modifiers = { ...(isReset ? parseModifiers("") : reader.modifiers) };
  let turningOn = true;
  let charset: Charset | undefined;
  let extended = 0;
  let warnedOf = "";
  while (!reader.atEnd) {
    const letter = reader.next();
    const name = SWITCHES[letter];
    if (name !== undefined) {
      modifiers[name] = turningOn;
    } else if (letter === "x") {
      modifiers.extended = turningOn ? Math.min(++extended, 2) : 0;
    } else if ("alu".includes(letter) || (letter === "d" && !isReset)) {
      if (!turningOn) reader.fail(`Regexp modifier "${letter}" may not appear after the "-"`);
      modifiers.charset = charset = nextCharset(reader, charset, letter);
    } else if ("ogc".includes(letter)) {
      const advice = `${turningOn ? "" : "don't "}use /${letter === "c" ? "gc" : letter} modifier`;
      if (!warnedOf.includes(letter))
        reader.warn(`Useless (?${turningOn ? "" : "-"}${letter}) - ${advice}`);
      warnedOf += letter === "c" ? "gc" : letter;
    } else if (letter === "p") {
      if (!turningOn) reader.warn("Useless use of (?-p)");
    } else if (letter === "-" && turningOn && !isReset) {
      turningOn = false;
      warnedOf = "";
    } else if (letter === ":" || letter === ")") {
      reader.modifiers = modifiers;
      return letter;
    } else {
      reader.fail(`Sequence (?${reader.since(start)}...) not recognized`);
    }
  }
  return reader.fail("Sequence (?... not terminated");
}
